import { expect, test } from "vitest";
import { Subjects } from "../subjects.js";

const field = (tags: string, type: string): string => `interface T { /** ${tags} */ a: ${type} }`;
const values = (source: string): Set<unknown> =>
  new Set(subjects.samples<{ a: unknown }>(source, 60).map(({ a }) => a));

const FIELDS: [tags: string, type: string, values: unknown[]][] = [
  ["@minimum 1 @maximum 3 @multipleOf 1", "number", [1, 2, 3]],
  ["@exclusiveMinimum -1 @exclusiveMaximum 1 @multipleOf 0.5", "number", [-0.5, 0, 0.5]],
  ["@minimum 0xfe the least byte", "u8", [254, 255]],
  ["@format int32 @minimum 2_147_483_646", "number", [2147483646, 2147483647]],
  ["@maximum 1", "u64 | null", [null, 0n, 1n]],
  ["@pattern ^a+$ @minLength 2 @maxLength 3", "string", ["aa", "aaa"]],
  ["@pattern ^a @b$", "string", ["a @b"]],
  ["@minLength 2", '"a" | "bb" | 5', ["bb", 5]],
  [
    "@minItems 2 @uniqueItems",
    "boolean[]",
    [
      [false, true],
      [true, false],
    ],
  ],
  ["@maxItems 0", "Set<u8>", [new Set()]],
  ["@maxProperties 0", "Record<string, u8>", [{}]],
  ["@min 1 @maximum 1", "u8", [0, 1]],
  ["@const 5", "bigint", [5n]],
  ['@const "x"', "string | number", ["x"]],
  ["@const true", "boolean", [true]],
  ["Mail bob@minimum.com, or see `@minimum`. @default 3 @format", "1", [1]],
];

/** Ways for the tag of `Count` to reach a value. Each type holds numbers and nothing else. */
const ROUTES = [
  ...["Count[]", "readonly [Count, ...Count[]]", "Readonly<[Count]>", "NonEmpty<Count[]>", "Count[][number]"],
  ...[
    "Record<'a', Count>",
    "Partial<Record<string, Count>>",
    "NonNullable<Count | null>",
    "Exclude<Count | null, null>",
  ],
  ...[
    "Box<Count>",
    "Box",
    "Readonly<Box<Count>>",
    "Omit<Box<Count>, 'x'>",
    "{} & Box<Count>",
    "Box<Count>['v']",
  ],
  ...[
    "{ a?: Readonly<Box<Count>> }",
    "Readonly<Box<Count>> | null",
    "Boxes",
    "{ a: u8 /** @maximum 2 */; }",
    "Parameters<(/** @maximum 2 */ a: u8) => void>",
    "Counts",
    "typeof count",
    "Box</** @maximum 2 */ u8>",
    "{ /** @maximum 2 */ [K in 'a']: u8 }",
  ],
  ...["{ a: /** @maximum 2 */ u8 }", "[/** @maximum 2 */ a: u8]", "{ a: u8; // @maximum 2\n}", "Level"],
].map(
  (type) =>
    `/** @maximum 2 */ type Count = u8; interface Box<X = Count> { v: X } interface Boxes extends Box<Count[]> {} ` +
    `interface Counts extends Array<Count> {} declare const count: Count; /** @maximum 2 */ enum Level { A, B, C, D }\ntype T = ${type};`,
);

const ARMS: [string, unknown[]][] = [
  ['type T = "a" | /** @skip */ "b" | "c";', ["a", "c"]],
  ['type T =\n  | "a" // @skip\n  | "b"\n  /** @weight 0 */\n  | "c";', ["b"]],
  ["enum T { A, /** @skip */ B, C }", [0, 2]],
  ["class Socket {} type T = /** @skip */ Socket | 1;", [1]],
  ["/** @skip */ interface A { a: 1 } type T = A | 1;", [1]],
  ["/** @maximum 0 */ type Low = u8; /** @minimum 255 */ type High = u8; type T = Low | High;", [0, 255]],
  ["/** @pattern ^k[01]$ */ type Key = string; type T = `x${Key}`;", ["xk0", "xk1"]],
  ['import type { Foreign } from "foreign"; type T = Foreign["a"];', [1, 2]],
];

const WEIGHTED =
  'type T = [/** @weight 9 */ "a" | "b", Side, u8]; enum Side { Left, /** @weight 3 */ Right }';
const SEPARATE = "/** @maximum 0 */ type Zero = u8; interface Box<X> { v: X } type T = [Box<Zero>, Box<u8>];";
const KEYED = "/** @pattern ^k[01]$ */ type Key = string; type T = Record<Key, 1>;";
const FORMAT = field("@format uuid", "string");

const MISFIT = "\n  Remove it, or put it on the type that it is meant for.";
const EMPTY = "\n  Change its wrappers or tags so that some value fits.";
const ERRORS: [tags: string, type: string, message: string][] = [
  [
    "@minimum abc",
    "number",
    "`@minimum abc` is malformed.\n  `@minimum` takes a number, or for a date an ISO string.",
  ],
  [
    "@maximum",
    "number",
    "`@maximum` is malformed.\n  `@maximum` takes a number, or for a date an ISO string.",
  ],
  ["@multipleOf 0", "number", "`@multipleOf 0` is malformed.\n  `@multipleOf` takes a number above 0."],
  ["@minItems 1.5", "1[]", "`@minItems 1.5` is malformed.\n  `@minItems` takes a whole number of 0 or more."],
  ["@minimun 1", "number", "`@minimun` is no tag.\n  Did you mean `@minimum`?"],
  ["@min 1 @max 5", "number", "`@min` is no tag.\n  Did you mean `@minimum`, `@minLength` or `@minItems`?"],
  ["@maxlength 1", "string", "`@maxlength` is no tag.\n  Did you mean `@maxLength`?"],
  ["@minimum 1", "string", "Cannot derive `value.a`: `@minimum` does not fit the type `string`." + MISFIT],
  ["@minLength 1", "1 | 2", "Cannot derive `value.a`: `@minLength` does not fit the type `1 | 2`." + MISFIT],
  [
    "@format email",
    "string[]",
    "Cannot derive `value.a`: `@format` does not fit the type `string[]`." + MISFIT,
  ],
  [
    "@minLength 5 @maxLength 2",
    "string",
    "Cannot derive `value.a`: no size is at least 5 and at most 2." + EMPTY,
  ],
  [
    "@pattern (",
    "string",
    "Cannot derive `value.a`: invalid regular expression: /(/: Unterminated group." + EMPTY,
  ],
  [
    "@const 500",
    "u8",
    "Cannot derive `value.a`: `@const 500` is no value of `u8`.\n  Change the tag or the type.",
  ],
  [
    "@skip",
    "u8",
    "Cannot derive `value.a`: `@skip` is for an arm of a union or a member of an enum.\n  Move it there, or remove it.",
  ],
];

const subjects = new Subjects(
  [
    ...[...FIELDS, ...ERRORS].map(([tags, type]) => field(tags, type)),
    ...ROUTES,
    ...ARMS.map(([source]) => source),
    WEIGHTED,
    SEPARATE,
    KEYED,
    FORMAT,
  ],
  {},
  {
    "node_modules/foreign/index.d.ts":
      "// @derive Arbitary\nexport interface Foreign { /** @minimum low @maxLenght 1 @format odd @minItems 2 @minimum 9 */ a: 1 | 2 }",
  },
);

test.each(FIELDS)("%s narrows %s", (tags, type, expected) => {
  expect([...values(field(tags, type))]).toEqual(expect.arrayContaining(expected));
  expect(expected).toEqual(expect.arrayContaining([...values(field(tags, type))]));
});

test("@format gives strings of that format", () => {
  expect(
    [...values(FORMAT)].filter((text) => !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text as string)),
  ).toEqual([]);
});

test.each(ROUTES.map((source) => [source.slice(source.indexOf("\n") + 1), source]))(
  "a tag holds in %s",
  (_, source) => {
    const numbersIn = (value: unknown): unknown[] =>
      typeof value === "object" && value ? Object.values(value).flatMap(numbersIn) : [value ?? 0];
    expect(new Set(subjects.samples(source, 30).flatMap(numbersIn))).toEqual(new Set([0, 1, 2]));
  },
);

test("a tag on one use of a generic type leaves the others alone", () => {
  const pairs = subjects.samples<{ v: number }[]>(SEPARATE, 256);
  expect([0, 1].map((at) => Math.max(...pairs.map((pair) => pair[at].v)))).toEqual([0, 255]);
});

test("a tag holds for a record's keys", () => {
  expect(new Set(subjects.samples<object>(KEYED, 30).flatMap(Object.keys))).toEqual(new Set(["k0", "k1"]));
});

test.each(ARMS)("%s has the arms that its tags leave", (source, expected) => {
  expect(new Set(subjects.samples(source, 40))).toEqual(new Set(expected));
});

test("@weight sets the shares of arms and of enum members", () => {
  const rows = subjects.samples<unknown[]>(WEIGHTED, 1000);
  expect(rows.filter(([letter]) => letter === "a").length / 1000).toBeCloseTo(0.9, 1);
  expect(rows.filter(([, side]) => side === 1).length / 1000).toBeCloseTo(0.75, 1);
});

test.each(ERRORS)("%s on %s is an error at the tag", (tags, type, message) => {
  expect(subjects.errors(field(tags, type))).toEqual([`1:19 ${message}`]);
});
