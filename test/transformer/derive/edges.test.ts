/** Corners of derivation that a broken line would otherwise get past. */
import { expect, test } from "vitest";
import { MemoryProject } from "../memory-project.js";

const sampled = (strategy, header = "") =>
  new MemoryProject({
    "package.json": '{ "arbitype": { "edition": 2 } }',
    "main.ts": `import { any, anyWith, fromSchema, just, type Even, type Int } from "arbitype";
import { z } from "zod3";
${header}
export const values = ${strategy}.sample(300, { seed: 1 });`,
  }).run().values;

test("multiples in a template are those nearest zero, below it as well as around it", () => {
  const negatives = sampled("any<`${Even<Int<-9e6, -5e6>>}`>()").map(Number);
  expect([Math.max(...negatives) > -5.0001e6, negatives.every((n) => n % 2 === 0 && n > -5.1e6)]).toEqual([
    true,
    true,
  ]);
});

test("a list with a required position is never shorter than that, and one without may be empty", () => {
  const least = (type) => Math.min(...sampled(`any<${type}>()`).map(({ length }) => length));
  expect([least("number[] & { 1: number }"), least("number[]")]).toEqual([2, 0]);
});

test("a strategy among the parameters takes the place of its field's", () => {
  expect(new Set(sampled("anyWith<{ n: number }>({ n: just(7) })").map(({ n }) => n))).toEqual(new Set([7]));
});

test("Zod 3's numbers may be infinite, and its dates reach their bounds", () => {
  expect(sampled("fromSchema(z.number())")).toContain(Infinity);
  expect(new Set(sampled("fromSchema(z.date().min(new Date(5)).max(new Date(6)))").map(Number))).toEqual(
    new Set([5, 6]),
  );
});

test("a marked class's private field is left to the class", () => {
  const source = "// @derive Arbitrary\nclass Safe { label!: string; private code?: number }";
  expect(new Set(sampled("any<Safe>()", source).map(({ code }) => code))).toEqual(new Set([undefined]));
});

test("two narrowings of one schema keep apart", () => {
  const header = "const S = z.object({ n: z.number().int() }); type S = z.infer<typeof S>;";
  const pairs = sampled("any<[S & { n: Int<1, 2> }, S & { n: Int<8, 9> }]>()", header);
  expect(pairs.filter(([low, high]) => !(low.n <= 2 && high.n >= 8))).toEqual([]);
});
