import { expect, test } from "vitest";
import { anyWith, draw, forAll, integer, matching, oneOf, register, type WithParams } from "arbitype";
import { itemCount, type Order } from "./orders.js";

type Prime = WithParams<number & { readonly __brand: "Prime" }, { below?: number }>;

const isPrime = (n: number): n is Prime =>
  Array.from({ length: n - 2 }, (_, at) => at + 2).every((factor) => n % factor !== 0);

register<Prime>(({ below = 1000 }) => integer(2, below - 1).filter(isPrime));

test("a registered type is used like any other, and takes parameters", () => {
  forAll((a: Prime, b = draw(anyWith<Prime>({ below: 50 }))) => b < 50 && (a === b || a % b !== 0));
});

test("parameters narrow a derived type field by field", () => {
  const small = anyWith<Order>({
    note: { probability: 1 },
    lines: { size: { min: 1, max: 3 }, item: { count: { max: 5 } } },
  });
  forAll((order = draw(small)) => {
    expect(order.note).toBeDefined();
    expect(itemCount(order.lines)).toBeLessThanOrEqual(15);
  });
});

test("strategies combine by hand", () => {
  const port = oneOf([9, integer(1, 65535).map(String)], [1, matching(/0{1,3}80/)]);
  forAll((text = draw(port)) => Number(text) > 0);
});
