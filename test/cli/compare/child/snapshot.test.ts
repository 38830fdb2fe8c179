import { expect, test } from "vitest";
import { errorText, forReader, isSame, Snapshot } from "../../../../cli/compare/child/snapshot.js";

const textOf = (value, hidden = [], named = undefined, drains = true) =>
  new Snapshot(new Set(hidden), named, drains).of(value);

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
  get negated() {
    return new Money(-this.#cents);
  }
}
class Label {
  toString() {
    return "label";
  }
}
class Stack {
  items = [1];
  *[Symbol.iterator]() {
    yield* this.items;
  }
}
class NotFound extends Error {}
const cyclic = () => ((own) => Object.assign(own, { own }))({});
function* naturals() {
  for (let n = 0; ; n++) yield n;
}

test.each(
  [
    [[-0, 0, NaN, 1n, "é\u200b", null], '[-0, 0, NaN, 1n, "é\\u200b", null]'],
    [{ b: 1, "a-b": {} }, '{ "a-b": {}, b: 1 }'],
    [
      new Map([
        [2, 1],
        [1, 2],
      ]),
      "new Map([[1, 2], [2, 1]])",
    ],
    [new Date(0), 'new Date("1970-01-01T00:00:00.000Z")'],
    [cyclic(), "{ own: /* circular 0 */ }"],
    [Promise.resolve(1), "Promise"],
    [[1, 2].values(), "iterator of [1, 2]"],
    [naturals, "function naturals"],
    [new Money(5), "/* Money */ { cents: 5, negated: /* Money */ {} }"],
    [new Label(), '/* Label */ { toString(): "label" }'],
    [new Stack(), "/* Stack */ { ...[1], items: [1] }"],
    [{ [Symbol.iterator]: () => [1].values() }, "{ ...[1], [Symbol.iterator]: function [Symbol.iterator] }"],
    [
      Object.defineProperty({}, "a", { enumerable: true, get: () => JSON.parse(null).a }),
      expect.stringMatching(/^{ a: throws TypeError/),
    ],
    [naturals(), expect.stringMatching(/ 198, 199, \.\.\.]$/)],
    ["a".repeat(20_000), expect.stringMatching(/^"a{199}\.\.\. \/\* 20002 characters, hash \w{8} \*\/$/)],
    [Array(2e6), expect.stringMatching(/^\/\* 2000000 items \*\/ \[undefined/)],
    [JSON.parse("[".repeat(300) + "]".repeat(300)), expect.stringContaining("/* too deep */")],
  ].map(([value, text]) => ({ value: () => value, text })),
)("a value reads as source: %#", ({ value, text }) => {
  expect(forReader(textOf(value()))).toEqual(text);
});

test.each([
  ["messages", new Error("a"), new Error("b"), true],
  ["kinds of error", new Error("a"), new TypeError("a"), false],
  [
    "the names of classes",
    new (class A {
      n = 1;
    })(),
    new (class B {
      n = 1;
    })(),
    true,
  ],
  ["the names of functions", function a() {}, function b() {}, true],
  [
    "the order of a set with asides",
    new Set([
      [new Error("a"), 2],
      [new Error("b"), 1],
    ]),
    new Set([
      [new Error("b"), 2],
      [new Error("a"), 1],
    ]),
    true,
  ],
  ["the ends of long texts", `${"a".repeat(20_000)}b`, `${"a".repeat(20_000)}c`, false],
  ["private fields", new Money(1), new Money(2), false],
])("two values that differ in %s", (_, a, b, isEqual) => {
  expect(isSame(textOf(a), textOf(b))).toBe(isEqual);
});

test.each([
  [new NotFound("gone"), "NotFound: gone"],
  [Object.assign(new Error("no"), { code: "E", status: 404 }), "Error [E] [404]: no"],
  ["no", 'a string ("no")'],
  [{ a: 1 }, "an object ({ a: 1 })"],
])("%o is thrown as %s", (thrown, text) => {
  expect(forReader(errorText(thrown))).toBe(text);
});

test("hidden fields are left out of instances alone, a named value is not opened, and an iterator can be spared", () => {
  const list = [1];
  expect(forReader(textOf([new Stack(), { items: 1 }], ["items"], undefined, false))).toBe(
    "[/* Stack */ {}, { items: 1 }]",
  );
  expect(textOf([list, list.values()], [], new Map([[list, "this"]]), false)).toBe("[this, iterator]");
});
