import { Misfit } from "../../choices/fitting.js";
import type { Leaf } from "../../choices/leaf.js";
import type { Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { Duration } from "../../types/duration.js";
import type { Random } from "../../types/random.js";
import type { SampleOptions } from "../../types/strategy.js";
import type {
  FloatRangeOptions,
  Lanes,
  RangeOptions,
  UniformJSON,
  UniformRange,
  UniformRanges,
} from "../../types/uniform.js";
import { checkFlag, checkKeys, refuse, sizeBounds } from "../../values/arguments.js";
import { tagOf, unmake } from "../../values/made.js";
import { Tuple } from "../../strategies/basic/product.js";
import { Constructed, Reshaped } from "../../strategies/basic/reshaped.js";
import { BigInts } from "../../strategies/numbers/bigints.js";
import { Floats, nextFloat } from "../../strategies/numbers/floats.js";
import { Grid } from "../../strategies/numbers/grid.js";
import { integersFrom } from "../../strategies/numbers/integers.js";
import { Alphabet, SCALARS } from "../../strategies/text/alphabet.js";
import { codeOf } from "../../strategies/text/strings.js";
import { Characters } from "../../strategies/text/text.js";
import { BigIntSampler, characterSampler, FloatSampler, integerSampler, type Sampler } from "./samplers.js";

/** A validated range, with its sampler and its strategy. */
interface Solved<T> {
  sampler: Sampler<T>;
  /** Lazy, so that a one-off draw does not pay for it. */
  strategy(): BaseStrategy<T>;
  /** Its first and last values, for equality. */
  ends: unknown[];
}

/** Builds a range whose strategy shrinks as `leaf` does, but takes its random values uniformly from `sampler`. */
function solved<T extends Choice>(sampler: Sampler<T>, leaf: () => Leaf<T>, ...ends: unknown[]): Solved<T> {
  return {
    sampler,
    ends,
    strategy: () =>
      Object.assign(leaf(), {
        random: (source: Source) => sampler.next(source),
        nearby: (_: T, source: Source) => sampler.next(source),
      }),
  };
}

function checkOrder(isOrdered: boolean, low: unknown, high: unknown): void {
  if (!isOrdered) throw new RangeError(`The range from ${String(low)} to ${String(high)} is empty.`);
}

function integers(low: number, high: number, inclusive: boolean): Solved<number> {
  const last = inclusive ? high : high - 1;
  if (!Number.isSafeInteger(low)) refuse("`low`", "a safe integer", low, RangeError);
  if (!Number.isInteger(high) || Math.abs(high) > 2 ** 53 || !Number.isSafeInteger(last))
    refuse("`high`", "a safe integer", high, RangeError);
  checkOrder(low <= last, low, high);
  return solved(integerSampler(low + 0, last), () => integersFrom(low, last), low + 0, last);
}

function bigints(low: bigint, high: bigint, inclusive: boolean): Solved<bigint> {
  for (const bound of [low, high])
    if (typeof bound !== "bigint") refuse("A bound", "a bigint", bound, RangeError);
  const last = inclusive ? high : high - 1n;
  checkOrder(low <= last, low, high);
  return solved(
    new BigIntSampler(low, last),
    () => new BigInts(new Grid({ min: low, max: last })),
    low,
    last,
  );
}

function floats(low: number, high: number, inclusive: boolean, bits: 32 | 64): Solved<number> {
  const round = bits === 32 ? Math.fround : Number;
  for (const bound of [low, high])
    if (typeof bound !== "number" || !Number.isFinite(round(bound)))
      refuse("A bound", "finite", bound, RangeError);
  const first = round(low) < low ? nextFloat(round(low), 1, bits) : round(low);
  const last =
    round(high) > high || (round(high) === high && !inclusive)
      ? nextFloat(round(high), -1, bits)
      : round(high);
  checkOrder(first <= last, low, high);
  if (!Number.isFinite(round(high - low)))
    refuse("The width of a range", "finite", round(high - low), RangeError);
  const sampler = new FloatSampler(first, first === last ? 0 : high - first, last, bits === 32);
  return solved(
    sampler,
    () => new Floats({ min: first, max: last, bits, noNegativeZero: true }),
    first + 0,
    last + 0,
  );
}

function characters(low: string, high: string, inclusive: boolean): Solved<string> {
  const alphabet = new Alphabet([[codeOf(low), codeOf(high) - (inclusive ? 0 : 1)]]).intersect(SCALARS);
  checkOrder(alphabet.size > 0, low, high);
  return solved(characterSampler(alphabet), () => new Characters(alphabet), alphabet.ranges);
}

function durations(low: Duration, high: Duration, inclusive: boolean): Solved<Duration> {
  for (const bound of [low, high]) if (!(bound instanceof Duration)) refuse("A bound", "a `Duration`", bound);
  checkOrder(low.compare(high) < (inclusive ? 1 : 0), low, high);
  const nanos = bigints(low.toNanos(), high.toNanos(), inclusive);
  const toNanos = (value: unknown): bigint => {
    const made = unmake(value);
    if (made?.maker !== "new Duration") throw new Misfit(value, "a `Duration`");
    return new Duration(...(made.from as [bigint, number])).toNanos();
  };
  const sampler = { next: (random: Random) => Duration.fromNanos(nanos.sampler.next(random)) };
  return {
    sampler,
    ends: nanos.ends,
    strategy: () => new Reshaped(nanos.strategy(), Duration.fromNanos, toNanos),
  };
}

const LANES = /^(?:(?:Int|Uint)(?:8|16|32)|Uint8Clamped|Float32|(?:Float|BigInt|BigUint)64)Array$/;

function lanesOf(kind: string, items: unknown[]): Lanes {
  return new (Reflect.get(globalThis, kind) as new (items: unknown[]) => Lanes)(items);
}

function lanes(low: Lanes, high: Lanes, inclusive: boolean): Solved<Lanes> {
  const kind = tagOf(low);
  if (!LANES.test(kind) || tagOf(high) !== kind)
    refuse("The bounds of `lanes`", "typed arrays of one kind", [low, high]);
  if (low.length !== high.length) refuse("The bounds of `lanes`", "of one length", [low, high], RangeError);
  const ranges = Array.from<number | bigint, Solved<unknown>>(low, (bound, lane) => {
    if (typeof bound === "bigint") return bigints(bound, high[lane] as bigint, inclusive);
    const top = high[lane] as number;
    return kind.startsWith("Float")
      ? floats(bound, top, inclusive, kind === "Float32Array" ? 32 : 64)
      : integers(bound, top, inclusive);
  });
  return {
    sampler: {
      next: (random) =>
        lanesOf(
          kind,
          ranges.map(({ sampler }) => sampler.next(random)),
        ),
    },
    ends: ranges.map(({ ends }) => ends),
    strategy: () =>
      new Constructed(
        `new ${kind}`,
        new Tuple<[unknown[]]>([new Tuple(ranges.map((range) => range.strategy()))], []),
        (items) => lanesOf(kind, items),
      ),
  };
}

function toPlain(bound: unknown): unknown {
  if (ArrayBuffer.isView(bound)) return Array.from<unknown, unknown>(bound as Lanes, toPlain);
  return typeof bound === "bigint" || bound instanceof Duration ? String(bound.valueOf()) : bound;
}

function solve(kind: string, low: never, high: never, inclusive: boolean): Solved<unknown> {
  if (kind === "int") return integers(low, high, inclusive);
  if (kind === "float" || kind === "float32") return floats(low, high, inclusive, kind === "float" ? 64 : 32);
  if (kind === "bigint") return bigints(low, high, inclusive);
  if (kind === "char") return characters(low, high, inclusive);
  return kind === "duration" ? durations(low, high, inclusive) : lanes(low, high, inclusive);
}

function isInclusive(kind: string, options: RangeOptions): boolean {
  checkKeys(
    options,
    kind.startsWith("float") ? ["inclusive", "bits"] : ["inclusive"],
    "option of this range",
  );
  return checkFlag(options.inclusive ?? false, "`inclusive`");
}

function checkRandom(random: Random): Random {
  return typeof random?.next === "function"
    ? random
    : refuse("The source of a draw", "a generator, such as `createRandom(seed)`", random);
}

class Even<T> extends Wrapper<T, T> implements UniformRange<T> {
  override readonly sample: UniformRange<T>["sample"];
  private readonly json: UniformJSON;
  private readonly identity: string;

  constructor(kind: string, low: unknown, high: unknown, options: RangeOptions = {}) {
    const inclusive = isInclusive(kind, options);
    const range = solve(kind, low as never, high as never, inclusive) as Solved<T>;
    super(range.strategy());
    const { sampler } = range;
    // Each range gets its own closure, so that the JavaScript engine can inline its sampler.
    this.sample = ((from?: Random | number, options?: SampleOptions) =>
      from === undefined || typeof from === "number"
        ? super.sample(from, options)
        : sampler.next(checkRandom(from))) as UniformRange<T>["sample"];
    this.json = { kind, low: toPlain(low), high: toPlain(high), inclusive };
    this.identity = `${kind} ${range.ends.join()}`;
  }

  generate(source: Source): T {
    return this.inner.generate(source);
  }

  sampleString(random: Random, length: number): string {
    if (this.json.kind !== "char") throw new TypeError("`sampleString` needs a range from `Uniform.char`.");
    return Array.from({ length: sizeBounds(length ?? NaN).min }, () => this.sample(random)).join("");
  }

  equals(other: UniformRange<unknown>): boolean {
    return other instanceof Even && other.identity === this.identity;
  }

  toJSON(): UniformJSON {
    return JSON.parse(JSON.stringify(this.json)) as UniformJSON;
  }
}

function floatKind({ bits = 64 }: FloatRangeOptions = {}): string {
  return bits === 64 ? "float" : bits === 32 ? "float32" : refuse("`bits`", "32 or 64", bits, RangeError);
}

function fromJSON<T>(json: UniformJSON | string): UniformRange<T> {
  const { kind, low, high, inclusive } = Object(
    typeof json === "string" ? JSON.parse(json) : json,
  ) as UniformJSON;
  const revive = (bound: unknown): unknown => {
    if (["int", "float", "float32", "char"].includes(kind)) return bound;
    if (LANES.test(kind) && Array.isArray(bound)) {
      // Check that the bound is unchanged, since a typed array wraps or rounds a value that it cannot hold.
      const lanes = lanesOf(kind, bound);
      if (lanes.join() === bound.join()) return lanes;
    }
    if ((kind === "bigint" || kind === "duration") && typeof bound === "string" && /^-?\d+$/.test(bound)) {
      return kind === "bigint" ? BigInt(bound) : Duration.fromNanos(BigInt(bound));
    }
    return refuse("The argument of `Uniform.fromJSON`", "what `toJSON` gave", json);
  };
  return new Even(kind, revive(low), revive(high), { inclusive });
}

export type Uniform<T> = UniformRange<T>;

/** Uniform distributions over ranges, which are half-open unless `inclusive` is set. */
export const Uniform: UniformRanges = {
  int: (low, high, options) => new Even("int", low, high, options),
  float: (low, high, options) => new Even(floatKind(options), low, high, options),
  bigint: (low, high, options) => new Even("bigint", low, high, options),
  char: (low, high, options) => new Even("char", low, high, options),
  duration: (low, high, options) => new Even("duration", low, high, options),
  lanes: (low, high, options) => new Even(tagOf(low), low, high, options),
  fromJSON,
};

/** One uniform draw from a range. If both bounds are whole numbers it is an integer, unless `bits` is set. */
export function randomRange(random: Random, low: number, high: number, options?: FloatRangeOptions): number;
export function randomRange(random: Random, low: bigint, high: bigint, options?: RangeOptions): bigint;
export function randomRange(random: Random, low: string, high: string, options?: RangeOptions): string;
export function randomRange<T extends Duration | Lanes>(
  random: Random,
  low: T,
  high: T,
  options?: RangeOptions,
): T;
export function randomRange(
  random: Random,
  low: unknown,
  high: unknown,
  options: FloatRangeOptions = {},
): unknown {
  const isWhole = (bound: unknown): boolean =>
    Number.isInteger(bound) && Math.abs(bound as number) <= 2 ** 53;
  const kinds: Record<string, string> = {
    number: isWhole(low) && isWhole(high) && options.bits === undefined ? "int" : floatKind(options),
    bigint: "bigint",
    string: "char",
  };
  const kind = low instanceof Duration ? "duration" : (kinds[typeof low] ?? "lanes");
  return solve(kind, low as never, high as never, isInclusive(kind, options)).sampler.next(
    checkRandom(random),
  );
}
