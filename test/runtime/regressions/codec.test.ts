import { expect, test } from "vitest";
import { draw, forAll, oneOf, just, type AnyString, type f64, type Index, type Json } from "arbitype";
import { decode, encode } from "../../../runtime/regressions/codec.js";
import { Made } from "../../../runtime/values/made.js";
import { print } from "../../../runtime/values/print.js";

type Key = AnyString | "$made" | "$number" | "__proto__" | "toJSON";
type Data = f64 | bigint | AnyString | boolean | null | undefined | Data[] | { [key: string]: Data };

test.each<[unknown, string]>([
  [-0, '{"$number":"-0"}'],
  [[NaN, undefined], '[{"$number":"NaN"},{"$undefined":true}]'],
  [-5n, '{"$bigint":"-5"}'],
  ["\udc00é\u2028\x7f", '"\\udc00\\u00e9\\u2028\\u007f"'],
  [{ $bigint: "5" }, '{"$object":[["$bigint","5"]]}'],
  [{ ["__proto__"]: { admin: true } }, '{"$object":[["__proto__",{"admin":true}]]}'],
  [new Made("new Set", [[1n]]), '{"$made":"new Set","from":[[{"$bigint":"1"}]]}'],
])("row %# has its exact text, and comes back", (value, text) => {
  expect(encode(value)).toBe(text);
  expect(decode(text)).toStrictEqual(value);
});

test("any data comes back from printable ASCII", () => {
  forAll((data: Data, key: Key) => {
    const text = encode({ [key]: data });
    expect(text).toMatch(/^[ -~]*$/);
    expect(print(decode(text))).toBe(print({ [key]: data }));
  });
});

test("damaged text is refused with a SyntaxError, or else is data that can be stored again", () => {
  const patches = oneOf(
    ...["", '"', "$", "[", "}", ",", "\\", "0", "null", '"$made"'].map((patch) => just(patch)),
  );
  forAll(
    (data: Data[], at: Index, patch = draw(patches)) => {
      const characters = [...encode([data, new Made("f", [1n])])];
      at.set(characters, patch);
      let decoded: unknown;
      try {
        decoded = decode(characters.join(""));
      } catch (thrown) {
        return thrown instanceof SyntaxError;
      }
      return print(decode(encode(decoded))) === print(decoded);
    },
    { cases: 1000 },
  );
});

test("a tag with any content is read or refused, and nothing else", () => {
  forAll((tag: "$made" | "$object" | "$bigint" | "$number" | "$other", content: Json, from: Json) => {
    try {
      return typeof encode(decode(JSON.stringify({ [tag]: content, from }))) === "string";
    } catch (thrown) {
      return thrown instanceof SyntaxError;
    }
  });
});

test("reading calls nothing and changes no prototype", () => {
  expect(decode('{"$made":"new Function","from":["throw 1"]}')).toStrictEqual(
    new Made("new Function", ["throw 1"]),
  );
  expect(Object.getPrototypeOf(decode('{"__proto__":{"admin":true}}'))).toBe(Object.prototype);
});
