import type MagicString from "magic-string";
import { toCode } from "./code.js";
import { LOCATION, PROBE, type Probe, probeDeclaration, type Rewrite } from "./rewrite.js";

/** How added modules are loaded. TypeScript's CommonJS output leaves an `import` where it stands, so it needs `require`. */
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
  // From the outside in, so that the brackets of nested probes match.
  for (const { form, start, end, code } of probes.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (form === "statement") text.appendLeft(start, `;${code};`);
    else if (form === "after") text.prependLeft(end, `,${code}`);
    else
      text.appendRight(start, form === "before" ? `(${code},` : ` ${PROBE}(${code},`).prependLeft(end, ")");
  }
}

/**
 * Carries out a rewrite on the text of `file`. No line moves, and the result has the same type errors as the original,
 * since the project's compiler may check it: the added arguments look like an empty list, and the rest is on one last
 * line that the checker skips.
 */
export function applyToText(text: MagicString, rewrite: Rewrite, file: string, loading: Loading): void {
  // A command's own probes would not nest with ours.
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
