import { expect, test } from "vitest";
import { any, type Json, type Strategy, type u16, type u8 } from "arbitype";
import { Fitting } from "../../../runtime/choices/fitting.js";
import { Rng } from "../../../runtime/propose/random.js";
import { remake } from "../../../runtime/choices/source.js";
import { nodesOf, replaced, type Node, type Replacement } from "../../../runtime/choices/span.js";
import type { BaseStrategy } from "../../../runtime/choices/strategy.js";
import type { Operand } from "../../../cli/probes/comparisons.js";
import { restoreEquality, swapOperands, withKey } from "../../../cli/probes/operands.js";
import { rootOf } from "../../../runtime/strategies/basic/product.js";

function edited(
  given: Strategy<unknown>,
  value: unknown,
  edit: (nodes: Node[], rng: Rng) => Replacement | undefined,
) {
  const strategy = given as BaseStrategy<unknown>;
  const root = rootOf([remake(strategy, strategy.fit(value, new Fitting())).span]);
  const replacement = edit(nodesOf(root), new Rng().reseed(1, 0));
  return replacement && remake(strategy, replaced([replacement])?.children[0]).value;
}

test.each<[string, Strategy<unknown>, unknown, Operand, Operand, unknown]>([
  ["a field", any<{ sum: u16; n: u8 }>(), { sum: 90, n: 1 }, 90, 4711, { sum: 4711, n: 1 }],
  ["a bigint", any<bigint>(), 5n, 5, 70, 70n],
  ["a part of a text, in another case", any<string>(), "x BASIC y", "basic", "digest", "x digest y"],
  ["a number in a text", any<string>(), "n=12;", 12, 9001, "n=9001;"],
  ["a character's code", any<string>(), "ab", 98, 35, "a#"],
  ["bytes that are read as a word", any<u8[]>(), [9, 1, 2], 0x0102, 0xcafe, [9, 0xca, 0xfe]],
  ["bytes that are read as text", any<u8[]>(), [9, 65, 66], "AB", "OK", [9, 79, 75]],
  ["a length", any<string>(), "abc", 3, 5, "abccc"],
  ["another arm", any<Json[]>(), [7], 7, "em", ["em"]],
  ["a literal arm", any<"on" | "off">(), "on", "on", "off", "off"],
  [
    "the tag of an arm",
    any<{ kind: "a" } | { kind: "b"; n: 1 }>(),
    { kind: "a" },
    "a",
    "b",
    { kind: "b", n: 1 },
  ],
  ["nothing that the input has", any<u8>(), 1, 500, 600, undefined],
])("puts the other operand in place of %s", (_, strategy, value, seen, wanted, expected) => {
  expect(
    edited(strategy, value, (one, rng) => swapOperands(one, { site: 0, kind: "whole", seen, wanted }, rng)),
  ).toEqual(expected);
});

test("adds a key that was missed", () => {
  expect(edited(any<Record<string, 1>>(), { a: 1 }, (one, rng) => withKey(one, "id", rng))).toEqual({
    a: 1,
    id: 1,
  });
});

test.each([7, {}])("gives %j a missed key, with the value that was wanted there", (value) => {
  expect(edited(any<Json>(), value, (one, rng) => withKey(one, "tls", rng, { mode: "on" }))).toEqual({
    tls: { mode: "on" },
  });
});

const unequal = { site: 1, kind: "whole", seen: 90, wanted: 4711 } as const;

test.each([
  ["a site that was equal before", [unequal], 4711],
  ["it, with another site that is met", [{ ...unequal, site: 2, wanted: 90 }, unequal], 4711],
  ["a site that never was equal", [{ ...unequal, site: 2 }], undefined],
  ["a site that is still met once", [{ ...unequal, wanted: 90 }, unequal], undefined],
  ["a missed key", [{ ...unequal, kind: "key" }], undefined],
])("a checksum is repaired, or not, for %s", (_, comparisons, expected) => {
  const strategy = any<u16>() as BaseStrategy<unknown>;
  const root = rootOf([remake(strategy, strategy.fit(90, new Fitting())).span]);
  expect(restoreEquality(root, comparisons, new Set([1]), new Rng().reseed(1, 0))?.children[0]?.choice).toBe(
    expected,
  );
});
