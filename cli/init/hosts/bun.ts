import { UnsafeEdit } from "../edit/document.js";
import { lacksTestScript, setScript } from "../scripts.js";
import { Project } from "../project.js";
import { REWRITE } from "../loaders.js";

const item = JSON.stringify(REWRITE);

/** Adds to `preload` under `[test]` in bunfig.toml. */
export function setUpBun(project: Project): void {
  if (lacksTestScript(project)) setScript(project, "test", "bun test");
  const manual = { entry: REWRITE, lines: ["[test]", `preload = [${item}]`] };
  project.edit("bunfig.toml", manual, (document) => {
    const { text } = document;
    if (text.includes(REWRITE)) return;
    if (/^\s*test\s*[.=]/m.test(text.split(/^\s*\[/m)[0]))
      throw new UnsafeEdit("`test` is not a table of its own");
    const table = /^[ \t]*\[test\].*(?:\r?\n(?![ \t]*\[\[?[a-z]).*)*/m.exec(text);
    if (table === null) {
      const gap = text === "" ? "" : text.endsWith("\n") ? "\n" : "\n\n";
      return document.splice(text.length, text.length, `${gap}${manual.lines.join("\n")}\n`);
    }
    const preload = /^([ \t]*preload\s*=\s*)(\[|"[^"]*"|'[^']*')/m.exec(table[0]);
    if (preload === null) {
      const at = table.index + table[0].search(/\r?\n|$/);
      return document.splice(at, at, `\n${manual.lines[1]}`);
    }
    const [, key, value] = preload;
    const at = table.index + preload.index + key.length;
    document.splice(at, at + value.length, value === "[" ? `[${item}, ` : `[${item}, ${value}]`);
  });
}
