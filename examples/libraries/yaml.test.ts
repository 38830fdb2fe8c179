import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { assume, forAll, type Json } from "arbitype";

const BYTE_ORDER_MARK = "\ufeff";

/** Whether `value` holds text of several lines that starts with white space, or has a line of one space. */
function hasIndentedLines(value: unknown): boolean {
  if (typeof value === "string") return /^\s|\n \n/.test(value) && value.includes("\n");
  return Object.entries(value ?? {}).some((entry) => entry.some(hasIndentedLines));
}

function survives(value: Json): void {
  expect(parse(stringify(value))).toEqual(value);
}

test("JSON survives a trip through YAML", () => {
  forAll((value: Json) => {
    assume(!JSON.stringify(value).includes(BYTE_ORDER_MARK) && !hasIndentedLines(value));
    survives(value);
  });
});

// What the property finds without its assumptions. yaml 2.9 writes the mark unquoted, and then reads back `null`.
test.fails("a string that starts with U+FEFF survives", () => survives(BYTE_ORDER_MARK));

// What `arbitype fuzz --include yaml` finds. The first two lose their space, and the third does not parse.
test.fails.each([" \n", " a\n", " \na"])("%j survives", (text) => survives(text));

// It gains a line break.
test.fails("text that starts with a line break survives 37 lists deep", () => {
  survives(Array.from({ length: 37 }).reduce<Json>((inner) => [inner], "\naaaaaaa"));
});

// In text that is long enough to be folded, the space comes back as a backslash.
test.fails("a line of one space survives", () => survives('aaaaa""""\n \naaaaaaa"""""\n '));
