/** What a type that is inferred from a schema gives, where the schema and the static type differ. */
import { expect, onTestFinished, test, vi } from "vitest";
import { MemoryProject } from "../../../transformer/memory-project.js";

function valuesOf(head: string, type: string, files = {}) {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const project = new MemoryProject({
    "package.json": '{ "arbitype": { "edition": 2 } }',
    "main.ts": `import { any } from "arbitype"; import { z } from "zod"; import * as v from "valibot"; import * as y from "yup";
${head}
export const values = [any<${type}>(), any<${type}>()].flatMap((one, seed) => one.sample(300, { seed }));`,
    ...files,
  });
  const { values } = project.run<{ values: never[] }>();
  return { values, warnings: warn.mock.calls.flat().filter((text) => text.includes("not kept")) };
}

const said: string[] = [];
const kindsOf = (values: unknown[]) => [...new Set(values.map((value) => typeof value))].sort().join();

test.each([
  ["z.object({ p: z.coerce.number<number>().int().min(1) })", "number"],
  ["z.object({ p: z.coerce.number<string>().int() })", "string"],
  ["z.object({ p: z.number().catch(0) })", "number"],
  ["z.object({ p: z.number().default(0) })", "number,undefined"],
  ["z.object({ p: z.coerce.number().int().max(9) })", "boolean,number,object,string"],
  ["v.object({ p: v.fallback(v.number(), 0) })", "number"],
])("the input of %s has a field that is %s", (schema, kinds) => {
  const type = schema.startsWith("z") ? "z.input<typeof S>" : "v.InferInput<typeof S>";
  expect(kindsOf(valuesOf(`const S = ${schema};`, type).values.map(({ p }) => p))).toBe(kinds);
});

test("the items of a list, a tuple and a recursive input have their static type too", () => {
  const head = `const n = z.coerce.number<number>();
const S = z.object({ list: z.array(n), pair: z.tuple([n], n), get next() { return S.optional(); } });`;
  const leaves = (one): unknown[] => (one ? [...one.list, ...one.pair, ...leaves(one.next)] : []);
  expect(kindsOf(valuesOf(head, "z.input<typeof S>").values.flatMap(leaves))).toBe("number");
});

test.each(["z.record(z.string(), z.unknown())", "z.object({ a: z.any() })", "v.looseObject({})"])(
  "%s lets a nested __proto__ key through, and gets one",
  (schema) => {
    const type = schema.startsWith("z") ? "z.infer<typeof S>" : "v.InferOutput<typeof S>";
    const { values } = valuesOf(`const S = ${schema};`, `${type}[]`);
    const has = (one): boolean =>
      Object(one) === one && (Object.hasOwn(one, "__proto__") || Object.values(one).some(has));
    expect(values.some(has)).toBe(true);
  },
);

test.each([
  ["is async", 'y.number().required().min(3).test("free", async () => true)'],
  [
    "reads its context",
    'y.number().required().min(3).test("most", function (n) { return n <= this.options.context!.most; })',
  ],
  ["reads its context", 'y.number().required().min(3).max(y.ref("$most"))'],
  [
    "reads its context",
    'y.number().required().min(3).test("t", (n, { options }) => options.context?.all?.includes(n))',
  ],
])("a Yup test that %s is passed over with one warning, and the other rules hold", (reason, field) => {
  const { values, warnings } = valuesOf(`const S = y.object({ n: ${field} });`, "y.InferType<typeof S>");
  expect(values.every(({ n }) => n >= 3)).toBe(true);
  // The warning comes once in a process, so the first row of each reason has it.
  said.push(...warnings);
  expect(said.filter((text) => text.includes(reason))).toHaveLength(1);
});

test("a Yup test that throws for another reason still refuses its value", () => {
  const head =
    'const S = y.boolean().required().test("t", (flag) => { if (flag) throw new Error("no"); return true; });';
  const { values, warnings } = valuesOf(head, "y.InferType<typeof S>");
  expect([[...new Set(values)], warnings]).toEqual([[false], []]);
});

test("a schema that is not exported gives its static type, with one warning", () => {
  const files = {
    "form.ts":
      'import * as y from "yup"; const Private = y.number().required().min(3); export type Form = y.InferType<typeof Private>;',
  };
  const { values, warnings } = valuesOf('import type { Form } from "./form";', "Form", files);
  expect(kindsOf(values)).toBe("number");
  expect(warnings).toEqual([expect.stringContaining("`Private` cannot be imported by the test. Export it")]);
});

test("a Yup field that needs a context excuses no other field", () => {
  const head =
    'const S = y.object({ n: y.number().required().max(y.ref("$most")), flag: y.boolean().required().test("t", (flag) => flag) });';
  expect(valuesOf(head, "y.InferType<typeof S>").values.every(({ flag }) => flag)).toBe(true);
});

test("the input of a Valibot pipe keeps its rules, with no warning", () => {
  const head =
    "const S = v.pipe(v.object({ low: v.number(), high: v.number() }), v.check((o) => o.low < o.high));";
  const { values, warnings } = valuesOf(head, "v.InferInput<typeof S>");
  expect([values.every(({ low, high }) => low < high), warnings]).toEqual([true, []]);
});

test("a refined schema's optional field is not taken for the same without `undefined`", () => {
  const head =
    "const S = z.object({ note: z.string().optional() }).refine(() => true); type Note = z.infer<typeof S>['note'];";
  const { values } = valuesOf(head, "[Note, NonNullable<Note>]");
  expect([0, 1].map((at) => kindsOf(values.map((pair) => pair[at])))).toEqual(["string,undefined", "string"]);
});
