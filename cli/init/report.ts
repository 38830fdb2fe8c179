import { structuredPatch } from "diff";
import { TABLES_FILE } from "../../transformer/compiler/tables-file.js";
import type { Paint } from "../terminal.js";
import type { Document } from "./edit/document.js";
import type { Obstacle } from "./project.js";

/** A heading and the changed lines of one file, with a line of context. */
export function describeChange(document: Document, written: boolean, paint: Paint): string {
  const { name, original, text } = document;
  const [done, planned] = original === undefined ? ["Created", "Would create"] : ["Changed", "Would change"];
  if (name.endsWith(TABLES_FILE))
    return paint("bold", `${written ? done : planned} ${name}, with the types of the database's rows`);
  const { hunks } = structuredPatch(name, name, original ?? "", text, "", "", { context: 1 });
  const lines = hunks
    .flatMap((hunk, index) => (index > 0 ? [" ...", ...hunk.lines] : hunk.lines))
    .filter((line) => !line.startsWith("\\"))
    .map((line) => {
      const style = line[0] === "+" ? "green" : line[0] === "-" ? "red" : "dim";
      return paint(style, `  ${line[0]} ${line.slice(1).replace("\uFEFF", "")}`.trimEnd());
    });
  return [paint("bold", `${written ? done : planned} ${name}`), ...lines].join("\n");
}

export function describeObstacle({ reason, lines }: Obstacle, paint: Paint): string {
  return [`${paint("red", "error:")} ${reason}`, "", ...lines.map((line) => `    ${line}`)].join("\n");
}
