/** Implements `registerFields`, which narrows fields and parameters by their name. */
import type * as ts from "typescript";
import type { SchemaId } from "../../../runtime/schema.js";
import { type Compiler, memo } from "../../compiler/compiler.js";
import { checkerLinks, sourceOfMapped } from "../../compiler/internals.js";
import { match } from "../drafts/canon.js";
import { instancesOf, intersection, membersOf, partsOf } from "../../compiler/instantiate.js";
import { ownName } from "../../compiler/package-root.js";
import { literalOf } from "../../compiler/values.js";
import type { Deriver } from "../drafts/deriver.js";
import type { Place } from "../drafts/place.js";
import { allOf, hintOf, type Syntax, type SyntaxReader } from "../syntax/hints.js";
import { fieldSyntax, indexSyntax } from "../syntax/members.js";
import { applies, isChoiceRule, type Rule } from "../syntax/rules.js";
import { objectCategory } from "./builtins.js";
import { primitiveCategory } from "./primitives.js";

type Narrowing = NonNullable<Rule["narrowing"]>;

/**
 * The type and syntax that one `registerFields` call gives to `name`. An exact key takes priority over a template
 * literal key, and that over a `string` index signature.
 */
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

/** Where a field comes from: its original declarations, and the types that were passed through to reach them. */
interface Origins {
  nodes: readonly ts.Node[];
  holders: readonly ts.Type[];
}

const origins = new WeakMap<ts.Symbol, Origins>();

/**
 * Traces a field back through unions, intersections and mapped types. A mapped type that computes its keys, such as a
 * Drizzle row, keeps no declarations. Its field is then traced to the field of the same name in its type arguments.
 */
function originsOf(compiler: Compiler, field: ts.Symbol | undefined): Origins {
  if (field === undefined) return { nodes: [], holders: [] };
  return memo(origins, field, () => {
    const { containingType, syntheticOrigin, mappedType } = checkerLinks(field);
    const through = (
      types: readonly ts.Type[],
      fields = types.map((type) => type.getProperty(field.name)),
    ): Origins => {
      const all = fields.map((one) => originsOf(compiler, one));
      return {
        nodes: all.flatMap(({ nodes }) => nodes),
        holders: [...types, ...all.flatMap(({ holders }) => holders)],
      };
    };
    if (containingType?.isUnionOrIntersection()) return through(containingType.types);
    if (syntheticOrigin && mappedType)
      return through([mappedType, sourceOfMapped(mappedType) ?? mappedType], [syntheticOrigin]);
    if (field.declarations?.length || !mappedType) return { nodes: field.declarations ?? [], holders: [] };
    return through(instancesOf(compiler, mappedType).flatMap(({ args }) => args));
  });
}

/** A field, with the type that has it. */
export interface Member {
  owner: ts.Type;
  property: ts.Symbol;
}

/**
 * Whether `registerFields<Fields, Of>` applies to a field. `written` and `of` are those two type arguments. The field
 * must originate in `Of`, as those of `Pick<Of, "id">` do. Also, `owner` or a type that the field was traced through
 * must have every field of `Fields`.
 */
function comesFrom(
  compiler: Compiler,
  { owner, property }: Member,
  [written, of]: readonly ts.TypeNode[],
): boolean {
  const { checker } = compiler;
  const { nodes, holders } = originsOf(compiler, property);
  const keys = checker.getTypeFromTypeNode(written).getProperties();
  // Compare the keys first, since resolving `of` is slow if it is a database table's row type.
  if (![owner, ...holders].some((holder) => keys.every(({ name }) => holder.getProperty(name)))) return false;
  const theirs = originsOf(compiler, checker.getTypeFromTypeNode(of).getProperty(property.name)).nodes;
  return nodes.some((node) => theirs.includes(node));
}

/**
 * The `registerFields` rules for a field or parameter called `name`. Among calls of the form `registerFields<Fields>`,
 * only the nearest one that covers `name` is used. Every `registerFields<Fields, Of>` is used if `member` comes from
 * its `Of`.
 */
export function namedRules(
  { compiler, canon }: Deriver,
  name: string,
  place: Place,
  member?: Member,
): Rule[] {
  const [general, owned]: Rule[][] = [[], []];
  for (const [position, args] of place.setting.isSchemaInput ? [] : (canon.fields ?? []).entries()) {
    const isOwned = args.length > 1;
    const holds = isOwned ? member && comesFrom(compiler, member, args) : general.length === 0;
    const narrowing = holds && lookUp(compiler, args[0], name);
    if (!narrowing) continue;
    const rule: Rule = { name: "named", value: `${name} ${position}`, lenient: true };
    (isOwned ? owned : general).push({ ...rule, narrowing: { ...narrowing, isOwned } });
  }
  return [...general, ...owned];
}

/**
 * Whether `type` is a literal, an enum, a template literal or a string mapping. `registerFields` does not narrow those.
 */
function isExact(compiler: Compiler, type: ts.Type): boolean {
  const { TemplateLiteral, StringMapping, EnumLike } = compiler.ts.TypeFlags;
  return partsOf(type).some(
    (part) => part.flags & (TemplateLiteral | StringMapping | EnumLike) || literalOf(compiler, part),
  );
}

/**
 * Whether a field already has a wrapper, a tag or a Standard Schema. Those take priority over a `registerFields` call
 * that has no `Of` argument.
 */
function isConstrained(type: ts.Type, { rules }: Place): boolean {
  return (
    rules.some((rule) => rule.name !== "named" && !isChoiceRule(rule)) ||
    partsOf(type).some((part) => ownName(part.symbol) === "Rule")
  );
}

/** Derives the non-union `type` as narrowed by `registerFields`. Returns `undefined` if no narrowing fits it. */
export function deriveNamed(deriver: Deriver, type: ts.Type, place: Place): SchemaId | undefined {
  const named = place.rules.filter((rule) => rule.narrowing);
  if (named.length === 0 || isExact(deriver.compiler, type)) return undefined;
  for (const [at, rule] of named.entries()) {
    if (!rule.narrowing?.isOwned && isConstrained(type, place)) continue;
    const others = place.rules.filter((other) =>
      other.narrowing ? named.indexOf(other) > at : rule.narrowing?.isOwned,
    );
    const id = narrowed(deriver, type, rule.narrowing as Narrowing, { ...place, rules: others });
    if (id !== undefined) return id;
  }
  return undefined;
}

function narrowed(deriver: Deriver, type: ts.Type, narrowing: Narrowing, place: Place): SchemaId | undefined {
  const { compiler, canon } = deriver;
  const { ts, checker } = compiler;
  const hasStrategy = (one: ts.Type): boolean =>
    canon.providers.some((provider) => match(compiler, provider, one));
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
  // If `type` has its own strategy, only a `registerFields<Fields, Of>` can narrow it, and only to a type that has a
  // strategy too. For example, a database column's `Decimal` may become a registered decimal of ten digits.
  const arms = membersOf(narrowing.type).filter(
    (arm) => fits(arm) && (!hasStrategy(type) || (narrowing.isOwned && hasStrategy(arm))),
  );
  const at = {
    ...place,
    hint: narrowing.type.isUnion() ? place.hint : allOf([place.hint, hint]),
    rules: [...narrowing.tags, ...tags]
      .filter((rule) => rule.inferred || arms.some((arm) => applies(rule, categoryOf(arm) as "other")))
      .concat(place.rules),
  };
  const ids = arms.map((arm) =>
    deriver.derive(isOpen ? arm : intersection(compiler, type, arm), {
      ...at,
      hint: primitiveCategory(compiler, arm) ? undefined : at.hint,
    }),
  );
  return ids.length > 0 ? deriver.anyOf(ids, place) : undefined;
}
