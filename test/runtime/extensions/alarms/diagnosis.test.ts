import { expect, test } from "vitest";
import { MemoryProject } from "../../../transformer/memory-project.js";
import { failureOf } from "../../failing.js";

const HEADER =
  'import { forAll, type Between, type Format, type Int, type Matching, type MultipleOf, type Size, type u8 } from "arbitype";';
const runOf = (type, body, options = "") =>
  new MemoryProject(
    {
      "main.ts": `${HEADER}\nexport const run = () => forAll((it: ${type}) => { ${body}; }, { ${options} });`,
    },
    { types: ["node"] },
  ).run().run;

/** `type` with each line of advice in `message` pasted in. */
function pasted(type, message) {
  const whole = /narrow it to `([^`]*)`/.exec(message)?.[1];
  return (
    whole ?? [`(${type})`, ...Array.from(message.matchAll(/add `(& [^`]*)`/g), ([, line]) => line)].join(" ")
  );
}

test.each([
  [
    "{ id: string; createdAt: string; n: number }",
    "new Date(it.createdAt).toISOString()",
    ["it.createdAt"],
    'Format<"date-time">',
  ],
  ["{ a: string; b: string }", "new URL(it.b)", ["it.b"], 'Format<"url">'],
  [
    "{ shop: { money: string; tz: string } }",
    'new Intl.NumberFormat("en", { style: "currency", currency: it.shop.money }); new Date(0).toLocaleString("en", { timeZone: it.shop.tz })',
    ["it.shop.money", "it.shop.tz"],
    'Format<"time-zone">',
  ],
  [
    "Size<{ mail: string }[], 1, 9>",
    "return it.every(({ mail }) => /^\\S+@\\S+$/.test(mail))",
    ["it[0].mail"],
    'Format<"email">',
  ],
  ["string", "new URL(it)", ["it"], 'Format<"url">'],
  ["{ digits: number }", "(1).toFixed(it.digits); new Array(it.digits - 1)", ["it.digits"], "Int<1, 7>"],
])("%s: the report names the field, and its advice makes the property pass", (type, body, paths, advice) => {
  const { message } = failureOf(runOf(type, body));
  expect(message).toMatch(
    /Nearly every case fails: \d+ of 30 fresh ones did. A type is probably wider than the code accepts/,
  );
  expect(Array.from(message.matchAll(/`(.*)` decides it/g), ([, path]) => path)).toEqual(paths);
  expect(message).toContain(advice);
  for (const path of paths) expect(message).not.toContain(`any value for ${path}`);
  expect(runOf(pasted(type, message), body)).not.toThrow();
});

test("a field that decides it is shown, although all its values fail", () => {
  const { message } = failureOf(runOf("{ a: u8; b: u8; c: u8; d: u8; link: string }", "new URL(it.link)"));
  expect(message).toContain('it = { link: "", /* 4 more: any value */ }');
});

test("where no field helps, it blames none", () => {
  const { message } = failureOf(runOf("{ name: string }", "return false"));
  expect(message).toContain(
    "30 of 30 fresh ones did. Either the code or the property is wrong, or a type is wider",
  );
  expect(message).not.toContain("decides it");
});

test.each([
  ["half the cases fail", "return it % 2 === 0", ""],
  ["no calls are left", "return false", "maxShrinks: 5"],
])("it says nothing where %s", (_, body, options) => {
  expect(failureOf(runOf("u8", body, options)).message).not.toContain("Nearly every");
});

test.each([
  ["{ at?: Date | null }", "return (it.at?.getFullYear() ?? 0) < 9999"],
  ["{ lines: { price: number }[] }", "return it.lines.every(({ price }) => price * 1e3 < Infinity)"],
  ["{ total: bigint | undefined }", "return Number(it.total ?? 0n) < Infinity"],
  ["{ pair: [number, string] }", "return it.pair[0] * 1e3 < Infinity"],
  ["{ count: Int<0, 1e15>; name: string }", "return !(it.name in {})"],
])("%s: the advice for an extreme value makes the property pass", (type, body) => {
  const { message } = failureOf(runOf(type, body, "cases: 1000"));
  expect(message).toContain("add `& ");
  expect(runOf(pasted(type, message), body, "cases: 1000")).not.toThrow();
});
