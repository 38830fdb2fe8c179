import { expect, test } from "vitest";
import { Tree } from "../../../cli/compare/tree.js";

test.each([
  'import { a } from "./b";',
  'const a = require("./b");',
  'class List {\n  *items() { yield* require("./b"); }\n}',
  'const rate = 2\n  * require("./b");',
])("the import in %j is found", (text) => {
  const tree = new Tree("now", new Map([["/shop/b.ts", ""]]));
  expect(tree.importsOf("/shop/a.ts", text)).toEqual({ "./b": "/shop/b.ts" });
});
