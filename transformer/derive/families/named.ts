/** `registerFields`: narrows the fields and parameters that have some name. */
import type * as ts from "typescript";
import type { SchemaId } from "../../../runtime/schema.js";
import { intersection, membersOf, partsOf } from "../../compiler/instantiate.js";
import { ownName } from "../../compiler/package-root.js";
import { literalOf } from "../../compiler/values.js";
import type { Deriver } from "../drafts/deriver.js";
import type { Place } from "../drafts/place.js";
import { allOf, hintOf, type Syntax, type SyntaxReader } from "../syntax/hints.js";
import { fieldSyntax, indexSyntax } from "../syntax/members.js";
import { applies, isChoiceRule, type Rule } from "../syntax/rules.js";
import { objectCategory } from "./builtins.js";
import { primitiveCategory } from "./primitives.js";

/** What one `registerFields` says of `name`. An exact name comes before a pattern, and a pattern before `string`. */
function lookUp(
  compiler: SyntaxReader,
  written: ts.TypeNode,
  name: string,
): (Syntax & { type: ts.Type }) | undefined {
  const { ts, checker } = compiler;
  const fields = checker.getTypeFromTypeNode(written);
  const { hint } = compiler.follow(hintOf(written));
  const property = fields.getProperties().find((one) => one.name === name);
  if (property)
    return { type: checker.getTypeOfSymbol(property), ...fieldSyntax(compiler, fields, property, hint) };
  const [info] = checker
    .getIndexInfosOfType(fields)
    .filter(({ keyType }) => checker.isTypeAssignableTo(checker.getStringLiteralType(name), keyType))
    .sort((a, b) => (a.keyType.flags & ts.TypeFlags.String) - (b.keyType.flags & ts.TypeFlags.String));
  return info && { type: info.type, ...indexSyntax(compiler, fields, info.keyType, hint).value };
}

/** The rule for a field or parameter called `name`, if the nearest `registerFields` that names it has one. */
export function namedRules({ compiler, canon }: Deriver, name: string, place: Place): Rule[] {
  for (const written of place.setting.isSchemaInput ? [] : (canon.fields ?? [])) {
    const narrowing = lookUp(compiler, written, name);
    if (narrowing) return [{ name: "named", value: name, lenient: true, narrowing }];
  }
  return [];
}

/** A wrapper, a tag, a schema, a literal or a template says more of a field than its name does. */
function isConstrained(deriver: Deriver, type: ts.Type, { rules }: Place): boolean {
  const { compiler } = deriver;
  const { TemplateLiteral, StringMapping, EnumLike } = compiler.ts.TypeFlags;
  return (
    rules.some((rule) => rule.name !== "named" && !isChoiceRule(rule)) ||
    partsOf(type).some(
      (part) =>
        ownName(part.symbol) === "Rule" ||
        part.flags & (TemplateLiteral | StringMapping | EnumLike) ||
        literalOf(compiler, part),
    )
  );
}

/** The draft of `type`, which is no union, as its name narrows it. There is none if no arm of the narrowing fits it. */
export function deriveNamed(deriver: Deriver, type: ts.Type, place: Place): SchemaId | undefined {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const narrowing = place.rules.find((rule) => rule.narrowing)?.narrowing;
  if (narrowing === undefined || isConstrained(deriver, type, place)) return undefined;
  const categoryOf = (one: ts.Type): string =>
    primitiveCategory(compiler, one) ?? objectCategory(compiler, one);
  const isOpen = (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
  const isObject = (one: ts.Type): boolean => partsOf(one).every(({ flags }) => flags & ts.TypeFlags.Object);
  const fits = (arm: ts.Type): boolean =>
    isOpen ||
    (categoryOf(arm) === categoryOf(type) &&
      (primitiveCategory(compiler, arm) !== undefined ||
        (isObject(arm) &&
          isObject(type) &&
          (checker.isTypeAssignableTo(type, arm) || checker.isTypeAssignableTo(arm, type)))));
  const { hint, tags } = compiler.follow(narrowing.hint);
  const arms = membersOf(narrowing.type).filter(fits);
  const at = {
    ...place,
    hint: narrowing.type.isUnion() ? place.hint : allOf([place.hint, hint]),
    rules: [...narrowing.tags, ...tags].filter(
      (rule) => rule.inferred || arms.some((arm) => applies(rule, categoryOf(arm) as "other")),
    ),
  };
  const ids = arms.map((arm) =>
    deriver.derive(isOpen ? arm : intersection(compiler, type, arm), {
      ...at,
      hint: primitiveCategory(compiler, arm) ? undefined : at.hint,
    }),
  );
  return ids.length > 0 ? deriver.anyOf(ids, place) : undefined;
}
