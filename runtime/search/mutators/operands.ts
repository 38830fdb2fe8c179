/**
 * The mutators that put one operand of a comparison where the other came from, as Redqueen does. If the code found that
 * a checksum of 4711 is not 90, and the input has a 90, then the next case has 4711 there.
 */
import { accepts, Fitting } from "../../choices/fitting.js";
import { Leaf } from "../../choices/leaf.js";
import {
  FRESH,
  nodesOf,
  planOf,
  replaced,
  type Node,
  type Plan,
  type Replacement,
  type Span,
} from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import type { Rng } from "../../propose/random.js";
import { Constant } from "../../strategies/basic/constant.js";
import { Tuple } from "../../strategies/basic/product.js";
import { Union } from "../../strategies/basic/union.js";
import { List } from "../../strategies/collections/list.js";
import { distanceOf, type Comparison, type Comparisons, type Operand } from "../feedback/comparisons.js";
import type { Mutator } from "./mutator.js";

const MOST_PLACES = 64;
/** The greatest length that a text or a list is given because the code compared its own with that. */
const MAX_RESIZED = 5000;
/** In bytes, of a number that is read from a list of them. */
const WIDTHS = [2, 3, 4, 8];

/** A number is moved by one of these, to get past its bound in `<` and its kin. */
const STEPS = [0, 0, 0, 1, -1];
/** The test that turned a case away is among its last few. */
const LAST = 4;

const ODDS = {
  /** The left operand is the one to replace, since the right one is more often the constant. */
  left: 0.7,
  /** A key goes into a new record, although the case has a record already. */
  newRecord: 0.4,
  /** A new key's value is left to chance, although the code went on to test it. */
  anyValue: 0.2,
  /** An operand takes the place of a whole text, and does not go inside it. */
  wholeText: 0.2,
  /** Two operands are joined, since a separator is of no use without the word after it. */
  joined: 0.3,
};

/** A place where an operand may have come from. Calling it puts the other operand there. */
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

/** One operand of the comparison, where the other is found among `nodes`. */
export function swapOperands(
  nodes: readonly Node[],
  { seen, wanted }: Comparison,
  rng: Rng,
  step = 0,
): Replacement | undefined {
  if (seen === undefined) return undefined;
  const moved = (value: Operand): Operand =>
    typeof value === "number" ? value + step : typeof value === "bigint" ? value + BigInt(step) : value;
  const [forward, back] = [placesOf(nodes, seen, moved(wanted)), placesOf(nodes, wanted, moved(seen))];
  const places = forward.length > 0 && (back.length === 0 || rng.chance(ODDS.left)) ? forward : back;
  return places.length > 0 ? rng.pick(places)() : undefined;
}

/** A new entry `key` in a record or a map, or in a record that takes the place of another value. */
export function withKey(
  nodes: readonly Node[],
  key: Operand,
  rng: Rng,
  value?: unknown,
): Replacement | undefined {
  const lists = nodes.filter(({ span: { strategy } }) => strategy instanceof List && strategy.isDistinct);
  if (lists.length === 0 || rng.chance(ODDS.newRecord)) {
    const node: Node | undefined = rng.pick(nodes.filter(({ span }) => span.strategy instanceof Union));
    const record = node && planFor(node.span.strategy, { [String(key)]: value ?? null });
    if (record) return [node, record];
  }
  if (lists.length === 0) return undefined;
  const list = rng.pick(lists);
  const { item } = list.span.strategy as List<unknown>;
  const guessed = value === undefined ? undefined : planFor(item, [key, value]);
  const added = item instanceof Tuple ? (guessed ?? { children: [planOf(key), FRESH] }) : planOf(key);
  return [list, { children: [added, ...list.span.children] }];
}

/** One of the comparisons that the parent did not meet. Half are from sites that no case has met. */
function pickUnmet(comparisons: Comparisons | undefined, rng: Rng): Comparison | undefined {
  if (comparisons === undefined || comparisons.unmet.length === 0) return undefined;
  const { neverMet, unmet } = comparisons;
  return rng.pick(rng.pick(neverMet.length > 0 && rng.coin() ? neverMet : unmet));
}

/** A guess at what a missed key should hold. In `a.b?.c === 1`, the miss of `b` is followed by that of `c`, and then by the 1. */
function valueWanted(all: readonly Comparison[], at: number, rng: Rng): unknown {
  const next = all.at(at + 1);
  if (next === undefined || next.seen !== undefined || rng.chance(ODDS.anyValue)) return undefined;
  return next.kind === "key" ? { [String(next.wanted)]: valueWanted(all, at + 1, rng) ?? null } : next.wanted;
}

/** Makes a comparison hold, by putting one operand where the other came from. */
export const replaceOperand: Mutator = (_, { source, parent }) => {
  const comparison = pickUnmet(parent.comparisons, source);
  return comparison?.kind === "whole"
    ? swapOperands(parent.nodes, comparison, source, source.pick(STEPS))
    : undefined;
};

/** Adds a key that the code looked for and missed. */
export const addKey: Mutator = (_, { source, parent }) => {
  const comparison = pickUnmet(parent.comparisons, source);
  if (comparison?.kind !== "key") return undefined;
  const { all } = parent.comparisons as Comparisons;
  return withKey(parent.nodes, comparison.wanted, source, valueWanted(all, all.indexOf(comparison), source));
};

/** Puts an operand in the node, as its value or inside its text, since where the code looked for it is unknown. */
export const insertOperand: Mutator = (node, { source, parent }) => {
  const { strategy, choice } = node.span;
  const wanted = pickUnmet(parent.comparisons, source)?.wanted;
  if (wanted === undefined || !(strategy instanceof Leaf || strategy instanceof Union)) return undefined;
  const before = source.chance(ODDS.joined) ? pickUnmet(parent.comparisons, source)?.wanted : undefined;
  const word =
    before !== undefined
      ? `${before}${wanted}`
      : typeof wanted === "number"
        ? wanted + source.pick(STEPS)
        : wanted;
  if (typeof choice !== "string" || source.chance(ODDS.wholeText)) return putValue(node, word);
  const at = source.pick([0, choice.length, choice.length, source.below(choice.length)]);
  return putValue(node, `${choice.slice(0, at)}${word}${choice.slice(at)}`);
};

/**
 * Fixes a checksum that a mutation or a shrink step broke. `root` made `comparisons`, and came from a case in which the
 * operands were equal at the sites `equalities`.
 */
export function restoreEquality(
  root: Span,
  comparisons: readonly Comparison[],
  equalities: ReadonlySet<number>,
  rng: Rng,
): Plan {
  const isLost = ({ site, kind }: Comparison): boolean =>
    kind === "whole" &&
    equalities.has(site) &&
    comparisons.every((one) => one.site !== site || distanceOf(one) > 0);
  const lost = comparisons.slice(-LAST).findLast(isLost);
  const replacement = lost && swapOperands(nodesOf(root), lost, rng);
  return replacement && replaced([replacement]);
}
