import { describe, expect, test } from "vitest";
import { Subjects } from "../subjects.js";
import { AWKWARD } from "./awkward-sources.js";

// `any`, because each test reads the fields of a type that is declared only in text.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Value = any;
type Id = keyof typeof AWKWARD;

const subjects = new Subjects(Object.values(AWKWARD), { exactOptionalPropertyTypes: true });
const samples = (id: Id, cases?: number): Value[] => subjects.samples(AWKWARD[id], cases);
const seen = (id: Id, read: (value: Value) => unknown): Set<unknown> => new Set(samples(id).flatMap(read));
const kindOf = (value: unknown): string => (Array.isArray(value) ? "array" : typeof value);

function sizeOf(value: unknown): number {
  return Object(value) === value
    ? Object.values(value as object).reduce((sum, part) => sum + sizeOf(part), 1)
    : 1;
}

describe("recursion", () => {
  test("through an array gives leaves and deep trees", () => {
    const depth = (folder: Value): number => 1 + Math.max(0, ...folder.subfolders.map(depth));
    expect(seen("recursive-array-field", (folder) => Math.min(4, depth(folder)))).toEqual(
      new Set([1, 2, 3, 4]),
    );
  });

  test("through a union gives every kind, at the root and inside a row", () => {
    const kinds = new Set(["gap", "frame", "row"]);
    expect(seen("recursive-union-through-array", ({ kind }) => kind)).toEqual(kinds);
    expect(
      seen("recursive-union-through-array", ({ cells = [] }) => cells.map((cell: Value) => cell.kind)),
    ).toEqual(kinds);
  });

  test("through arrays and records gives every arm inside both", () => {
    const pairs = seen("recursive-json-value", (value) =>
      typeof value === "object"
        ? Object.values(value).map((part) => `${kindOf(part)} in ${kindOf(value)}`)
        : kindOf(value),
    );
    const kinds = ["boolean", "number", "array", "object"];
    expect(pairs).toEqual(
      new Set(["boolean", "number", ...kinds.flatMap((kind) => [`${kind} in array`, `${kind} in object`])]),
    );
  });

  test("through four branches stays bounded, and nests through each", () => {
    const ways = ["north", "east", "south", "west"];
    expect(Math.max(...samples("recursive-nullable-branches", 1000).map(sizeOf))).toBeLessThan(20_000);
    expect(seen("recursive-nullable-branches", (fork) => ways.filter((way) => fork[way]?.[way]))).toEqual(
      new Set(ways),
    );
  });
});

test.each<[Id, string]>([
  [
    "recursive-without-exit",
    "Cannot derive `value.following`: it has no finite value, since each one must contain another.\n  Give it a way out: make a field optional or nullable, or use an array that may be empty.",
  ],
  [
    "enum-in-ambient-namespace",
    "Cannot derive `value.tray`: the value of `Tray.Upper` is unknown, since its enum is only declared.\n  Give the member an initializer, or `register` a strategy for the enum.",
  ],
  [
    "contradictory-bounds",
    "3:6 Cannot derive `value.batch`: no integer fits its bounds.\n  Change its wrappers or tags so that some value fits.",
  ],
])("%s is refused", (id, message) => {
  expect(subjects.errors(AWKWARD[id])).toEqual([message]);
});

const fewOrMany = (count: number): number => Math.min(count, 2);
const fieldState = (value: Value, key: string): string =>
  `${key} ${key in value ? typeof value[key] : "absent"}`;

test.each<[Id, (value: Value) => unknown, unknown[]]>([
  ["enum-computed-members", ({ access }) => access, [4, 8, 12, 13]],
  ["enum-runtime-member", ({ width }) => width, [2, 5]],
  ["enum-negative-member", Object.values, [-15, 0, 15, -0.5, 0.5, -7n, 7n]],
  [
    "map-and-set-fields",
    (value) =>
      Object.entries<Value>(value).map(
        ([key, part]) => `${key} ${part.constructor.name} ${fewOrMany(part.size)}`,
      ),
    ["stock Map", "flags Set", "seen Map"].flatMap((field) => [0, 1, 2].map((size) => `${field} ${size}`)),
  ],
  [
    "readonly-mapped",
    ({ title, pages, span }) => [kindOf(title), kindOf(pages), span.map(kindOf).join()],
    ["string", "array", "number,number"],
  ],
  [
    "intersection-deep-merge",
    ({ box }) => [box.dims.width, box.dims.height, box.sealed].map(kindOf).join(),
    ["number,number,boolean"],
  ],
  [
    "same-name-two-scopes",
    ({ shop, depot }) => [depot.code, shop.code, shop.code.code].map(kindOf).join(),
    ["number,object,number"],
  ],
  ["template-union-product", (text) => text.replace(/-\d{3}$/, ""), ["N", "E", "S", "W"]],
  [
    "template-number-hole",
    ({ offset, serial, path, shout }) => [
      Number.isFinite(Number(/^(.+)rem$/.exec(offset)?.[1])),
      /^sn-?\d+$/.test(serial),
      /^\/.*\/edit$/s.test(path),
      shout === shout.toUpperCase(),
    ],
    [true],
  ],
  [
    "mapped-conditional-keys",
    (value) =>
      Object.keys(value)
        .map((key) => fieldState(value, key))
        .join(),
    ["peakAmps number,peakVolts number"],
  ],
  ["mapped-over-never", (value) => JSON.stringify(Object.entries(value)), ['[["rest",{}],["none",[]]]']],
  [
    "tuple-with-rest",
    ({ tail, middle, pair }) => [
      `tail ${fewOrMany(tail.length - 1)}`,
      `middle ${fewOrMany(middle.length - 2)} ${kindOf(middle.at(-1))}`,
      pair.length,
    ],
    ["tail 0", "tail 1", "tail 2", "middle 0 boolean", "middle 1 boolean", "middle 2 boolean", 2],
  ],
  [
    "index-signature-known-keys",
    ({ total, unit, ...extra }) => [kindOf(total), unit, fewOrMany(Object.keys(extra).length)],
    ["number", "kg", undefined, 0, 1, 2],
  ],
  [
    "exact-optional",
    (value) => ["nickname", "note", "score"].map((key) => fieldState(value, key)),
    [
      "nickname absent",
      "nickname string",
      "note absent",
      "note string",
      "note undefined",
      "score number",
      "score undefined",
    ],
  ],
  ["branded-primitives", ({ length, sku }) => `${typeof length} ${typeof sku}`, ["number string"]],
  [
    "multiple-of-fraction",
    ({ plate }) => [Number.isInteger(plate / 2.5), Math.abs(plate % 5)],
    [true, 0, 2.5],
  ],
  ["narrow-float-range", ({ opacity }) => Math.ceil(opacity * 10), [0, 1, 2, 3]],
  ["bigint-range", ({ ledger }) => ledger - 9007199254740990n, [3n, 4n, 5n, 6n, 7n, 8n, 9n]],
  ["pattern-with-length", ({ slug }) => [/^[a-f]+_[0-9]+$/.test(slug), slug.length], [true, 12, 13, 14]],
  [
    "unique-items-small-domain",
    ({ suits }) => `${new Set(suits).size} of ${suits.length}`,
    ["3 of 3", "4 of 4"],
  ],
  [
    "format-variety",
    ({ payload, matcher }) => [
      Buffer.from(payload, "base64").toString("base64") === payload,
      new RegExp(matcher) instanceof RegExp,
    ],
    [true],
  ],
])("%s gives all that it should and nothing else", (id, read, expected) => {
  expect(seen(id, read)).toEqual(new Set(expected));
});

test.each<[Id, string]>([
  ["format-variety", "payload"],
  ["format-variety", "matcher"],
  ["multiple-of-fraction", "plate"],
])("%s has a varied %s", (id, field) => {
  expect(seen(id, (value) => value[field]).size).toBeGreaterThan(100);
});
