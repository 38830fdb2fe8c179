import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  any,
  anyWith,
  array,
  check,
  draw,
  Duration,
  float,
  Index,
  integer,
  just,
  matching,
  object,
  oneOf,
  recursive,
  tuple,
  Uniform,
  type AnyString,
  type Calls,
  type char,
  type Email,
  type Even,
  type f32,
  type f64,
  type i8,
  type i32,
  type i64,
  type Int,
  type Json,
  type Matching,
  type MultipleOf,
  type NonEmpty,
  type NonZero,
  type Odd,
  type Positive,
  type Size,
  type Sorted,
  type Strategy,
  type u8,
  type u128,
  type Unique,
  type usize,
  type Uuid,
} from "arbitype";
import { fromFastCheck } from "arbitype/fast-check";
import { remake, Source } from "../../../runtime/choices/source.js";
import { FRESH, type Span } from "../../../runtime/choices/span.js";
import { rootOf } from "../../../runtime/strategies/basic/product.js";
import { Fields } from "../../../runtime/search/fields.js";
import { Parent } from "../../../runtime/search/mutators/mutator.js";
import { mutate } from "../../../runtime/search/mutators/table.js";
import { decode, encode } from "../../../runtime/regressions/codec.js";
import { print } from "../../../runtime/values/print.js";
import { compare, measure } from "../../../runtime/shrink/order.js";
import { shrink } from "../../../runtime/shrink/passes.js";
import { Shrinker } from "../../../runtime/shrink/shrinker.js";
import { checkStrategy, type BaseStrategy } from "../../../runtime/choices/strategy.js";
import { Fitting } from "../../../runtime/choices/fitting.js";
import { PRESETS } from "../../../runtime/propose/profile.js";
import { Recorder } from "../../../runtime/choices/recorder.js";
import { hashText } from "../../../runtime/propose/random.js";

// @derive Arbitrary
class Interval {
  constructor(
    readonly from: u8,
    readonly to: u8,
  ) {
    if (from > to) throw new RangeError("backwards");
  }
}
type Tree = { kind: "leaf"; value: i8 } | { kind: "node"; left: Tree; right: Tree };
type Nested = number | Nested[];
interface Counter {
  add(amount: u8): void;
  reset(): void;
}

type Row = [name: string, strategy: Strategy<unknown>, holds: (value: never) => boolean];
const row = <T>(name: string, strategy: Strategy<T>, holds: (value: T) => boolean): Row => [
  name,
  strategy,
  holds,
];
const whole = (min: number, max: number) => (n: number) =>
  Number.isInteger(n) && n >= min && n <= max && !Object.is(n, -0);
const isByte = whole(0, 255);
const isText = (text: string) => text.isWellFormed() && !/\p{Cc}/u.test(text);
const isTree = (tree: Tree): boolean =>
  tree.kind === "leaf" ? whole(-128, 127)(tree.value) : isTree(tree.left) && isTree(tree.right);
const isNested = (value: Nested): boolean => (Array.isArray(value) ? value.every(isNested) : isByte(value));
const sized = (min: number, max: number, { length }: { length: number }) => length >= min && length <= max;
const distinct = (items: unknown[]) => new Set(items).size === items.length;

const ROWS: Row[] = [
  row("u8", any<u8>(), isByte),
  row("Int<-5, 1000>", any<Int<-5, 1000>>(), whole(-5, 1000)),
  row("Even<number>", any<Even<number>>(), (n) => Number.isSafeInteger(n) && n % 2 === 0),
  row("Odd<i64>", any<Odd<i64>>(), (n) => BigInt.asIntN(64, n) === n && n % 2n !== 0n),
  row("NonZero<u128>", any<NonZero<u128>>(), (n) => n > 0n && n < 2n ** 128n),
  row("MultipleOf<number, 0.01>", any<MultipleOf<number, 0.01>>(), (n) => Number(n.toFixed(2)) === n),
  row("number", any<number>(), Number.isFinite),
  row("Positive<number>", any<Positive<number>>(), (n) => n > 0 && n < Infinity),
  row("f32", any<f32>(), (n) => Object.is(Math.fround(n), n)),
  row("f64", any<f64>(), (n) => typeof n === "number"),
  row("string", any<string>(), isText),
  row("AnyString", any<Size<AnyString, 2, 5>>(), (text) => sized(2, 5, text)),
  row("Size<string, 3>", any<Size<string, 3>>(), (text) => isText(text) && text.length === 3),
  row("char", any<char>(), (text) => [...text].length === 1 && text.isWellFormed()),
  row("Matching", any<Matching<"[a-f]{2,}-\\d+">>(), (text) => /^[a-f]{2,}-\d+$/.test(text)),
  row("Email", any<Email>(), (text) => /^[^@\s]+@[^@\s]+\.[a-z]+$/.test(text)),
  row("Uuid", any<Uuid>(), (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text)),
  row("a template literal", any<`${u8}px`>(), (text) => /^\d+px$/.test(text)),
  row("Json", any<Json>(), (json) => print(JSON.parse(JSON.stringify(json))) === print(json)),
  row("NonEmpty<u8[]>", any<NonEmpty<u8[]>>(), (items) => items.length > 0 && items.every(isByte)),
  row(
    "Unique<Size<u8[], 3, 9>>",
    any<Unique<Size<u8[], 3, 9>>>(),
    (items) => sized(3, 9, items) && distinct(items),
  ),
  row("Sorted<i8[]>", any<Sorted<i8[]>>(), (items) =>
    items.every((item, at) => at === 0 || items[at - 1] <= item),
  ),
  row(
    "a tuple with a rest",
    any<[boolean, ...u8[], string]>(),
    (items) => typeof items[0] === "boolean" && typeof items.at(-1) === "string",
  ),
  row(
    "optional fields",
    any<{ a?: u8; b: string | null }>(),
    ({ a = 0, b }) => isByte(a) && (b === null || isText(b)),
  ),
  row(
    "a record",
    any<Record<string, u8>>(),
    (record) => Object.getPrototypeOf(record) === Object.prototype && Object.values(record).every(isByte),
  ),
  row("a record with number keys", any<Record<number, boolean>>(), (record) =>
    Object.keys(record).every((key) => String(Number(key)) === key),
  ),
  row("a recursive union", any<Tree>(), isTree),
  row("Map", any<Map<f64, u8>>(), (map) => [...map.values()].every(isByte)),
  row("Set", any<Size<Set<u8>, 2, 4>>(), (set) => sized(2, 4, [...set])),
  // Each kind may be proposed from an earlier value of another kind.
  row(
    "every kind of number side by side",
    any<[f64, u8, f32, i32, Date, Even<i8>, i64, string, usize][]>(),
    (rows) =>
      rows.every(
        ([, a, b, c, , d, , , e]) =>
          isByte(a) &&
          Object.is(Math.fround(b), b) &&
          Object.is(c | 0, c) &&
          d % 2 === 0 &&
          Number.isSafeInteger(e),
      ),
  ),
  row("Date", any<Date>(), (date) => !Number.isNaN(date.getTime())),
  row("Float32Array", any<Float32Array>(), (lanes) => lanes instanceof Float32Array),
  row("BigUint64Array", any<BigUint64Array>(), (lanes) => lanes instanceof BigUint64Array),
  row("DataView", any<DataView>(), (view) => view instanceof DataView),
  row("RegExp", any<RegExp>(), (regex) => regex instanceof RegExp),
  row("URL", any<URL>(), (url) => url.protocol.startsWith("http")),
  row(
    "Duration",
    any<Duration>(),
    ({ secs, nanos }) => secs >= 0n && secs < 2n ** 64n && whole(0, 999_999_999)(nanos),
  ),
  row("Index", any<Index>(), (index) => index instanceof Index),
  row("a class", any<Interval>(), (span) => span instanceof Interval && span.from <= span.to),
  row("Calls", any<Calls<Counter>>(), (calls) =>
    calls.every(({ method, args }) => args.length === (method === "add" ? 1 : 0)),
  ),
  row(
    "anyWith",
    anyWith<i8[]>({ size: { min: 1, max: 3 }, item: { min: 7 } }),
    (items) => sized(1, 3, items) && items.every(whole(7, 127)),
  ),
  row("just", just({ fixed: true }), ({ fixed }) => fixed),
  row("integer of bigints", integer(-3n, 10n ** 30n), (n) => n >= -3n && n <= 10n ** 30n),
  row("float", float(0.25, 0.75), (n) => n >= 0.25 && n <= 0.75),
  row("matching with a backreference", matching(/(\w{1,3})=\1/), (text) => /^(\w{1,3})=\1$/.test(text)),
  row("oneOf two maps", oneOf(integer(0, 99).map(String), [3, integer(0, 99).map((n) => `#${n}`)]), (text) =>
    /^#?\d\d?$/.test(text),
  ),
  row(
    "tuple and object",
    tuple(integer(0, 255), object({ on: oneOf(just(1), just(2)) })),
    ([n, { on }]) => isByte(n) && on <= 2,
  ),
  row(
    "a unique array",
    array(integer(0, 5), { size: { min: 4 }, unique: true }),
    (items) => sized(4, 6, items) && distinct(items),
  ),
  row(
    "filter",
    integer(0, 1000).filter((n) => n % 3 === 1),
    (n) => n % 3 === 1,
  ),
  row(
    "flatMap",
    integer(1, 6).flatMap((n) => array(just(n), { size: n })),
    (items) => items[0] === items.length,
  ),
  row(
    "recursive",
    recursive<Nested>(integer(0, 255), (self) => array(self)),
    isNested,
  ),
  row("Uniform.int", Uniform.int(-9, 2 ** 40), whole(-9, 2 ** 40 - 1)),
  row(
    "Uniform.float",
    Uniform.float(-1, 0.1, { bits: 32 }),
    (n) => n >= -1 && n < 0.1 && Math.fround(n) === n,
  ),
  row("Uniform.char", Uniform.char("\ud7fe", "\ue002"), (text) => "\ud7fe\ud7ff\ue000\ue001".includes(text)),
  row(
    "Uniform.duration",
    Uniform.duration(new Duration(1), new Duration(3)),
    ({ secs }) => secs === 1n || secs === 2n,
  ),
  row(
    "Uniform.lanes",
    Uniform.lanes(Int16Array.of(-5, 100), Int16Array.of(5, 200)),
    ([a, b]) => whole(-5, 4)(a) && whole(100, 199)(b),
  ),
  row("fromFastCheck", fromFastCheck(fc.array(fc.nat(255))), (items) => items.every(isByte)),
];

const CASES = 64;

/** Makes case `index` at each edge bias in turn. A rejected one gives nothing. */
function make(strategy: BaseStrategy<unknown>, index: number): { value: unknown; span: Span }[] {
  const source = Source.fresh(7, index, (index % 3) / 2);
  return unlessRejected(() => [{ value: strategy.generate(source), span: source.tree.latest() }]) ?? [];
}

function unlessRejected<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    return undefined;
  }
}

function cases(strategy: BaseStrategy<unknown>, count: number) {
  return Array.from({ length: count }, (_, index) => make(strategy, index)).flat();
}

/** This leads the shrinker through all its passes. */
const failsOneInThree = (value: unknown) => hashText(print(value)) % 3 === 0;

/** The values that are offered while `span` shrinks, each checked to be simpler than the best so far. */
function offersFrom(
  strategy: BaseStrategy<unknown>,
  span: Span,
  limit: number,
  fails = failsOneInThree,
): unknown[] {
  const prepare = (plans: Parameters<typeof Source.following>[0]) => {
    const source = Source.following(plans);
    return unlessRejected(() => {
      const value = strategy.generate(source);
      return { value, span: rootOf(source.tree.roots), rejected: false, late: false };
    });
  };
  const offered: unknown[] = [];
  const shrinker = new Shrinker(prepare([span]) as NonNullable<ReturnType<typeof prepare>>, prepare);
  const shrinking = shrink(shrinker);
  for (let step = shrinking.next(); !step.done && offered.length < limit;) {
    const offer = step.value as ReturnType<typeof prepare>;
    if (offer) {
      expect(compare(measure(offer.span), measure(shrinker.best.span))).toBeLessThan(0);
      offered.push(offer.value);
    }
    step = shrinking.next(offer !== undefined && fails(offer.value));
  }
  return offered;
}

describe.each(ROWS)("%s", (_, given, holds) => {
  const strategy = checkStrategy(given, "The strategy");
  const strays = (values: unknown[]) => values.filter((value) => !holds(value as never));

  test("gives the same values for the same seed, all in its domain", () => {
    const values = strategy.sample(128, { seed: 3 });
    expect(strays(values)).toEqual([]);
    expect(print(strategy.sample(128, { seed: 3 }))).toBe(print(values));
  });

  test("stays in its domain under every mutation", () => {
    const edited = cases(strategy, CASES).flatMap(({ span }, index) => {
      const parent = new Parent(rootOf([span]), new Fields());
      const root = mutate({ source: Source.fresh(1, index, 0), parent, donor: parent }, 3);
      return unlessRejected(() => [remake(strategy, root.children[0]).value]) ?? [];
    });
    expect(strays(edited)).toEqual([]);
  });

  test("comes back unchanged from its choices, and from its stored text", () => {
    for (const { value, span } of cases(strategy, CASES + 32)) {
      const fitting = new Fitting();
      const plan = strategy.fit(decode(encode(strategy.stored(span as Span))), fitting);
      expect([
        print(remake(strategy, span).value),
        print(remake(strategy, plan).value),
        fitting.changes,
      ]).toEqual([print(value), print(value), 0]);
    }
  });

  test("shrinks only downward, and only within its domain", () => {
    const offered = cases(strategy, 9)
      .slice(-4)
      .flatMap(({ span }) => offersFrom(strategy, span, 80));
    expect(strays(offered)).toEqual([]);
  });

  test("shrinks from each of its edges without an error, when only that edge fails", () => {
    const edges = new Map(
      Array.from({ length: 60 }, (_, index) => make(strategy, 3 * index + 2))
        .flat()
        .map((edge) => [print(edge.value), edge.span]),
    );
    expect(
      strays([...edges.values()].flatMap((span) => offersFrom(strategy, span, 25, () => false))),
    ).toEqual([]);
  });

  test("makes the same value whether or not its choices are recorded", () => {
    for (const [index, preset] of PRESETS.entries()) {
      const unrecorded = new Source(undefined).restart(7, index, preset, 0.25);
      const recorded = new Source(new Recorder(FRESH)).restart(7, index, preset, 0.25);
      const [first, second] = [unrecorded, recorded].map((source) =>
        print(unlessRejected(() => strategy.generate(source))),
      );
      expect(first).toBe(second);
    }
  });

  test("reports a counterexample in its domain", () => {
    const { counterexample } = check((_value = draw(given)) => false);
    expect(counterexample).toHaveLength(1);
    expect(strays(counterexample as unknown[])).toEqual([]);
  });
});
