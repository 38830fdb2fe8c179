import { expect, test } from "vitest";
import { shop } from "../shop.js";

test.each([
  ["node20", "module"],
  ["node20", "commonjs"],
  ["node22", "module"],
  ["typescript7", "commonjs"],
] as const)("sample builds a marked class on %s in a %s package", async (toolchain, type) => {
  const project = shop(toolchain, { "package.json": { type } });
  const source = await project.succeed("arbitype sample src/order.ts Order --count 3 --seed 1");
  const orders = await project.succeed("arbitype sample src/order.ts Order --count 3 --seed 1 --json");
  const expected = orders
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as { line: { count: number }; price: { cents: number } })
    .map(({ line, price }) => `{ line: { count: ${line.count} }, price: new Price(${price.cents}) }\n`);
  expect(expected).toHaveLength(3);
  expect(source).toBe(expected.join(""));
});

test("sample uses factories, default exports and registrations", async () => {
  const project = shop("node20", {
    "package.json": {},
    "src/tag.ts": "// @derive Arbitrary\nexport default class Tag { constructor(readonly name: 'new') {} }",
    "src/item.ts": `import { just, register } from "arbitype";
import type Tag from "./tag";
type Sku = string & { brand: "sku" };
export class Shelf { private row = 4 }
// @derive Arbitrary
export function sku(n: 7): Sku { return ("sku-" + n) as Sku; }
register<Shelf>(just(new Shelf()));
export interface Item { sku: Sku; shelf: Shelf; tag: Tag }`,
  });
  expect(await project.succeed("arbitype sample src/item.ts Item -n 1 --json")).toBe(
    '{"sku":"sku-7","shelf":{"row":4},"tag":{"name":"new"}}\n',
  );
});

test.each([
  ["src/order.ts Missing", "Missing"],
  ["src/absent.ts Order", "src/absent.ts cannot be read"],
  ["src/hidden.ts Hidden", "Export it"],
])("sample %s fails with a reason", async (args, message) => {
  const project = shop("node20", { "src/hidden.ts": "// @derive Arbitrary\nclass Hidden {}\nexport {};" });
  expect(await project.run(`arbitype sample ${args}`)).toEqual({
    code: 1,
    output: expect.stringContaining(message),
  });
});
