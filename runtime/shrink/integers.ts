/** Passes that lower whole numbers: integers, bigints, dates, and floats that have no fraction. */
import { planOf, type Node, type Replacement } from "../choices/span.js";
import { Floats } from "../strategies/numbers/floats.js";
import { Grid, magnitude, modulo } from "../strategies/numbers/grid.js";
import { Fractions, picksAt } from "../strategies/numbers/indexes.js";
import { Whole } from "../strategies/numbers/integers.js";
import { searchDown } from "./searches.js";
import { Verdict, type Shrinker, type Shrinking } from "./shrinker.js";

const SAFE = Number.MAX_SAFE_INTEGER;
/** How many later numbers each one is paired with. */
const PARTNERS = 6;

/** One or more choices that hold the same whole number. */
export interface WholeChoice {
  readonly value: bigint;
  readonly grid: Grid;
  readonly units: readonly bigint[];
  /** The edits that set the choices to `value`. The array is empty if `value` is outside their domain. */
  edit(value: bigint): Replacement[];
}

export function wholeAt(node: Node): WholeChoice | undefined {
  const { strategy, choice } = node.span;
  if (!(strategy instanceof Whole || (strategy instanceof Floats && Number.isSafeInteger(choice))))
    return undefined;
  const isWhole = strategy instanceof Whole;
  const grid = isWhole
    ? strategy.grid
    : new Grid({
        min: BigInt(Math.ceil(Math.max(strategy.min, -SAFE))),
        max: BigInt(Math.floor(Math.min(strategy.max, SAFE))),
      });
  const edit = (value: bigint): Replacement[] => {
    const converted = isWhole ? strategy.convert(value) : Number(value);
    return grid.has(value) && strategy.has(converted) ? [[node, planOf(converted)]] : [];
  };
  return { value: BigInt(choice as number), grid, units: isWhole ? strategy.units : [], edit };
}

/** Yields the whole numbers of the best case. If the best case changes, iteration goes on from the same position. */
function* wholes(shrinker: Shrinker): Iterable<[WholeChoice, Node]> {
  for (const node of shrinker.each((span) => span.choice !== undefined)) {
    const whole = wholeAt(node);
    if (whole) yield [whole, node];
  }
}

function* attempt(shrinker: Shrinker, ...edits: Replacement[][]): Shrinking<Verdict> {
  return edits.some((some) => some.length === 0) ? Verdict.Void : yield* shrinker.attempt(edits.flat());
}

function* keepsAny(shrinker: Shrinker, whole: WholeChoice, values: Iterable<bigint>): Shrinking<boolean> {
  for (const value of values) if ((yield* attempt(shrinker, whole.edit(value))) === Verdict.Kept) return true;
  return false;
}

/** `step` with the sign that leads toward zero, and how many such steps stay in range without reaching zero. */
function wayDown({ value, grid }: WholeChoice, step: bigint): { stride: bigint; count: bigint } {
  const floor = value > 0n ? grid.nearest(1n) : grid.nearest(-1n);
  return { stride: value > 0n ? -step : step, count: value === 0n ? 0n : magnitude(value - floor) / step };
}

function* search(shrinker: Shrinker, whole: WholeChoice, step: bigint): Shrinking {
  const { stride, count } = wayDown(whole, step);
  yield* searchDown(count, (n) => attempt(shrinker, whole.edit(whole.value + (count - n) * stride)));
}

/** The first few values of the domain, simplest first. */
function simplest({ grid }: WholeChoice, count: number): bigint[] {
  const around = Array.from({ length: count }, (_, n) => [
    grid.origin + BigInt(n) * grid.step,
    grid.origin - BigInt(n + 1) * grid.step,
  ]);
  return around
    .flat()
    .filter((value) => grid.has(value))
    .sort((a, b) => Number(magnitude(a) - magnitude(b)) || Number(b - a))
    .slice(0, count);
}

export function* lower(shrinker: Shrinker, whole: WholeChoice): Shrinking {
  const { value, grid, units } = whole;
  if (value === grid.origin || (yield* keepsAny(shrinker, whole, simplest(whole, 3)))) return;
  if (value < 0n && (yield* keepsAny(shrinker, whole, [-value])))
    return yield* lower(shrinker, { ...whole, value: -value });
  for (const unit of units.filter((coarser) => value % coarser !== 0n)) {
    const floor = value - modulo(value, unit);
    for (const round of value > 0n ? [floor, floor + unit] : [floor + unit, floor]) {
      if (yield* keepsAny(shrinker, whole, [round]))
        return yield* lower(shrinker, { ...whole, value: round });
    }
  }
  const step = units.find((unit) => value % unit === 0n) ?? grid.step;
  // Try about half the value, or else `value` lowered by one `step`. If both pass, a search is unlikely to help.
  const { stride, count } = wayDown(whole, step);
  for (const strides of count > 8n ? [count / 2n, 1n] : []) {
    const nearer = value + strides * stride;
    const verdict = yield* attempt(shrinker, whole.edit(nearer));
    if (verdict !== Verdict.Lost)
      return yield* search(shrinker, verdict === Verdict.Kept ? { ...whole, value: nearer } : whole, step);
  }
  if (count <= 8n) yield* search(shrinker, whole, step);
}

/** Lowers an `Index` by searching over positions, since its raw value matters only through the position it picks. */
function* lowerIndex(shrinker: Shrinker, whole: WholeChoice, [size, position]: [number, number]): Shrinking {
  const start = (n: bigint): Replacement[] => whole.edit(((n << 64n) + BigInt(size) - 1n) / BigInt(size));
  yield* attempt(shrinker, start(BigInt(position)));
  yield* searchDown(BigInt(position), (n) => attempt(shrinker, start(n)));
}

/** Lowers each number on its own. 1,000,000 becomes 900 if the bug starts there. */
export function* lowerIntegers(shrinker: Shrinker): Shrinking {
  for (const [whole, { span }] of wholes(shrinker)) {
    const picks = span.strategy instanceof Fractions ? [...picksAt(span)] : [];
    yield* picks.length === 1 ? lowerIndex(shrinker, whole, picks[0]) : lower(shrinker, whole);
  }
}

/** Lowers equal numbers together, as `[7, 7]` becomes `[0, 0]`. */
export function* lowerEqualIntegers(shrinker: Shrinker, nodes: readonly Node[]): Shrinking {
  const group = nodes.map(wholeAt).filter((whole) => whole !== undefined);
  if (group.length < 2) return;
  const edit = (value: bigint): Replacement[] => {
    const edits = group.flatMap((whole) => whole.edit(value));
    return edits.length === group.length ? edits : [];
  };
  yield* lower(shrinker, { ...group[0], edit });
}

/** Closes the gaps between numbers but keeps their order: `[900, 71, 40, -3]` becomes `[0, -1, -2, -3]`. */
export function* compressIntegers(shrinker: Shrinker): Shrinking {
  const all = [...wholes(shrinker)].map(([whole]) => whole);
  const ascending = [...new Set(all.map(({ value }) => value))].sort((a, b) => Number(a - b));
  if (ascending.length < 4) return;
  const ranks = new Map(ascending.map((value, rank) => [value, BigInt(rank)]));
  for (const zero of [ranks.get(all[0].value) as bigint, 0n]) {
    const edits = all.flatMap(({ value, edit }) => edit((ranks.get(value) as bigint) - zero));
    if (edits.length === all.length && (yield* shrinker.attempt(edits)) !== Verdict.Void) return;
  }
}

/** Calls `tryPair` on each number with each of the next few, moving on once a pair changes the best case. */
function* overPairs(shrinker: Shrinker, tryPair: (a: WholeChoice, b: WholeChoice) => Shrinking): Shrinking {
  for (const [first, node] of wholes(shrinker)) {
    if (first.value === first.grid.origin) continue;
    const { steps, nodes } = shrinker;
    const partners = nodes
      .slice(node.order + 1, node.order + 100)
      .map(wholeAt)
      .filter((whole) => whole !== undefined);
    for (const second of partners.slice(0, PARTNERS))
      if (shrinker.steps === steps) yield* tryPair(first, second);
  }
}

/** Moves `a` toward zero, and `b` by the same amount times `direction`. */
function* shift(shrinker: Shrinker, a: WholeChoice, b: WholeChoice, direction: bigint): Shrinking {
  const step = a.units.find((unit) => a.value % unit === 0n) ?? a.grid.step;
  const stride = a.value > a.grid.origin ? -step : step;
  const room = stride * direction < 0n ? b.value - b.grid.min : b.grid.max - b.value;
  const whole = magnitude(a.value - a.grid.origin) / step;
  const count = room / step < whole ? room / step : whole;
  const move = (strides: bigint): Shrinking<Verdict> =>
    attempt(shrinker, a.edit(a.value + strides * stride), b.edit(b.value + strides * stride * direction));
  if (count === 0n || (yield* move(count)) === Verdict.Kept || (yield* move(1n)) === Verdict.Lost) return;
  yield* searchDown(count - 1n, (n) => move(count - n));
}

/** Lowers two numbers that lie close together by the same amount. In `(1000, 1001)` neither moves alone. */
export function* lowerNeighbours(shrinker: Shrinker): Shrinking {
  yield* overPairs(shrinker, function* (a, b) {
    const isClose = (other: bigint): boolean =>
      magnitude(a.value - other) * 4n < magnitude(a.value - a.grid.origin);
    if (isClose(b.value)) yield* shift(shrinker, a, b, 1n);
    else if (isClose(-b.value)) yield* shift(shrinker, a, b, -1n);
  });
}

/** Moves an amount from one number to a later one. `(60, 40)` becomes `(0, 100)` if their sum is what fails. */
export function* redistribute(shrinker: Shrinker): Shrinking {
  yield* overPairs(shrinker, function* (a, b) {
    const { steps } = shrinker;
    // If the sum overflows the range of `b`, wrap it around, as fixed-width arithmetic does.
    const { min, max } = b.grid;
    const sum = min + modulo(b.value + a.value - a.grid.origin - min, max - min + 1n);
    yield* attempt(shrinker, a.edit(a.grid.origin), b.edit(sum));
    if (shrinker.steps === steps) yield* shift(shrinker, a, b, -1n);
    if (shrinker.steps === steps) yield* shift(shrinker, a, b, 1n);
    // Try `(1, a * b)`, for a bug that depends on the product or where a greater `b` makes up for a lower `a`.
    const one = a.grid.nearest(1n);
    if (shrinker.steps === steps && b.value !== 0n)
      yield* attempt(shrinker, a.edit(one), b.edit(b.grid.nearest(a.value * b.value)));
    if (shrinker.steps === steps && a.value < 0n)
      yield* attempt(shrinker, a.edit(-a.value), b.edit(-b.value));
  });
}

/**
 * Tries the lower values that a binary search skips: remainders, quotients, the opposite sign and values a few steps
 * away. If only multiples of 4,096 fail, a binary search from 40,960 finds no failing neighbour.
 */
export function* jumpIntegers(shrinker: Shrinker): Shrinking {
  for (const [whole, { span }] of wholes(shrinker)) {
    const { value, grid, units } = whole;
    if (value === grid.origin || span.strategy instanceof Fractions) continue;
    const step = units.find((unit) => value % unit === 0n) ?? grid.step;
    const { stride, count } = wayDown(whole, step);
    const size = magnitude(value);
    const remainders = (base: bigint): bigint[] => {
      const all: bigint[] = [];
      for (let by = base; by <= size && units.length === 0; by *= base) all.push(value % by, by);
      return all.filter((other) => magnitude(other) > 8n || other === value % base);
    };
    const quotients = [2n, 3n, 5n, 7n, 11n, 13n]
      .filter((prime) => value % prime === 0n)
      .map((prime) => value / prime);
    if (
      yield* keepsAny(shrinker, whole, [
        ...simplest(whole, 8),
        -value - stride,
        ...quotients,
        ...remainders(10n),
        ...remainders(2n),
      ])
    )
      continue;
    for (let period = 2n; period <= 8n && period <= count; period++) {
      const nearer = value + period * stride;
      if (!(yield* keepsAny(shrinker, whole, [nearer]))) continue;
      yield* search(shrinker, { ...whole, value: nearer }, period * step);
      break;
    }
    yield* search(shrinker, whole, step);
  }
}
