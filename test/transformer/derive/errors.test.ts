import { expect, test } from "vitest";
import { Subjects } from "../subjects.js";

const LOOSEN = "Change its wrappers or tags so that some value fits.";
const IMPORT =
  "Check its name, its type arguments and its import, and that tsconfig.json covers the file that declares it. A type from JavaScript needs `allowJs`.";
const CYCLE = "it has no finite value, since each one must contain another";
const WAY_OUT = "Give it a way out: make a field optional or nullable, or use an array that may be empty.";

const REFUSED: [source: string, path: string, reason: string, wayOut: string][] = [
  [
    "class Socket {} type T = { peers: Map<string, { link: Socket }[]> };",
    "value.peers.values()[].link",
    "`Socket` is a class",
    "Mark it or a factory for it with `// @derive Arbitrary`, or give it a strategy with `register<Socket>(...)`. To use its constructor as it is, write `register<Socket>(fromClass(Socket))`.",
  ],
  [
    "type T = { 'a-b': [1, AggregateError] };",
    'value["a-b"][1]',
    "`AggregateError` is a class",
    "Mark a function or static method that returns it with `// @derive Arbitrary`, or give it a strategy with `register<AggregateError>(...)`.",
  ],
  [
    "class Safe { private pin = 1 } interface T extends Safe {}",
    "value",
    "`T` has the private member `pin` of a class",
    "Mark that class with `// @derive Arbitrary`, or give this type a strategy with `register`.",
  ],
  [
    "type T = { make: new () => object };",
    "value.make",
    "`new () => object` is a constructor",
    "Give it a strategy with `register`, such as `just(TheClass)`, or leave the member out with `Omit`.",
  ],
  [
    "type T = { load<X>(): X };",
    "value.load()",
    "`X` is up to whoever calls the function",
    "Give the type that holds the function a strategy with `register`, or leave the member out with `Omit`.",
  ],
  [
    "interface T { (x: 1): string; (x: 2): number }",
    "value",
    "no one result suits every overload of `T`",
    "Give the type that holds it a strategy with `register`, or leave the member out with `Omit`.",
  ],
  [
    "declare const key: unique symbol; type T = [typeof key];",
    "value[0]",
    "the symbol `key` is only declared, so it has no value",
    "Define and export it, or `register` a strategy for the type that holds it.",
  ],
  [
    "type T = { a: string & number };",
    "value.a",
    "its type is `never`, which has no value",
    "Make it optional, or fix the intersection, wrapper or condition that leaves nothing.",
  ],
  ["type T = NonEmpty<{ x: T }[]>;", "value[].x", CYCLE, WAY_OUT],
  ["interface T { next: Promise<T> }", "value.next[]", CYCLE, WAY_OUT],
  ["type T = { a: Missing[] };", "value.a[]", "`Missing` cannot be resolved", IMPORT],
  ["type T = { a: 1 } & Partial<Missing>;", "value", "`Missing` cannot be resolved", IMPORT],
  ["interface T extends Missing { a: 1 }", "value", "`Missing` cannot be resolved", IMPORT],
  ["type T = T & T;", "value", "`T` cannot be resolved", IMPORT],
  ["type T = Even<Odd<number>>;", "value", "no multiple of 2 is odd", LOOSEN],
  ["type T = Negative<u8>;", "value", "no integer fits its bounds", LOOSEN],
  ["type T = Size<u8[], 1000001>;", "value", "a `size` must be at most 1000000, not 1000001", LOOSEN],
  [
    "type T = Positive<-1 | 0>;",
    "value",
    "no arm of `T` is left",
    "Remove a `@skip`, or loosen its wrappers or tags.",
  ],
  [
    "type T = Unique<Size<boolean[], 3>>;",
    "value",
    "it needs 3 distinct members, and only 2 exist",
    "Lower its least size, or widen its members' type.",
  ],
  [
    "type T = Matching<string>;",
    "value",
    "a wrapper's argument `string` is not a literal",
    'Write it as one literal, such as `10` or `"[a-z]+"`.',
  ],
  [
    "type T = NonEmpty<Date>;",
    "value",
    "the wrapper's rule `minSize` does not fit the type `Date`",
    "Remove it, or put it on the type that it is meant for.",
  ],
  [
    "type T = Uppercase<Uuid>;",
    "value",
    "`Uuid` cannot be written inside a template literal or change its case",
    'Use `Matching<"...">` for the whole string, or `register` a strategy for it.',
  ],
  [
    "type P<X> = [X, X]; type Q<X> = P<P<P<P<X>>>>; type T = { a?: Q<Q<Q<Q<Q<Q<1>>>>>> };",
    "value.a",
    "its smallest value has over 2000000 parts",
    "Make some of its fields optional, or lower its least sizes.",
  ],
];

const ENDLESS = [
  "type N<X> = X | N<[X]>[]; type T = N<1>;",
  "type N<X> = Partial<{ a: N<X[]>; v: X }>; type T = N<1>;",
  "type N<X> = { v: X; next?: N<X[]> }; type T = N<1>;",
  "interface N<X> { a?: N<[X, X]>; b?: N<{ x: X }>; c?: N<Set<X>>; v: X } type T = N<1>;",
  "type N<X> = { v: X } | { n: N<X | [X]> }; type T = N<1>;",
  "type N<X> = () => N<X[]>; type T = N<1>;",
  "type N<X> = { [K in keyof X]?: N<{ a: X; b: X }> }; type T = N<{ a: 1 }>;",
  "type N<S extends string> = { n?: N<`${S}${S}`> }; type T = N<'a'>;",
  "type N<S extends string> = { s: S; n?: N<`${S}${'a' | 'b'}`> }; type T = N<'a'>;",
  "type N<S extends unknown[]> = { s: S; n?: N<[...S, ...S]> }; type T = N<[1]>;",
];

const chainOf = (length: number): string =>
  Array.from({ length }, (_, at) => `interface L${at} { n: L${at + 1} }`).join(" ") +
  ` type L${length} = 1; type T = L0;`;
const countdown = (levels: number): string =>
  `type D<N extends 1[]> = N["length"] extends ${levels} ? null : { n: D<[...N, 1]> }; type T = D<[]>;`;

const subjects = new Subjects([
  ...REFUSED.map(([source]) => source),
  ...ENDLESS,
  chainOf(1000),
  chainOf(1002),
  countdown(100),
]);

test.each(REFUSED)("%s is refused at %s", (source, path, reason, wayOut) => {
  expect(subjects.errors(source)).toEqual([`Cannot derive \`${path}\`: ${reason}.\n  ${wayOut}`]);
});

test.each(ENDLESS)("%s is refused as endless", (source) => {
  expect(subjects.errors(source).map((error) => error.replace(/`value.*?`/, "..."))).toEqual([
    "Cannot derive ...: `N` expands for ever, with new type arguments at each level.\n  Make it refer to itself with the same arguments, or give it a strategy with `register`.",
  ]);
});

test.each([
  ["levels", 1000, chainOf(1000)],
  ["instances of one generic type", 100, countdown(100)],
])("a type may nest as many %s as the limit of %i", (_, levels, source) => {
  expect(JSON.stringify(subjects.minimum(source)).match(/\{/g)).toHaveLength(levels);
});

test("a type that nests past the limit is refused", () => {
  expect(subjects.errors(chainOf(1002))[0]).toContain(
    "`value.n.n.n.n.n(...).n.n.n.n`: the type nests over 1000 levels deep",
  );
});
