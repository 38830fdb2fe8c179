import type MagicString from "magic-string";
import { tableFor, type Rewrite } from "./rewrite.js";

/** Carries out a rewrite on a module's text, for hosts that compile it themselves. No line moves. */
export function applyToText(text: MagicString, rewrite: Rewrite): void {
  for (const { argumentsEnd, hasArguments, added } of rewrite.calls)
    text.appendLeft(argumentsEnd, (hasArguments ? ", " : "") + added.join(", "));
  const imports = rewrite.imports.map(
    ({ specifier, name }) => `;import ${name ? `* as ${name} from ` : ""}${JSON.stringify(specifier)};`,
  );
  text.appendLeft(rewrite.importsEnd, imports.join(""));
  if (rewrite.table !== "") text.append(`\n${tableFor(rewrite, true)}\n`);
}
