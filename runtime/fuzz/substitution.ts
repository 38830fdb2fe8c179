import { Tuple } from "../strategies/basic/product.js";
import { List } from "../strategies/collections/list.js";
import { Dice } from "../choices/random.js";
import { accepts, Fitting } from "../choices/fitting.js";
import { Union } from "../strategies/basic/union.js";
import type { Comparison, Operand } from "./probes.js";
import { Constant } from "../strategies/basic/constant.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { Leaf } from "../choices/leaf.js";
import {
  FRESH,
  type Node,
  nodesOf,
  type Plan,
  planOf,
  replaced,
  type Replacement,
  type Span,
} from "../choices/span.js";

/**
 * Edits that put one operand of a comparison where the other came from, as Redqueen does. If the code found that a
 * checksum of 4711 is not 90, and the input has a 90, then the next case has 4711 there.
 */

const MOST_PLACES = 64;
/** The greatest length that a text or a list is given because the code compared its own with that. */
const MAX_RESIZED = 5000;
/** In bytes, of a number that is read from a list of them. */
const WIDTHS = [2, 3, 4, 8];

type Place = () => Replacement | undefined;

function isLength(value: Operand): boolean {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_RESIZED;
}

function valueOf({ strategy, choice }: Span): unknown {
  return strategy instanceof Leaf ? choice : strategy instanceof Constant ? strategy.value : undefined;
}

/** `value` in place of `node`, or of the union around it if it takes another arm. */
function putValue(node: Node | undefined, value: Operand): Replacement | undefined {
  if (node === undefined) return undefined;
  const { strategy } = node.span;
  const numeric = typeof value === "bigint" ? Number(value) : Number.isInteger(value) ? BigInt(value) : value;
  const suited = [value, numeric, Number(value), String(value)].slice(
    0,
    node.parent?.span.strategy instanceof Union ? 2 : 4,
  );
  const fitting = suited.find(
    (one) => (strategy instanceof Leaf || strategy instanceof Union) && accepts(strategy, one),
  );
  if (fitting !== undefined) return [node, strategy.fit(fitting, new Fitting())];
  return node.parent?.span.strategy instanceof Union ? putValue(node.parent, value) : putArm(node, value);
}

/** For a constant that tells arms apart, such as the name of a method: the arm that has `value` there. */
function putArm({ span, parent }: Node, value: Operand): Replacement | undefined {
  const union = parent?.parent;
  if (!(span.strategy instanceof Constant && union?.span.strategy instanceof Union)) return undefined;
  const has = (part: BaseStrategy<unknown>, depth: number): boolean =>
    part instanceof Constant
      ? part.value === value
      : depth > 0 && part.parts().some((inner) => has(inner, depth - 1));
  const choice = union.span.strategy.parts().findIndex((arm) => has(arm, 2));
  return choice < 0 ? undefined : [union, { choice, children: [FRESH] }];
}

function planFor(strategy: BaseStrategy<unknown>, value: unknown): Plan {
  return accepts(strategy, value) ? strategy.fit(value, new Fitting()) : undefined;
}

function occurrences(text: string, part: string): number[] {
  const found: number[] = [];
  for (
    let at = text.indexOf(part);
    part !== "" && at >= 0 && found.length < 8;
    at = text.indexOf(part, at + 1)
  )
    found.push(at);
  return found;
}

/** The ways in which an operand may be written in a text: as it is, in hex, or as a character's code. */
function spellings(from: Operand, to: Operand): [string, string][] {
  const plain: [string, string] = [String(from), String(to)];
  const isCode = (code: Operand): code is number =>
    Number.isInteger(code) && (code as number) >= 0 && (code as number) <= 0x10ffff;
  if (!isCode(from) || !isCode(to)) return [plain];
  return [
    plain,
    [String.fromCodePoint(from), String.fromCodePoint(to)],
    [from.toString(16), to.toString(16)],
  ];
}

function inText(node: Node, from: Operand, to: Operand): Place[] {
  const text = node.span.choice as string;
  const resized = from === text.length && isLength(to);
  return [
    ...(resized
      ? [() => putValue(node, text.padEnd(Number(to), text.slice(-1) || "a").slice(0, Number(to)))]
      : []),
    ...spellings(from, to).flatMap(([old, part]) =>
      [...new Set([...occurrences(text, old), ...occurrences(text.toLowerCase(), old.toLowerCase())])].map(
        (at) => () => putValue(node, text.slice(0, at) + part + text.slice(at + old.length)),
      ),
    ),
  ];
}

/** The ways in which an operand may be written in bytes. */
function encodings(from: Operand, to: Operand): [number[], number[]][] {
  if (typeof from === "string" || typeof to === "string") {
    const codes = (text: Operand): number[] =>
      Array.from(String(text), (character) => character.charCodeAt(0));
    return [[codes(from), codes(to)]];
  }
  if (![from, to].every((value) => typeof value === "bigint" || Number.isInteger(value))) return [];
  const bytes = (value: number | bigint, width: number): number[] =>
    Array.from({ length: width }, (_, at) => Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * at))));
  return WIDTHS.filter((width) =>
    [from, to].every((value) => value < 256 ** width && -value <= 256 ** width / 2),
  ).flatMap((width): [number[], number[]][] => [
    [bytes(from, width), bytes(to, width)],
    [bytes(from, width).reverse(), bytes(to, width).reverse()],
  ]);
}

function inList(node: Node, from: Operand, to: Operand): Place[] {
  const { children } = node.span;
  const places: Place[] = [];
  if (from === children.length && isLength(to))
    places.push(() => [
      node,
      { children: Array.from({ length: Number(to) }, (_, at) => children[at] ?? FRESH) },
    ]);
  if (typeof children[0]?.choice !== "number" || !(children[0].strategy instanceof Leaf)) return places;
  for (const [old, bytes] of encodings(from, to)) {
    for (
      let at = 0;
      old.length > 0 && at + old.length <= children.length && places.length < MOST_PLACES;
      at++
    ) {
      if (old.every((byte, step) => children[at + step].choice === byte))
        places.push(() => [
          node,
          { children: (children as Plan[]).toSpliced(at, old.length, ...bytes.map(planOf)) },
        ]);
    }
  }
  return places;
}

/** The places where `from` may have come from, each with `to` there. */
function placesOf(nodes: readonly Node[], from: Operand, to: Operand): Place[] {
  const places: Place[] = [];
  for (const node of nodes) {
    const value = valueOf(node.span);
    // Loosely, since the code may have turned a bigint or a text into a number.
    if (value === from || (value && from && value == from)) places.push(() => putValue(node, to));
    else if (typeof value === "string" && node.span.strategy instanceof Leaf)
      places.push(...inText(node, from, to));
    else if (node.span.strategy.isList) places.push(...inList(node, from, to));
    if (places.length > MOST_PLACES) break;
  }
  return places;
}

/** Makes copies of one tree with operands put in. */
export class Substitution {
  private readonly nodes: Node[];

  constructor(root: Span) {
    this.nodes = nodesOf(root);
  }

  /** One operand where the other is found. `step` moves a number past its bound, for `<` and its kin. */
  swap({ seen, wanted }: Comparison, dice: Dice, step = 0): Plan {
    if (seen === undefined) return undefined;
    const moved = (value: Operand): Operand =>
      typeof value === "number" ? value + step : typeof value === "bigint" ? value + BigInt(step) : value;
    const [forward, back] = [
      placesOf(this.nodes, seen, moved(wanted)),
      placesOf(this.nodes, wanted, moved(seen)),
    ];
    // The right operand is more often the constant.
    const places = forward.length > 0 && (back.length === 0 || dice.chance(0.7)) ? forward : back;
    const edit = places.length > 0 ? dice.pick(places)() : undefined;
    return edit && replaced([edit]);
  }

  /** With a new entry `key` in one of its records or maps, or in a record that takes the place of another value. */
  withKey(key: Operand, dice: Dice, value?: unknown): Plan {
    const lists = this.nodes.filter(
      ({ span: { strategy } }) => strategy instanceof List && strategy.isDistinct,
    );
    if (lists.length === 0 || dice.chance(0.4)) {
      const unions = this.nodes.filter(({ span }) => span.strategy instanceof Union);
      const node = unions.length > 0 ? dice.pick(unions) : undefined;
      const record = node && planFor(node.span.strategy, { [String(key)]: value ?? null });
      if (node && record) return replaced([[node, record]]);
    }
    if (lists.length === 0) return undefined;
    const list = dice.pick(lists);
    const { item } = list.span.strategy as List<unknown>;
    const guessed = value === undefined ? undefined : planFor(item, [key, value]);
    const added = item instanceof Tuple ? (guessed ?? { children: [planOf(key), FRESH] }) : planOf(key);
    return replaced([[list, { children: [added, ...list.span.children] }]]);
  }

  /** With `word` somewhere, since where the code looked for it is unknown: inside a text, or as a whole value. */
  withWord(word: Operand, dice: Dice): Plan {
    const leaves = this.nodes.filter(
      ({ span }) => valueOf(span) !== undefined || span.strategy instanceof Union,
    );
    if (leaves.length === 0) return undefined;
    const node = dice.pick(leaves);
    const text = node.span.choice;
    const at =
      typeof text !== "string" || dice.chance(0.2)
        ? undefined
        : dice.pick([0, text.length, text.length, dice.below(text.length)]);
    const edit = putValue(
      node,
      at === undefined ? word : `${(text as string).slice(0, at)}${word}${(text as string).slice(at)}`,
    );
    return edit && replaced([edit]);
  }
}
