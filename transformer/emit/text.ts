import type MagicString from "magic-string";
import { tableFor, type Plan } from "./rewrite.js";

/** Carries out a plan on a module's text, for hosts that compile it themselves. No line moves. */
export function applyToText(text: MagicString, plan: Plan): void {
  for (const { argumentsEnd, hasArguments, added } of plan.calls)
    text.appendLeft(argumentsEnd, (hasArguments ? ", " : "") + added.join(", "));
  const imports = plan.imports.map(
    ({ specifier, name }) => `;import ${name ? `* as ${name} from ` : ""}${JSON.stringify(specifier)};`,
  );
  text.appendLeft(plan.importsEnd, imports.join(""));
  if (plan.table !== "") text.append(`\n${tableFor(plan, true)}\n`);
}
