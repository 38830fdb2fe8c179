import type { Nodes, Root } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { toMarkdown } from "mdast-util-to-markdown";
import { expect, test } from "vitest";
import { assume, forAll, type NonEmpty } from "arbitype";

const BYTE_ORDER_MARK = "\ufeff";
/** mdast's types include nodes that only extensions can write. */
const EXTENSION = /^(?:delete|footnote\w+|table\w*|yaml)$/;

const nodesOf = (node: Nodes): Nodes[] => [
  node,
  ...("children" in node ? node.children.flatMap(nodesOf) : []),
];

function textSurvives(value: string): void {
  const tree: Root = { type: "root", children: [{ type: "paragraph", children: [{ type: "text", value }] }] };
  expect(fromMarkdown(toMarkdown(tree))).toMatchObject(tree);
}

test("any CommonMark tree is written as whole lines, and left as it was", () => {
  forAll((tree: Root) => {
    assume(nodesOf(tree).every((node) => !EXTENSION.test(node.type)));
    const before = structuredClone(tree);
    expect(toMarkdown(tree)).toMatch(/^$|[\r\n]$/);
    expect(tree).toEqual(before);
  });
});

test("text is escaped so that it reads back as text", () => {
  forAll((value: NonEmpty<string>) => {
    assume(!value.startsWith(BYTE_ORDER_MARK) && !/^[\r\n]|[\r\n]$/.test(value));
    textSurvives(value);
  });
});

// What the property finds without its assumptions. Version 2.2 does not escape the mark, so the parser drops it.
test.fails("text that starts with U+FEFF reads back", () => textSurvives(BYTE_ORDER_MARK));

// What `arbitype fuzz` finds. The line ending is not escaped, so the parser drops it.
test.fails("text that ends with a carriage return reads back", () => textSurvives("a\r"));
