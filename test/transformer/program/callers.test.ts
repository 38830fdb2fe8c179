import { expect, test } from "vitest";
import { ARITIES } from "../../../transformer/sites/calls.js";
import { Shop } from "./shop.js";

const CALL = "((flag: boolean) => flag)";

test.each([
  ['import { forAll as all } from "arbitype"; all', ""],
  ['import { type u8, // small, unsigned\n forAll as all } from "arbitype"; all', ""],
  ['import * as a from "arbitype"; a.forAll', ""],
  ['import { all } from "./kit"; all', 'export { forAll as all } from "arbitype";'],
  ['import all from "./kit"; all', 'import { forAll } from "arbitype"; export default forAll;'],
  ['import { all } from "./kit"; all', 'import * as a from "arbitype"; export const { forAll: all } = a;'],
  ['import { all } from "./kit"; all', 'import { forAll as f } from "./more"; export const all = f;'],
  ['import { a } from "./kit"; a["forAll"]', 'export * as a from "arbitype";'],
  ['import { all } from "kit"; all', ""],
  [
    'import type { Kit } from "./kit"; import "./more"; (kit: Kit) => kit.forAll',
    'export type Kit = typeof import("arbitype");',
  ],
])("%s is a call, given %j", (start, kit) => {
  const shop = new Shop({
    "test/a.ts": start + CALL,
    "test/kit.ts": kit,
    "test/more.ts": 'export * from "arbitype"; export * from "./kit";',
    "node_modules/kit/index.d.ts": 'export { forAll as all } from "arbitype";',
  });
  expect(shop.table()).toContain("flag");
});

test.each([
  ["takes types", 'import type { u8 } from "arbitype"; export type A = u8;'],
  ["takes a class", 'import { Duration, type u8 } from "arbitype"; export const a = Duration;'],
  ["only calls", 'import { register, just } from "arbitype"; export class A {} register(just(new A()));'],
  ["has the word", "// Any arbitrary value.\nexport const a: any = 1;"],
])("a file needs no compiler for importing one that %s", (_, text) => {
  const shop = new Shop({
    "test/a.ts": '// In arbitrary order.\nimport { a } from "./kit"; a();',
    "test/kit.ts": text,
  });
  const [file, own] = shop.file();
  expect(shop.workspace().projectOf(file).mayNeedWork(file, own)).toBe(false);
});

test.each(Object.keys(ARITIES))("a file that calls %s is a user, wherever it imports that from", (name) => {
  const shop = new Shop({ "test/a.ts": `import { ${name} } from "./kit"; ${name}<1>();` });
  expect(shop.workspace().users).toContain(shop.file()[0]);
});
