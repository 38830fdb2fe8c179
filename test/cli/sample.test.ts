import { expect, test } from "vitest";
import { shop } from "../hosts/shop.js";

test("sample uses factories, default exports and registrations", async () => {
  const project = shop("checkout", {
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
  const project = shop("checkout", { "src/hidden.ts": "// @derive Arbitrary\nclass Hidden {}\nexport {};" });
  expect(await project.run(`arbitype sample ${args}`)).toEqual({
    code: 1,
    output: expect.stringContaining(message),
  });
});
