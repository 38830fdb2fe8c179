import type MagicString from "magic-string";
import { toCode } from "./code.js";
import { LOCATION, PROBE, type Probe, probeDeclaration, type Rewrite } from "./rewrite.js";

/**
 * How added modules are loaded. CommonJS output needs "require", since TypeScript does not hoist an `import` there, and
 * ours are appended to the end of the file.
 */
export type Loading = "import" | "require";

function loadingCode({ imports }: Rewrite, loading: Loading): string {
  if (loading === "import")
    return imports
      .map(({ specifier, name }) => `import ${name ? `* as ${name} from ` : ""}${toCode(specifier)};`)
      .join("");
  const variables = imports.flatMap(({ name }) => (name ? `var ${name}:any;` : []));
  const calls = imports.map(
    ({ specifier, name }) => `${name ? `${name}=` : ""}require(${toCode(specifier)});`,
  );
  return imports.length > 0 ? `${variables.join("")}function __arbitypeLoad(){${calls.join("")}}` : "";
}

function addProbes(text: MagicString, probes: readonly Probe[]): void {
  // Adds the outermost probes first, so that the brackets of nested probes match.
  for (const { form, start, end, code } of probes.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (form === "statement") text.appendLeft(start, `;${code};`);
    else if (form === "after") text.prependLeft(end, `,${code}`);
    else
      text.appendRight(start, form === "before" ? `(${code},` : ` ${PROBE}(${code},`).prependLeft(end, ")");
  }
}

/**
 * Applies a rewrite to the text of `file`, without moving any line. The project's compiler may check the new text,
 * which must have the same type errors as the original. So the added arguments are spread as an empty tuple,
 * `...([site] as unknown as [])`, and the other added code is on one last line whose errors are suppressed.
 */
export function applyToText(text: MagicString, rewrite: Rewrite, file: string, loading: Loading): void {
  // Leaves our probes out if a command has already edited the text, since its probes would not nest with ours.
  const hasProbes = !text.hasChanged();
  if (hasProbes) addProbes(text, rewrite.probes);
  for (const { argumentsEnd, hasArguments, added } of rewrite.calls)
    text.appendLeft(argumentsEnd, `${hasArguments ? ", " : ""}...([${added.join(", ")}] as unknown as [])`);
  if (loading === "require" && rewrite.imports.length > 0)
    text.appendLeft(rewrite.importsEnd, ";__arbitypeLoad();");
  const table = rewrite.table.replace(LOCATION, () => toCode(file));
  const probe = probeDeclaration(rewrite, hasProbes ? "typed" : "left out");
  text.append(
    `\n// @ts-ignore\n${loadingCode(rewrite, loading)}${probe}/* istanbul ignore next */${table}\n`,
  );
}

export function isRewritten(text: string): boolean {
  return /\n\/\/ @ts-ignore\n.*\bfunction __arbitype\(/.test(text);
}
