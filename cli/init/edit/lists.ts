import { ts } from "ts-morph";
import type { Document } from "./document.js";

type List = ts.ObjectLiteralExpression | ts.ArrayLiteralExpression;
export type End = "first" | "last";

function itemsOf(list: List): ts.NodeArray<ts.Node> {
  return ts.isObjectLiteralExpression(list) ? list.properties : list.elements;
}

/** Adds an item to an object or array literal, laid out as its neighbours are. */
export function insertItem(document: Document, list: List, item: string, end: End): void {
  const { text } = document;
  const items = itemsOf(list);
  const neighbour = end === "first" ? items[0] : items.at(-1);

  if (!neighbour) {
    const inside = text.slice(items.pos, list.end - 1).trimEnd();
    if (!inside && ts.isArrayLiteralExpression(list)) return document.replace(list, `[${item}]`);
    const outer = document.indentAt(list.getStart());
    const lines = `\n${item}${document.isJson ? "" : ","}`.replaceAll("\n", `\n${outer}${document.indent}`);
    return document.splice(items.pos + inside.length, list.end - 1, `${lines}\n${outer}`);
  }
  const start = neighbour.getStart();
  if (!text.slice(neighbour.pos, start).includes("\n")) {
    if (end === "first") return document.splice(start, start, `${item}, `);
    return document.splice(neighbour.end, neighbour.end, `, ${item}`);
  }
  // Insert after any comment at the end of the line, so that the comment stays beside its own item.
  const after = end === "first" ? items.pos : items.end;
  const at = ts.getTrailingCommentRanges(text, after)?.at(-1)?.end ?? after;
  const comma = end === "first" || items.hasTrailingComma ? "," : "";
  document.splice(at, at, `\n${item}${comma}`.replaceAll("\n", `\n${document.indentAt(start)}`));
  if (!comma) document.splice(neighbour.end, neighbour.end, ",");
}

/** Removes an item and one adjacent comma from its object or array literal. Comments are kept. */
export function removeItem(document: Document, item: ts.Node): void {
  const siblings = item.parent.getChildren()[1].getChildren();
  const index = siblings.indexOf(item);
  const [before, after] = [siblings[index - 1], siblings[index + 1]];
  if (after) document.replace(after, "");
  const head = document.text.slice(0, item.getStart());
  const tail = document.text.slice(item.end);
  const line = /^[ \t]*\r?\n/.test(tail) ? /\r?\n[ \t]*$/.exec(head) : null;
  const start = line?.index ?? (after ? head : head.replace(/ +$/, "")).length;
  document.splice(start, item.end + (after ? /^ */.exec(tail)![0].length : 0), "");
  if (before && !after) document.splice(before.getStart(), before.end, "");
}
