import { expect, test } from "vitest";
import { check, createRandom, draw, Duration, randomRange, Uniform, type Random } from "arbitype";

const MAX = Number.MAX_SAFE_INTEGER;
const INCLUSIVE = { inclusive: true };
const BUCKETS = 12;
/** Chi-squared with 11 degrees of freedom passes this once in 10,000 times. */
const CRITICAL = 37.4;

function chiSquared(bucketOf: (random: Random) => number): number {
  const random = createRandom(1);
  const counts = Array<number>(BUCKETS).fill(0);
  for (let drawn = 0; drawn < 2000 * BUCKETS; drawn++) counts[Math.floor(bucketOf(random))]++;
  return counts.reduce((sum, count) => sum + (count - 2000) ** 2 / 2000, 0);
}

const by =
  <T>(range: Uniform<T>, bucketOf: (value: T) => number) =>
  (random: Random) =>
    bucketOf(range.sample(random));
const drawn = <T>(range: Uniform<T>, count = 400): T[] => {
  const random = createRandom(2);
  return Array.from({ length: count }, () => range.sample(random));
};

// Three quarters of a power of two: a remainder favours the first third, and scaling favours every third value.
test.each<[string, (random: Random) => number]>([
  ["a dozen integers", by(Uniform.int(-6, 6), (n) => n + 6)],
  ["3 * 2^30 integers", by(Uniform.int(0, 3 * 2 ** 30), (n) => n / 2 ** 28)],
  ["their remainders", by(Uniform.int(0, 3 * 2 ** 30), (n) => n % 12)],
  ["3 * 2^31 integers", by(Uniform.int(0, 3 * 2 ** 31), (n) => n / 2 ** 29)],
  ["3 * 2^52 integers", by(Uniform.int(-3 * 2 ** 51, 3 * 2 ** 51), (n) => n / 2 ** 50 + 6)],
  ["the remainders of all safe integers", by(Uniform.int(-MAX, MAX, INCLUSIVE), (n) => ((n % 12) + 12) % 12)],
  ["3 * 2^126 bigints", by(Uniform.bigint(0n, 3n << 126n), (n) => Number(n >> 124n))],
  ["the remainders of 3 * 2^300 bigints", by(Uniform.bigint(0n, 3n << 300n), (n) => Number(n % 12n))],
  ["floats", by(Uniform.float(-1, 2), (n) => (n + 1) * 4)],
  ["32-bit floats", by(Uniform.float(0, 12, { bits: 32 }), (n) => n)],
  [
    "characters around the surrogates",
    by(Uniform.char("\ud7fa", "\ue006"), (text) => (text.charCodeAt(0) - 0xd7fa) % 0x800),
  ],
  [
    "durations",
    by(Uniform.duration(Duration.ZERO, new Duration(3n << 62n)), ({ secs }) => Number(secs >> 60n)),
  ],
  [
    "two lanes together",
    by(Uniform.lanes(Uint8Array.of(0, 10), Uint8Array.of(3, 14)), ([a, b]) => a * 4 + b - 10),
  ],
  ["randomRange", (random) => randomRange(random, 0, 3 * 2 ** 30) / 2 ** 28],
])("%s are flat", (_, bucketOf) => {
  expect(chiSquared(bucketOf)).toBeLessThan(CRITICAL);
});

test("the test of flatness does catch a remainder, and scaling", () => {
  expect(chiSquared((random) => ((random.next() >>> 0) % (3 * 2 ** 30)) / 2 ** 28)).toBeGreaterThan(1000);
  expect(chiSquared((random) => Math.floor((random.next() >>> 0) * 0.75) % 12)).toBeGreaterThan(1000);
});

test("as a strategy it stays flat, with no edge bias", () => {
  const values = Uniform.int(0, 1200).sample(2000 * BUCKETS, { seed: 1, edgeBias: 1 });
  expect(chiSquared(() => (values.pop() as number) / 100)).toBeLessThan(CRITICAL);
});

test.each<[Uniform<unknown>, unknown[]]>([
  [Uniform.int(-1, 2), [-1, 0, 1]],
  [Uniform.int(-1, 1, INCLUSIVE), [-1, 0, 1]],
  [Uniform.int(MAX - 1, MAX, INCLUSIVE), [MAX - 1, MAX]],
  [Uniform.int(5, 5, INCLUSIVE), [5]],
  [Uniform.bigint(2n ** 127n - 1n, 2n ** 127n, INCLUSIVE), [2n ** 127n - 1n, 2n ** 127n]],
  [Uniform.float(1, 1 + 2 * Number.EPSILON), [1, 1 + Number.EPSILON]],
  [Uniform.float(1, 1 + Number.EPSILON, INCLUSIVE), [1, 1 + Number.EPSILON]],
  [Uniform.float(-Number.MIN_VALUE, 0), [-Number.MIN_VALUE]],
  [Uniform.float(2 ** 24, 2 ** 24 + 3, { bits: 32, inclusive: true }), [2 ** 24, 2 ** 24 + 2]],
  [Uniform.char("\ud7ff", "\ue000", INCLUSIVE), ["\ud7ff", "\ue000"]],
  [Uniform.char("\u{10fffe}", "\u{10ffff}", INCLUSIVE), ["\u{10fffe}", "\u{10ffff}"]],
  [Uniform.duration(new Duration(0, 999_999_999), new Duration(1, 1)), ["0.999999999s", "1s"]],
  [Uniform.duration(Duration.MAX, Duration.MAX, INCLUSIVE), [Duration.MAX]],
  [Uniform.lanes(BigInt64Array.of(-1n, 7n), BigInt64Array.of(1n, 8n)), ["-1,7", "0,7"]],
  [Uniform.lanes(Float32Array.of(0.1), Float32Array.of(0.1), INCLUSIVE), [Math.fround(0.1)]],
])("%j gives exactly its values, and survives JSON", (range, all) => {
  expect(new Set(drawn(range).map(String))).toEqual(new Set(all.map(String)));
  const revived = Uniform.fromJSON(JSON.stringify(range));
  expect(revived.equals(range)).toBe(true);
  expect(drawn(revived)).toEqual(drawn(range));
});

test.each([0, -1])("a float stays in range when every random word is %i", (word) => {
  let calls = 0;
  const extreme = { next: () => (calls++ < 2 ? word : 0) };
  const value = Uniform.float(0.1, 0.3, { bits: 32 }).sample(extreme);
  expect([value >= 0.1, value < 0.3]).toEqual([true, true]);
});

test.each<[Uniform<unknown>, unknown]>([
  [Uniform.int(-100, 1e12), 0],
  [Uniform.int(-1e12, -7), -8],
  [Uniform.bigint(5n, 2n ** 200n), 5n],
  [Uniform.float(2.5, 1e9), 3],
  [Uniform.char("0", "\u{10000}"), "a"],
  [Uniform.duration(new Duration(2), Duration.MAX), new Duration(2)],
  [Uniform.lanes(Int32Array.of(-900, 50), Int32Array.of(900, 900)), Int32Array.of(0, 50)],
])("%j shrinks to its simplest value", (range, minimum) => {
  expect(check((_value = draw(range)) => false).counterexample).toEqual([minimum]);
});

test("ranges are equal when their values are", () => {
  expect(Uniform.int(0, 10).equals(Uniform.int(0, 9, INCLUSIVE))).toBe(true);
  expect(Uniform.int(0, 10).equals(Uniform.int(0, 10, INCLUSIVE))).toBe(false);
  expect(Uniform.int(0, 10).equals(Uniform.bigint(0n, 10n))).toBe(false);
  expect(Uniform.float(0, 1).equals(Uniform.float(0, 1, { bits: 32 }))).toBe(false);
});

test("sampleString counts characters, not code units", () => {
  expect(Uniform.char("😀", "😏").sampleString(createRandom(1), 9)).toMatch(/^[😀-😎]{9}$/u);
});

test.each<[string, (random: Random) => unknown, Uniform<unknown>]>([
  ["integers", (random) => randomRange(random, 1, 6, INCLUSIVE), Uniform.int(1, 7)],
  ["floats", (random) => randomRange(random, 0, 0.5), Uniform.float(0, 0.5)],
  ["floats by bits", (random) => randomRange(random, 0, 1, { bits: 64 }), Uniform.float(0, 1)],
  ["floats past the safe integers", (random) => randomRange(random, 0, 1e300), Uniform.float(0, 1e300)],
  ["bigints", (random) => randomRange(random, 0n, 99n), Uniform.bigint(0n, 99n)],
  ["characters", (random) => randomRange(random, "a", "z"), Uniform.char("a", "z")],
  [
    "durations",
    (random) => randomRange(random, Duration.ZERO, Duration.MAX),
    Uniform.duration(Duration.ZERO, Duration.MAX),
  ],
])("randomRange draws %s as Uniform does", (_, once, range) => {
  expect(once(createRandom(5))).toEqual(range.sample(createRandom(5)));
});

test.each<[() => unknown, ErrorConstructor, string]>([
  [() => Uniform.int(3, 3), RangeError, "The range from 3 to 3 is empty."],
  [() => Uniform.int(4, 3, INCLUSIVE), RangeError, "is empty"],
  [() => Uniform.int(0.5, 3), RangeError, "`low` must be a safe integer, not 0.5."],
  [() => Uniform.int(0, Infinity), RangeError, "`high` must be a safe integer"],
  [() => Uniform.bigint(1n, 1n), RangeError, "is empty"],
  [() => Uniform.float(1, 1), RangeError, "is empty"],
  [() => Uniform.float(0, NaN), RangeError, "A bound must be finite, not NaN."],
  [() => Uniform.float(0, 1e39, { bits: 32 }), RangeError, "A bound must be finite"],
  [() => Uniform.float(-1e308, 1e308), RangeError, "The width of a range must be finite"],
  [() => Uniform.char("\ud800", "\ue000"), RangeError, "is empty"],
  [() => Uniform.char("ab", "c"), TypeError, "must be one code point"],
  [() => Uniform.duration(Duration.MAX, Duration.MAX), RangeError, "is empty"],
  [
    () => Uniform.lanes(Uint8Array.of(0, 5), Uint8Array.of(9, 5)),
    RangeError,
    "The range from 5 to 5 is empty.",
  ],
  [() => Uniform.lanes(Uint8Array.of(0), Uint8Array.of(1, 2)), RangeError, "of one length"],
  [() => Uniform.int(0, 5, { inclusive: "yes" } as never), TypeError, "`inclusive` must be true or false"],
  [() => Uniform.int(0, 5).sample(Math.random as never), TypeError, "such as `createRandom(seed)`"],
  [() => Uniform.char("a", "z").sampleString(createRandom(1), 1e9), RangeError, "at most 1000000"],
  [
    () => randomRange(createRandom(1), 0, 5, { inclusve: true } as never),
    TypeError,
    "`inclusve` is no option",
  ],
  [() => Uniform.fromJSON('{"kind":"Uint8Array","low":[0],"high":[300]}'), TypeError, "what `toJSON` gave"],
  [() => Uniform.fromJSON('{"kind":"Function","low":[],"high":[]}'), TypeError, "what `toJSON` gave"],
])("%s is refused", (make, kind, message) => {
  expect(make).toThrow(kind);
  expect(make).toThrow(message);
});
