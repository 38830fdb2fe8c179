import vm from "node:vm";
import { z } from "zod";
import { expect, test } from "vitest";
import { draw, fromSchema, forAll, type Duration, type u8 } from "arbitype";
import { failureOf } from "../failing.js";

const overflow = (depth: number): number => overflow(depth + 1) + 1;
const circular: Record<string, unknown> = {};
circular.self = circular;
const unreadable = Object.defineProperty(new Error(), "message", { get: () => overflow(0) });

test("a failure names each parameter, and carries the runner's diff and the place", () => {
  const failure = failureOf(() =>
    forAll(
      (x: u8, d: Duration) => {
        if (!d.isZero()) expect(Math.min(x, 200)).not.toBe(200);
      },
      { seed: "9f3c51d0" },
    ),
  );
  expect(failure.message.replace(/\d+ (case|step)s?/g, "N $1s"))
    .toBe(`Property failed after N cases, shrunk in N steps.

  x = 200
  d = new Duration(0n, 1)

AssertionError: expected 200 not to be 200 // Object.is equality
Repeat this run with ARBITYPE_SEED=9f3c51d0.`);
  expect(failure).toMatchObject({ name: "PropertyFailure", seed: "9f3c51d0", actual: 200, expected: 200 });
  expect(
    failure.stack?.split("\n").find((line) => /^\s+at /.test(line) && !line.includes("node_modules")),
  ).toContain("failure.test.ts");
});

test.each<[string, unknown, string]>([
  ["undefined", undefined, "The property threw undefined."],
  ["null", null, "The property threw null."],
  ["a string", "no", 'The property threw "no".'],
  ["a symbol", Symbol("no"), 'The property threw Symbol("no").'],
  ["a bigint", 1n, "The property threw 1n."],
  ["an object with no prototype", Object.create(null), "The property threw {}."],
  ["a circular object", circular, "The property threw { self: undefined /* circular */ }."],
  ["a frozen error", Object.freeze(new TypeError("cold")), "TypeError: cold"],
  ["an error of another realm", vm.runInNewContext('new RangeError("far")'), "RangeError: far"],
  ["an error that cannot be read", unreadable, "The property threw undefined /* cannot be printed */."],
  ["a huge error", new Error("x".repeat(1e6)), "more characters)"],
])("throwing %s is a failure that shrinks", async (_, thrown, text) => {
  const fail = (x: number) => {
    if (x >= 9) throw thrown;
  };
  const rejection = await forAll(async (x: u8) => fail(x)).catch((failure) => failure);
  for (const failure of [failureOf(() => forAll((x: u8) => fail(x))), rejection]) {
    expect([failure.counterexample, failure.cause === thrown]).toEqual([[9], true]);
    expect(failure.message).toContain(text);
  }
});

test("a stack overflow is a failure that shrinks", () => {
  const failure = failureOf(() => forAll((x: u8) => x < 9 || overflow(0)));
  expect(failure.counterexample).toEqual([9]);
  expect(failure.message).toContain("RangeError: Maximum call stack size exceeded");
});

enum Level {
  Trace,
  Info,
  Error,
}
enum Side {
  Buy = "buy",
  "Sell short" = "short",
}
const inputsOf = (run: () => unknown) => failureOf(run).message.split("\n\n")[1];

test("enums print by name, while the counterexample has their values", () => {
  const run = () =>
    forAll(
      (entry: { level: Level; sides: Side[] }) =>
        entry.level < 2 || !entry.sides.includes(Side["Sell short"]),
    );
  expect(inputsOf(run)).toBe('  entry = { level: Level.Error, sides: [Side["Sell short"]] }');
  expect(failureOf(run).counterexample).toEqual([{ level: 2, sides: ["short"] }]);
});

test("a wide row prints only the fields that matter, while the counterexample stays whole", () => {
  type Row = { [Key in `column${1 | 2 | 3 | 4 | 5 | 6}`]: u8 } & {
    owner: { name: string; age: u8 };
    total: u8;
    on: boolean;
  };
  const run = () => forAll((rows: Row[]) => rows.every((row) => row.total < 5 || row.owner.age < 9));
  expect(inputsOf(run)).toBe(
    '  rows = [{ owner: { name: "", age: 9 }, total: 5, /* 7 more: any value */ }]  // any value for rows[0].owner.name',
  );
  expect(Object.keys((failureOf(run).counterexample[0] as Row[])[0])).toHaveLength(9);
});

test("so does a schema's output, although a default has changed it", () => {
  const Row = z.object({
    a: z.int(),
    b: z.int(),
    c: z.int(),
    d: z.int(),
    e: z.int().default(3),
    total: z.int().min(0),
  });
  expect(inputsOf(() => forAll((row = draw(fromSchema(Row))) => row.total < 5))).toMatch(
    /^ {2}row = \{ total: 5, \/\* 5 more: any value \*\/ \}/,
  );
});
