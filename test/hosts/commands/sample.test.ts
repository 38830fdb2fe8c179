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
