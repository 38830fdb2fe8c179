import type * as ts from "typescript";
import { partsOf } from "../../compiler/instantiate.js";
import { ownName } from "../../compiler/package-root.js";
import { literalOf } from "../../compiler/values.js";
import type { Deriver } from "../drafts/deriver.js";
import { cannotDerive, type Place } from "../drafts/place.js";
import { wrapperRule } from "../syntax/constraints.js";
import type { Rule } from "../syntax/rules.js";

export interface Unwrapped {
  /** The parts of the intersection, without the type-only parts that wrappers add, such as `Rule<"odd">`. */
  parts: ts.Type[];
  rules: Rule[];
  /** For `Calls<Target, Names>`: its two type arguments. */
  calls: readonly ts.Type[] | undefined;
}

/** Separates a type from its wrappers: `Odd<number>`, or `number & Rule<"odd">`, becomes `number` and one rule. */
export function unwrap(deriver: Deriver, type: ts.Type, place: Place): Unwrapped {
  const { ts, checker } = deriver.compiler;
  const unwrapped: Unwrapped = { parts: [], rules: [], calls: undefined };
  for (const part of partsOf(type)) {
    const mark = ownName(part.symbol);
    if (mark === "CallsMark") {
      unwrapped.calls = checker.getTypeArguments(part as ts.TypeReference);
    } else if (mark === "Rule") {
      const rule = wrapperRule(deriver.compiler, part);
      const { argument } = rule;
      // A bound of `number`, as in `Size<T, 1, number>` or `Int<0, number>`, means that there is no limit at that end.
      const isOpen = argument.flags & ts.TypeFlags.Number && /^(?:min|max)/.test(rule.name);
      // Outside `Calls` there is no earlier call, so `Returned<T>` is derived as a plain `T`.
      if (rule.name === "returned") continue;
      if (rule.args || literalOf(deriver.compiler, argument)) unwrapped.rules.push(rule);
      else if (!isOpen && !deriver.allowsTypeParameters) {
        throw cannotDerive(
          place,
          `a wrapper's argument \`${deriver.show(argument)}\` is not a literal`,
          rule.name === "uniqueItems"
            ? 'Name one key, or fields that are unique together as `["a", "b"]`. For several keys, nest it: `Unique<Unique<T[], "id">, "email">`.'
            : 'Write it as one literal, such as `10` or `"[a-z]+"`.',
        );
      }
    } else if (mark !== "ParamsMark") {
      unwrapped.parts.push(part);
    }
  }
  return unwrapped;
}
