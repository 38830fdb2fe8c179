import { expect, test } from "vitest";
import { anyWith, assume, draw, forAll, integer, type Even, type TestCase, type u8 } from "arbitype";
import { property } from "arbitype/vitest";
import { itemCount, type Line, type Order } from "./orders.js";

property("an order counts at least one item a line", ({ lines }: Order) => itemCount(lines) >= lines.length);

test("a parameter's strategy can use the ones before it", async () => {
  await forAll(async (size: Even<u8>, payload = draw(anyWith<Uint8Array>({ size }))) => {
    expect((await new Blob([payload as Uint8Array<ArrayBuffer>]).arrayBuffer()).byteLength).toBe(size);
  });
});

test("the running case draws, labels and assumes", () => {
  forAll((lines: Line[], tc: TestCase) => {
    assume(lines.length > 0);
    tc.cover(0.1, lines.length > 5, "over five lines");
    const kept = tc.draw(integer(0, lines.length - 1), "kept");
    expect(itemCount(lines.slice(0, kept))).toBeLessThan(itemCount(lines));
  });
});
