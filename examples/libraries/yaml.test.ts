import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { assume, forAll, type Json } from "arbitype";

const BYTE_ORDER_MARK = "\ufeff";

function survives(value: Json): void {
  expect(parse(stringify(value))).toEqual(value);
}

test("JSON survives a trip through YAML", () => {
  forAll((value: Json) => {
    assume(!JSON.stringify(value).includes(BYTE_ORDER_MARK));
    survives(value);
  });
});

// What the property finds without its assumption. yaml 2.9 writes the mark unquoted, and then reads back `null`.
test.fails("a string that starts with U+FEFF survives", () => survives(BYTE_ORDER_MARK));
