/**
 * Mutators that find one operand of a comparison in the input and replace it with the other, as the Redqueen fuzzer
 * does. If the code compared a checksum of 4711 with 90, and the input contains 90, the next case has 4711 there.
 */
import {
  accepts,
  type Aim,
  type BaseStrategy,
  Constant,
  Fitting,
  FRESH,
  isOn,
  Leaf,
  List,
  mechanisms,
  type Mutation,
  type Mutator,
  type Node,
  nodesOf,
  type Plan,
  planOf,
  replaced,
  type Replacement,
  type Rng,
  type Source,
  type Span,
  type TextLeaf,
  Tuple,
  Union,
} from "../../runtime/commands.js";
import { distanceOf, type Comparison, type Comparisons, type Operand } from "./comparisons.js";
import { strings } from "../../runtime/extensions/regex/strings.js";

const MOST_PLACES = 64;
const MOST_WRITERS = 1000;
/** The greatest length to which a string or list is resized to satisfy a comparison such as `list.length === 100`. */
const MAX_RESIZED = 5000;
/** The widths, in bytes, at which a number is looked for in a list of bytes. */
const WIDTHS = [2, 3, 4, 8];

/** One of these is added to a number, since `x < limit` needs a value next to the limit and not the limit itself. */
const STEPS = [0, 0, 0, 1, -1];
/** `restoreEquality` searches this many of a case's last comparisons for the check that the input failed. */
const LAST = 4;

const ODDS = {
  /** The chance of trying to repair a mutant, as when the mutation broke a checksum that matched in its parent. */
  repair: isOn("repair: equalities") ? 0.7 : 0,
  /** The chance of trying `extendProgress` when `restoreEquality` finds no broken checksum or the like to repair. */
  extend: 0.3,
  /**
   * The chance of replacing the left operand, if both operands occur in the input. The right one is more often the
   * constant, as in `x === 42`.
   */
  left: 0.7,
  /** The chance that `withKey` puts a missing key in a new record, even if the input has a record to add it to. */
  newRecord: 0.4,
  /**
   * The chance that an added key gets a random value instead of the one that the code tests for, such as the 1 in
   * `a.b === 1`.
   */
  anyValue: 0.2,
  /** The chance that an operand replaces a whole text, instead of being inserted in it. */
  wholeText: 0.2,
  /**
   * The chance of inserting two operands together, such as ":" and "admin", since a separator is of no use without the
   * word after it.
   */
  joined: 0.3,
};

/** A part of the input that holds one operand of a comparison. Returns the edit that writes the other operand there. */
type Place = () => Replacement | undefined;

function isLength(value: Operand): boolean {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_RESIZED;
}

function valueOf({ strategy, choice }: Span): unknown {
  return strategy instanceof Leaf ? choice : strategy instanceof Constant ? strategy.value : undefined;
}

/** Replaces `node` with `value`. If `value` belongs to another arm, replaces the union around `node`. */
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

/** If the node is a discriminant, such as a method's name, switches the enclosing union to the arm that has `value`. */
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

/**
 * Returns pairs of `from` and `to` in each form in which a string may contain them. The number 65 may appear as "65",
 * as the character "A", or in hex as "41".
 */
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

/** A node viewed as text: a string, or a decoded list of bytes. `put` returns the edit that writes new text back. */
interface Textual {
  text: string;
  put(text: string): Replacement | undefined;
}

/** The encodings in which code commonly reads bytes as text. */
const DECODINGS = ["utf8", "latin1", "utf16le", "hex", "base64"] as const;

function textsOf(node: Node): Textual[] {
  const { strategy, choice, children } = node.span;
  if (typeof choice === "string" && strategy instanceof Leaf)
    return [{ text: choice, put: (text) => putValue(node, text) }];
  const item = strategy instanceof List ? strategy.item : undefined;
  if (!(item instanceof Leaf && item.has(0x7f) && !item.has(0.5))) return [];
  // `Buffer` is safe to use here, since a search with probes only runs in Node.
  const bytes = Buffer.from(children.map((child) => child.choice as number));
  return DECODINGS.map((encoding) => ({
    text: bytes.toString(encoding),
    put: (text) => [node, { children: Array.from(Buffer.from(text, encoding), planOf) }],
  }));
}

function inText({ text, put }: Textual, from: Operand, to: Operand): Place[] {
  if (text === from) return [() => put(String(to))];
  const resized = from === text.length && isLength(to);
  return [
    ...(resized ? [() => put(text.padEnd(Number(to), text.slice(-1) || "a").slice(0, Number(to)))] : []),
    ...spellings(from, to).flatMap(([old, part]) =>
      [...new Set([...occurrences(text, old), ...occurrences(text.toLowerCase(), old.toLowerCase())])].map(
        (at) => () => put(text.slice(0, at) + part + text.slice(at + old.length)),
      ),
    ),
  ];
}

/**
 * Returns pairs of `from` and `to` as bytes, for each of `WIDTHS` that holds both numbers, and in both byte orders. At
 * width 2, the number 258 is `[2, 1]` or `[1, 2]`.
 */
function encodings(from: Operand, to: Operand): [number[], number[]][] {
  if (![from, to].every((value) => typeof value === "bigint" || Number.isInteger(value))) return [];
  const bytes = (value: Operand, width: number): number[] =>
    Array.from({ length: width }, (_, at) => Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * at))));
  return WIDTHS.filter((width) =>
    [from, to].every((value) => Number(value) < 256 ** width && -Number(value) <= 256 ** width / 2),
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

/** Finds each part of the input that holds `from`, so that `to` can be written there. */
function placesOf(nodes: readonly Node[], from: Operand, to: Operand): Place[] {
  const places: Place[] = [];
  for (const node of nodes) {
    const value = valueOf(node.span);
    // Compare loosely too, since the code may have converted a bigint or a string to a number.
    if (value === from || (value && from && value == from)) places.push(() => putValue(node, to));
    else if (node.span.strategy.isList && typeof from !== "string") places.push(...inList(node, from, to));
    else for (const textual of textsOf(node)) places.push(...inText(textual, from, to));
    if (places.length > MOST_PLACES) break;
  }
  return places;
}

/**
 * Finds one operand of the comparison in `nodes`, and returns the edit that replaces it with the other operand. `step`
 * is added to a number: for `x < 100`, a step of -1 replaces the value of `x` with 99.
 */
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

/**
 * Returns an edit that adds `key` to a record or a map in the input, or that replaces the value of a union, such as
 * `Json`, with a new record that has `key`.
 */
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

/** Caches a generator of matching strings for each regex. The value is `undefined` if no generator can be built. */
const writers = new Map<Operand, TextLeaf | undefined>();

function matchOf(pattern: Operand, source: Source): string | undefined {
  if (writers.size > MOST_WRITERS) writers.clear();
  try {
    if (!writers.has(pattern)) {
      const [, flags, regex] = /^(\w*)\/(.*)$/s.exec(String(pattern)) as string[];
      writers.set(pattern, undefined).set(pattern, strings({ patterns: [{ source: regex, flags }] }));
    }
    return writers.get(pattern)?.random(source);
  } catch {
    return undefined;
  }
}

/**
 * Picks a comparison that the parent did not meet, such as one with unequal operands. If there are comparisons that no
 * case has ever met, it picks among those half the time.
 */
function pickUnmet(comparisons: Comparisons, source: Source): Comparison | undefined {
  const { neverMet, unmet } = comparisons;
  const comparison = source.pick(source.pick(neverMet.length > 0 && source.coin() ? neverMet : unmet));
  if (comparison.kind !== "pattern") return comparison;
  // Treat a failed regex test as a comparison with a random string that matches the regex.
  const wanted = matchOf(comparison.wanted, source);
  return wanted === undefined ? undefined : { ...comparison, kind: "whole", wanted };
}

/**
 * Guesses the value for the missing key at `all[at]` from the comparisons that follow it. For `a.b?.c === 1`, the log
 * has a miss of `b`, a miss of `c` and a comparison with 1, so the guess for `b` is `{ c: 1 }`.
 */
function valueWanted(all: readonly Comparison[], at: number, rng: Rng): unknown {
  const next = all.at(at + 1);
  if (next === undefined || next.seen !== undefined || rng.chance(ODDS.anyValue)) return undefined;
  return next.kind === "key" ? { [String(next.wanted)]: valueWanted(all, at + 1, rng) ?? null } : next.wanted;
}

/** A mutator that also knows what the code compared when the parent ran. */
type Aimed = (comparisons: Comparisons, node: Node, mutation: Mutation) => Replacement | undefined;

/** Tries to make a comparison hold. For `x === 42` with an `x` of 7, it finds a 7 in the input and writes 42 there. */
const replaceOperand: Aimed = (comparisons, _, { source, parent }) => {
  const comparison = pickUnmet(comparisons, source);
  return comparison?.kind === "whole"
    ? swapOperands(parent.nodes, comparison, source, source.pick(STEPS))
    : undefined;
};

/** Adds to the input a key that the code looked up and did not find. */
const addKey: Aimed = (comparisons, _, { source, parent }) => {
  const comparison = pickUnmet(comparisons, source);
  if (comparison?.kind !== "key") return undefined;
  const { all } = comparisons;
  return withKey(parent.nodes, comparison.wanted, source, valueWanted(all, all.indexOf(comparison), source));
};

/**
 * Writes an operand of a comparison into the node, as its whole value or inside its text. For `text.includes("admin")`,
 * it may append "admin" to a string. This helps when it is not known which part of the input the code tested.
 */
const insertOperand: Aimed = (comparisons, node, { source }) => {
  const { strategy } = node.span;
  const { seen, wanted } = pickUnmet(comparisons, source) ?? {};
  const texts = textsOf(node);
  const textual = texts.find(({ text }) => seen && text.includes(String(seen))) ?? texts.at(0);
  if (wanted === undefined || !(textual || strategy instanceof Leaf || strategy instanceof Union))
    return undefined;
  const before = source.chance(ODDS.joined) ? pickUnmet(comparisons, source)?.wanted : undefined;
  const word =
    before !== undefined
      ? `${before}${wanted}`
      : typeof wanted === "number"
        ? wanted + source.pick(STEPS)
        : wanted;
  if (textual === undefined) return putValue(node, word);
  const { text, put } = textual;
  if (source.chance(ODDS.wholeText)) return put(String(word));
  const at = source.pick([0, text.length, text.length, source.below(text.length)]);
  return put(`${text.slice(0, at)}${word}${text.slice(at)}`);
};

/**
 * Repairs a checksum that a mutation or a shrink step broke. `comparisons` were logged when `root` ran. `equalities`
 * lists the probes whose operands were equal in the case that `root` was derived from.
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

/**
 * Gets one step further through a sequence in which each call must pass the value that the code expects next. For
 * example, `offset === expected` holds for two calls in `root` and fails for the third, so the third offset is replaced
 * with the expected one. Only the comparisons at the probes in `equalities` are considered.
 */
function extendProgress(
  root: Span,
  comparisons: readonly Comparison[],
  equalities: ReadonlySet<number>,
  rng: Rng,
): Plan {
  const ofMetSites = comparisons.filter(({ kind, site }) => kind === "whole" && equalities.has(site));
  const last = ofMetSites.findLastIndex((one) => distanceOf(one) === 0);
  const next =
    last < 0 ? undefined : ofMetSites.slice(last + 1).findLast(({ site }) => site === ofMetSites[last].site);
  const replacement = next && swapOperands(nodesOf(root), next, rng);
  return replacement && replaced([replacement]);
}

const AIMED = mechanisms("mutator", {
  "replace operand": [2, replaceOperand],
  "add key": [2, addKey],
  "insert operand": [1, insertOperand],
});

/**
 * Returns the mutators and the repair step for a parent that made the comparisons `ofParent`. `latest` returns the
 * comparisons of the case that ran last.
 */
export function aimAt(ofParent: Comparisons, latest: () => readonly Comparison[]): Aim {
  const { unmet, equalities } = ofParent;
  return {
    mutators:
      unmet.length === 0
        ? []
        : AIMED.map(
            (aimed): Mutator =>
              (node, mutation) =>
                aimed(ofParent, node, mutation),
          ),
    repair(root, rng) {
      if (!rng.chance(ODDS.repair)) return undefined;
      const restored = restoreEquality(root, latest(), equalities, rng);
      return (
        restored ?? (rng.chance(ODDS.extend) ? extendProgress(root, latest(), equalities, rng) : undefined)
      );
    },
  };
}
