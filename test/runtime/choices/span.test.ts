import { expect, test } from "vitest";
import { any, type u8 } from "arbitype";
import { Fitting } from "../../../runtime/choices/fitting.js";
import { remake } from "../../../runtime/choices/source.js";
import {
  bulkOf,
  contains,
  copyOf,
  groupNodes,
  nodesOf,
  placesOf,
  planOf,
  replaced,
  sizeOf,
} from "../../../runtime/choices/span.js";

const strategy = any<{ name: string; bytes: u8[] }>();
const { span } = remake(strategy, strategy.fit({ name: "abc", bytes: [7, 8, 7] }, new Fitting()));
const [root, name, bytes, ...items] = nodesOf(span);

test("nodes come before their children, each with its place", () => {
  expect(
    nodesOf(span).map(({ span, position, order, parent }) => [span.choice, position, order, parent?.order]),
  ).toEqual([
    [undefined, 0, 0, undefined],
    ["abc", 0, 1, 0],
    [undefined, 1, 2, 0],
    [7, 0, 3, 2],
    [8, 1, 4, 2],
    [7, 2, 5, 2],
  ]);
  expect([sizeOf(span), bulkOf(span)]).toEqual([6, 9]);
  expect([contains(root, items[0]), contains(bytes, bytes), contains(bytes, name)]).toEqual([
    true,
    true,
    false,
  ]);
  expect(groupNodes(items, ({ span }) => (span.choice === 7 ? 7 : undefined))).toEqual([
    [items[0], items[2]],
  ]);
  expect(placesOf(items[0].span.strategy, span).map(([, position]) => position)).toEqual([0, 1, 2]);
});

test.each([
  ["one item", [[items[1], planOf(1)]], { name: "abc", bytes: [7, 1, 7] }],
  [
    "two items and a field",
    [
      [items[0], planOf(1)],
      [items[2], planOf(2)],
      [name, undefined],
    ],
    { name: "", bytes: [1, 8, 2] },
  ],
  ["the root", [[root, undefined]], { name: "", bytes: [] }],
  ["a choice out of range", [[items[0], planOf(999)]], { name: "abc", bytes: [255, 8, 7] }],
])("replacing %s leaves the rest, and the old tree, as they were", (_, replacements, value) => {
  const before = copyOf(span);
  expect(remake(strategy, replaced(replacements)).value).toEqual(value);
  expect(span).toEqual(before);
});
