import { inspect } from "node:util";
import vm from "node:vm";
import { expect, test } from "vitest";
import { Duration, forAll, Index, type AnyString, type f64 } from "arbitype";
import { print } from "../../../runtime/values/print.js";

type Leaf =
  | f64
  | bigint
  | AnyString
  | boolean
  | null
  | undefined
  | Date
  | Duration
  | Index
  | Float32Array
  | ArrayBuffer
  | DataView
  | RegExp
  | URL;
type Value = Leaf | Value[] | { [key: string]: Value } | Map<Leaf, Value> | Set<Leaf>;

const WHOLE = { depth: null, maxArrayLength: null, maxStringLength: null };

test.each<[unknown, string]>([
  [[-0, NaN, 1n, undefined], "[-0, NaN, 1n, undefined]"],
  ["é \u00a0\u200d\ud800\n😀", '"é \\u00a0\\u200d\\ud800\\n😀"'],
  [{ id: 1, "a-b": 2, ["__proto__"]: 3 }, '{ id: 1, "a-b": 2, ["__proto__"]: 3 }'],
  [new Map([[new Date(0), new Set([1])]]), 'new Map([[new Date("1970-01-01T00:00:00.000Z"), new Set([1])]])'],
  [Uint8Array.of(1).buffer, "new Uint8Array([1]).buffer"],
  [{ a: "x".repeat(99), b: [1] }, `{\n  a: "${"x".repeat(99)}",\n  b: [1],\n}`],
])("row %# prints as its source", (value, text) => {
  expect(print(value)).toBe(text);
});

test("what is printed can be pasted back", () => {
  forAll((value: Value) => {
    const pasted = vm.compileFunction(`return (${print(value)});`, ["Duration", "Index"])(Duration, Index);
    expect(inspect(pasted, WHOLE)).toEqual(inspect(value, WHOLE));
  });
});
