import { expect, onTestFinished, test, vi } from "vitest";
import { any, assume, check, draw, fromSchema, type CheckResult, type Int, type u32 } from "arbitype";
import { z } from "zod";

enum Level {
  Low,
  High,
}
interface Recipe {
  unit: "grams" | "cups" | "percent";
  level: Level;
  note?: string;
  parts: u32[];
}
type Shape = { kind: "dot"; x: u32 } | { kind: "box"; width: u32; height: u32 };

/** A value that no literal gives away. */
const rare = (amounts: number[]) => amounts.reduce((a, b) => Math.imul(a ^ b, 31), 7) === Math.imul(1e6, 1e6);
const isDot = (shape: Shape): shape is Shape & { kind: "dot" } => shape.kind === "dot";
const isValid = (shape: Shape) => shape.kind === "dot" || rare([shape.width, shape.height]);
const isMetric = (unit: Recipe["unit"]) => unit === "grams";
const Refined = z
  .object({ unit: z.enum(["grams", "percent"]), parts: z.array(z.int()) })
  .refine(({ unit, parts }) => unit === "grams" || rare(parts));

const withoutCups = any<Recipe>().filter((r) => r.unit !== "cups");

type Sum = { kind: "number"; n: u32 } | { kind: "add"; left: Sum; right: Sum };
const leansLeft = (sum: Sum): boolean =>
  sum.kind === "number" || (sum.right.kind === "number" && leansLeft(sum.left));

const Coerced = z.object({ n: z.unknown().refine((n) => typeof n !== "bigint" && n !== null) });

// @derive Arbitrary
class Sealed {
  constructor(level: Level, code: u32) {
    if (level === Level.High && !rare([code])) throw new Error("A wrong code.");
  }
}

function warningsOf(run: () => CheckResult): string[] {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  expect(run().ok).toBe(true);
  return warn.mock.calls.flat();
}

test.each<[string, () => CheckResult, string]>([
  [
    "a literal",
    () => check((r: Recipe) => assume(r.unit !== "percent" || rare(r.parts))),
    '`r.unit` as "percent"',
  ],
  [
    "an enum's member",
    () => check((r: Recipe) => assume(r.level === Level.Low || rare(r.parts))),
    "`r.level` as Level.High",
  ],
  [
    "an optional field",
    () => check((r: Recipe) => assume(r.note === undefined || rare(r.parts))),
    "`r.note` present",
  ],
  [
    "an object's arm",
    () => check((shapes: Shape[]) => assume(shapes.every(isValid))),
    '`shapes[]` as { kind: "box" }',
  ],
  [
    "a list's items",
    () => check((n: u32, ns: u32[]) => assume(ns.every((m) => rare([n, m])))),
    "`ns` not empty",
  ],
  [
    "one of two fields of a type",
    () => check((a: Recipe["unit"], b: Recipe["unit"], n: u32) => assume(b !== "cups" || rare([n]))),
    '`b` as "cups"',
  ],
  [
    "an arm that a schema refuses",
    () => check((_recipe = draw(fromSchema(Refined))) => true),
    '`_recipe.unit` as "percent"',
  ],
  [
    "an arm that a constructor refuses",
    () => check((_sealed: Sealed) => true),
    "`_sealed(level)` as Level.High",
  ],
])("a pass names %s that was never accepted", (_, run, arm) => {
  expect(warningsOf(run).map((line) => line.replace(/^.* passed, but /, ""))).toEqual([
    `never with ${arm}: every such value was rejected. Give a valid one in \`examples\`, or build them with a narrower type or \`map\`.`,
  ]);
});

test.each<[string, () => CheckResult]>([
  ["an inequality", () => check((r: Recipe) => assume(r.unit !== "percent"))],
  [
    "an equality among other conditions",
    () => check((r: Recipe) => assume(r.level === Level.Low && r.parts.length !== 3)),
  ],
  ["alternatives for one field", () => check((r: Recipe) => assume(r.unit === "grams" || r.unit === "cups"))],
  ["a list of values", () => check((r: Recipe) => assume(["grams", "cups"].includes(r.unit)))],
  ["a function of the field alone", () => check((r: Recipe) => assume(isMetric(r.unit)))],
  ["a method of the field", () => check((r: Recipe) => assume(r.unit.startsWith("g")))],
  ["a destructured field", () => check(({ note }: Recipe) => assume(note))],
  ["a tag", () => check((shape: Shape) => assume(shape.kind === "dot"))],
  ["a type guard", () => check((shape: Shape) => assume(isDot(shape)))],
  ["every item", () => check((shapes: Shape[]) => assume(shapes.every((shape) => shape.kind !== "box")))],
  ["no item", () => check((shapes: Shape[]) => assume(!shapes.some((shape) => "width" in shape)))],
  [
    "a branch",
    () =>
      check((r: Recipe) => {
        if (r.unit === "cups") assume(false);
      }),
  ],
  ["a filter", () => check((_r = draw(any<Recipe>().filter((r) => r.unit !== "cups"))) => true)],
  ["a filter in a constant", () => check((_r = draw(withoutCups)) => true)],
  [
    "one arm of a union, but not by the other",
    () =>
      check((shape: { kind: "a"; ns: u32[] } | { kind: "b"; ns: u32[] }) =>
        assume(shape.kind === "a" || shape.ns.every((n) => rare([n]))),
      ),
  ],
  ["one place in a tree, but not by the others", () => check((sum: Sum) => assume(leansLeft(sum)))],
  ["a schema that coerces what is unknown", () => check((_row = draw(fromSchema(Coerced))) => true)],
  ["nothing, in an exhausted run", () => check((a: Level, n: Int<0, 9>) => assume(a === Level.Low || n > 9))],
  ["nothing, where every arm gets through", () => check((r: Recipe) => assume(r.parts.length % 3 === 1))],
])("it is quiet where the arm is left out by %s", (_, run) => {
  expect(warningsOf(run)).toEqual([]);
});

test("an example shows that an arm can get through", () => {
  const code = Math.imul(1e6, 7) >>> 0;
  const examples: [Level, number][] = [[Level.High, code]];
  expect(
    warningsOf(() =>
      check((level: Level, n: u32) => assume(level === Level.Low || n === code), { examples }),
    ),
  ).toEqual([]);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])("with seed %i it names exactly the fields that never came", (seed) => {
  const never = (text: unknown) => typeof text === "string" && rare([text.length]);
  const Search = z.object({
    since: z.coerce.date().optional(),
    voucher: z.string().refine(never).optional(),
    token: z.custom<string>(never).optional(),
  });
  const seen = new Set<string>();
  const [warning] = warningsOf(() =>
    check(
      (search = draw(fromSchema(Search))) => {
        for (const key of ["since", "voucher", "token"]) seen.add(`${key} ${search[key] !== undefined}`);
      },
      { seed },
    ),
  ).filter((line) => line.includes("never with"));
  expect([...seen].sort()).toEqual(["since false", "since true", "token false", "voucher false"]);
  expect(warning.match(/search\.\w+/g).sort()).toEqual(["search.token", "search.voucher"]);
});
