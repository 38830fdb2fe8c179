/**
 * Finds changes whose effect a comparison cannot see. They are reported, so they never pass as "no change" or "same".
 */
import path from "node:path";
import type * as ts from "typescript";
import { forEachDescendant, type TypeScript } from "../../../transformer/compiler/compiler.js";
import { symbolAt } from "../../../transformer/compiler/symbols.js";
import type { Tree } from "../tree.js";
import { isAssignment, isIncrement } from "./effects.js";
import { CODE } from "./git.js";
import type { Exported } from "./subjects.js";

/** Files that tools read, and that code does not. */
const NOT_DATA = /\/(?:package|[jt]sconfig[^/]*)\.json$|\/(?:readme|changelog)[^/]*$|\/\.[^/]*$/i;
/** Matches a call that may pick files by a pattern or from a folder, up to its first closing parenthesis. */
const BY_PATTERN = /(?:meta\.glob|\breaddir|\breadFile|\bimport|\brequire)\w*(?:<[^(]*>)?\([^)]*/g;
const MUTATOR =
  /^(?:set|add|delete|clear|remove|push|pop|shift|unshift|splice|append|prepend|write)(?:[A-Z]|$)/;
const WORLD = /^(?:process|document|window|globalThis|self|localStorage|sessionStorage|location|history)$/;

/**
 * Whether the code in `text` may read `file`. It may if it names the file in a string, or names the file's folder in a
 * pattern or a computed path, as `import.meta.glob("./data/*")` does for `data/a.json`.
 */
function mayRead(text: string, file: string): boolean {
  const { base, dir } = path.posix.parse(file);
  const isFolder = (call: string): boolean =>
    /[*$+]|^readdir/.test(call) && call.split(/['"`/]/).includes(path.posix.basename(dir));
  const isNamed = ["'", '"', "`"].some((quote) => text.includes(base + quote));
  return isNamed || (text.match(BY_PATTERN) ?? []).some(isFolder);
}

/**
 * Returns a report line for each use of a `changed` file that following imports would miss. A file in `sources` may
 * read the changed file as data, or import it through an alias that is not in tsconfig's `paths`.
 */
export function hiddenUses(
  tree: Tree,
  sources: readonly string[],
  changed: readonly string[],
  shown: (file: string) => string,
): string[] {
  const data = changed.filter((file) => !CODE.test(file) && !NOT_DATA.test(file));
  const stemOf = (file: string): string => path.posix.parse(file.replace(/\/index\.\w+$/, "")).name;
  const stems = new Set(changed.filter((file) => CODE.test(file)).map(stemOf));
  return sources.flatMap((source) => {
    const text = tree.read(source) ?? "";
    const named = data.filter((file) => mayRead(text, file));
    if (named.length === 0 && ![...stems].some((stem) => text.includes(`/${stem}`))) return [];
    const imports = Object.entries(tree.importsOf(source));
    const isAlias = (specifier: string): boolean =>
      /^(?:[@~#$]\w*|src)\//.test(specifier) && !tree.resolve(specifier, source, "types");
    return [
      ...named
        .filter((file) => !imports.some(([, target]) => target === file))
        .map((file) => `${shown(file)}, which ${shown(source)} may read`),
      ...imports
        .filter(([specifier, target]) => !target && stems.has(stemOf(specifier)) && isAlias(specifier))
        .map(
          ([specifier]) => `${shown(source)}, which imports '${specifier}'. Add that to tsconfig's \`paths\``,
        ),
    ];
  });
}

/** The variable that `node` changes, if it is an assignment, a `delete` or a call such as `push`. */
function writtenBy(ts: TypeScript, node: ts.Node): ts.Identifier | undefined {
  let target: ts.Node | undefined;
  if (isAssignment(ts, node)) target = node.left;
  else if (ts.isDeleteExpression(node)) target = node.expression;
  else if (isIncrement(ts, node)) target = node.operand;
  else if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression))
    target = MUTATOR.test(node.expression.name.text) ? node.expression : undefined;
  if (/^process\.std/.test(target?.getText() ?? "")) return undefined;
  while (target && (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)))
    target = target.expression;
  return target && ts.isIdentifier(target) ? target : undefined;
}

/**
 * Returns a message if an export's `changed` code makes a write that the comparison would not notice: to a global such
 * as `process`, or to a variable that is used by code outside the export's reach.
 */
export function unseenWrite({ version, reached }: Exported, changed: readonly ts.Node[]): string | undefined {
  const { graph } = version;
  const { ts } = graph.compiler;
  let reason: string | undefined;
  const look = (node: ts.Node): void => {
    const name = writtenBy(ts, node);
    if (name === undefined || !ts.findAncestor(node, ts.isFunctionLike)) return;
    const [declaration] = symbolAt(graph.compiler, name)?.declarations ?? [];
    const file = declaration?.getSourceFile();
    if (!file || file.isDeclarationFile) {
      if (WORLD.test(name.text)) reason ??= `changed code writes to \`${name.text}\`, which is not compared`;
      return;
    }
    const isReader = (unit: ts.Node): boolean => !reached.includes(unit) && graph.uses(unit, declaration);
    if (ts.isVariableDeclaration(declaration) && graph.unitsIn(file).some(isReader))
      reason ??= `changed code writes to \`${name.text}\`, and the other exports that use it are not called after it. Compare a function that calls both`;
  };
  for (const unit of changed) forEachDescendant(unit, look);
  return reason;
}
