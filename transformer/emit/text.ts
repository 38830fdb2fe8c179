import type MagicString from "magic-string";
import { toCode } from "./code.js";
import { LOCATION, type Rewrite } from "./rewrite.js";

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

/**
 * Carries out a rewrite on the text of `file`. No line moves, and the result has the same type errors as the original,
 * since the project's compiler may check it: the added arguments look like an empty list, and the rest is on one last
 * line that the checker skips.
 */
export function applyToText(text: MagicString, rewrite: Rewrite, file: string, loading: Loading): void {
  for (const { argumentsEnd, hasArguments, added } of rewrite.calls)
    text.appendLeft(argumentsEnd, `${hasArguments ? ", " : ""}...([${added.join(", ")}] as unknown as [])`);
  if (loading === "require" && rewrite.imports.length > 0)
    text.appendLeft(rewrite.importsEnd, ";__arbitypeLoad();");
  const table = rewrite.table.replace(LOCATION, () => toCode(file));
  text.append(`\n// @ts-ignore\n${loadingCode(rewrite, loading)}/* istanbul ignore next */${table}\n`);
}

export function isRewritten(text: string): boolean {
  return /\n\/\/ @ts-ignore\n.*\bfunction __arbitype\(/.test(text);
}
