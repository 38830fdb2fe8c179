import type * as ts from "typescript";
import type { SchemaId } from "../../../runtime/schema.js";
import { type Compiler, isInstalled, positionOf } from "../../compiler/compiler.js";
import { membersOf, partsOf } from "../../compiler/instantiate.js";
import { literalOf } from "../../compiler/values.js";
import { unionAmong } from "../drafts/canon.js";
import type { Deriver } from "../drafts/deriver.js";
import { cannotDerive, pathOf, type Place } from "../drafts/place.js";
import { type ArmHint, armHints, asMembersOf, showsUnion } from "../syntax/arms.js";
import { tagsUnder } from "../syntax/constraints.js";
import type { SyntaxReader } from "../syntax/hints.js";
import { applies, isChoiceRule, type Rule } from "../syntax/rules.js";
import { tagsOf } from "../syntax/tags.js";
import { objectCategory } from "./builtins.js";
import { isPrimitive, primitiveCategory } from "./primitives.js";
import { isUnrenderable } from "./react.js";
import { deriveInferred, deriveStandard, isCovered, schemaRules } from "./schemas.js";

/**
 * A sort key for union members that is the same on every host, unlike the checker's order, which depends on when it
 * first met each member. The order is: `undefined` and `null`, `false` and `true`, enum members by position, numbers by
 * magnitude, string literals, other primitives by text, then all other types by position and text.
 */
function sortKey(
  compiler: Compiler,
  type: ts.Type,
): [group: number, order: number | bigint, text: () => string] {
  const { ts, checker } = compiler;
  const literal = literalOf(compiler, type);
  const value = literal?.value;
  const text = (): string => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  if (type.flags & ts.TypeFlags.EnumLike) return [2, positionOf(type.symbol.valueDeclaration), text];
  if (literal && (value ?? null) === null) return [0, value === null ? 1 : 0, text];
  if (typeof value === "boolean") return [1, Number(value), text];
  if (typeof value === "number" || typeof value === "bigint")
    return [3, value < 0 ? -value : value, () => (value < 0 ? "-" : "+")];
  if (typeof value === "string") return [4, 0, () => value];
  return primitiveCategory(compiler, type)
    ? [5, 0, text]
    : [6, positionOf((type.aliasSymbol ?? type.symbol)?.declarations?.[0]), text];
}

function inStableOrder(compiler: Compiler, types: readonly ts.Type[]): ts.Type[] {
  const compare = (a: number | bigint | string, b: typeof a): number => (a < b ? -1 : a > b ? 1 : 0);
  if (types.length < 2) return [...types];
  return types
    .map((type) => ({ type, key: sortKey(compiler, type) }))
    .sort(({ key: a }, { key: b }) => a[0] - b[0] || compare(a[1], b[1]) || compare(a[2](), b[2]()))
    .map(({ type }) => type);
}

/** A member of a union, and the arm that it was written as. */
interface Arm {
  member: ts.Type;
  written?: ArmHint;
}

/**
 * Whether `member` came from the arm `written`. The two differ inside a generic type, as `Box<string>`
 * does from `Box<T>`.
 */
function isInstanceOf(member: ts.Type, written: ts.Type): boolean {
  const originOf = (type: ts.Type): object => type.symbol ?? (type as ts.TypeReference).target ?? type;
  const parts = partsOf(member);
  return written.isIntersection()
    ? written.types.every((part) => parts.includes(part))
    : parts.some((part) => originOf(part) === originOf(written));
}

/**
 * Orders `members` as they were written, except that `null` and `undefined` come first. A member appears twice if it
 * was written twice, as in `Small | Large` where both are `number` with tags.
 */
function inWrittenOrder(
  compiler: SyntaxReader,
  members: readonly ts.Type[],
  hints: readonly ArmHint[],
): Arm[] {
  const { Null, VoidLike, BooleanLiteral } = compiler.ts.TypeFlags;
  const all = new Set(members);
  const found = hints.map(({ type }) => membersOf(type).filter((member) => all.has(member)));
  const left = new Set(all);
  for (const member of found.flat()) left.delete(member);
  // If the syntax has only one arm and the checker's type only one member, they match, however different they look.
  const isSame = (one: ts.Type, written: ArmHint): boolean =>
    (hints.length === 1 && all.size === 1) ||
    isInstanceOf(one, written.type) ||
    (written.hint?.isBound === true && compiler.checker.isTypeAssignableTo(one, written.type));
  const unmatched = [...left];
  const matched = hints.map((written, at) => {
    if (found[at].length > 0) return found[at];
    // In `(Small | Large) & Brand`, where both are `number` with tags, the checker merges the two arms into one member.
    // Each arm has its own tags, so a tagged arm may match a member that another arm has already matched.
    const isTagged = written.tags.length + tagsUnder(compiler, written.hint).length > 0;
    const instances = (isTagged ? unmatched : [...left])
      .filter((one) => isSame(one, written))
      .slice(0, isTagged ? undefined : 1);
    for (const instance of instances) left.delete(instance);
    return instances;
  });
  const arms = hints.flatMap((written, at): Arm[] => {
    if (matched[at].length > 0)
      return inStableOrder(compiler, matched[at]).map((member) => ({ member, written }));
    // The checker reduces `Digit | -1` to `number`, but the tags of `Digit` exclude -1. So keep -1 as
    // an arm of its own.
    const absorbs = (other: ArmHint, position: number): boolean =>
      other.tags.length > 0 &&
      matched[position].length > 0 &&
      compiler.checker.isTypeAssignableTo(written.type, partsOf(other.type)[0]);
    const isAbsorbed =
      membersOf(written.type).every((one) => isPrimitive(compiler, one)) && hints.some(absorbs);
    return isAbsorbed
      ? inStableOrder(compiler, membersOf(written.type)).map((member) => ({ member, written }))
      : [];
  });
  arms.push(...inStableOrder(compiler, [...left]).map((member) => ({ member })));
  const isBoolean = members.every(({ flags }) => flags & BooleanLiteral);
  const leads = ({ member }: Arm): boolean =>
    isBoolean ? literalOf(compiler, member)?.value === false : (member.flags & (Null | VoidLike)) !== 0;
  return [...arms.filter(leads), ...arms.filter((arm) => !leads(arm))];
}

/**
 * Whether `member` is an impossible result of distributing an intersection, such as `string & Named` in
 * `(string | Point) & Named`. It looks like a branded string, but differs in two ways: `Named` has a required field
 * with an ordinary name (not one like `__brand`), and `Point & Named` is also a member.
 */
function isStrayProduct(compiler: Compiler, member: ts.Type, members: readonly ts.Type[]): boolean {
  const isPrimitiveIn = (type: ts.Type): boolean => partsOf(type).some((part) => isPrimitive(compiler, part));
  if (!member.isIntersection() || !isPrimitiveIn(member)) return false;
  const isData = ({ name, flags }: ts.Symbol): boolean =>
    !(flags & compiler.ts.SymbolFlags.Optional) && !/^[_$~ ]/.test(name);
  return member.types
    .filter((part) => !isPrimitive(compiler, part) && part.getProperties().some(isData))
    .some((part) => members.some((other) => !isPrimitiveIn(other) && partsOf(other).includes(part)));
}

/** The members of `type`, without an `undefined` that only says that a field is optional. */
function valuesOf(compiler: Compiler, type: ts.Type, hints: readonly ArmHint[], place: Place): ts.Type[] {
  const { ts, checker, program } = compiler;
  const isUndefined = ({ flags }: ts.Type): boolean => (flags & ts.TypeFlags.Undefined) !== 0;
  const isMeant = (member: ts.Type): boolean =>
    program.getCompilerOptions().exactOptionalPropertyTypes
      ? member === checker.getUndefinedType()
      : hints.some((hint) => membersOf(hint.type).some(isUndefined));
  return membersOf(type)
    .filter(
      (member, _, members) => !isStrayProduct(compiler, member, members) && !isUnrenderable(member, members),
    )
    .filter((member) => !place.optional || !isUndefined(member) || isMeant(member));
}

/**
 * Finds the unions in `members` that have their own strategy, removes their members, and returns their drafts. The
 * checker flattens `Color | undefined`, but the strategy of `Color` must still be used.
 */
function takeProvided(deriver: Deriver, members: Set<ts.Type>, place: Place): SchemaId[] {
  return deriver.canon.providers.flatMap((provider) => {
    const union = unionAmong(deriver.compiler, provider, [...members]);
    const id = union && deriver.provided(union, { ...place, hint: undefined, rules: [] });
    if (union === undefined || id === undefined) return [];
    for (const member of union.types) members.delete(member);
    return id;
  });
}

/**
 * The tags that apply to an arm: those written on it in the union, those on its declaration if it is an enum member,
 * and any `@weight` or `@skip` on its declaration if it is the user's interface or class.
 */
function tagsOfArm({ ts }: Compiler, { member, written }: Arm): Rule[] {
  const declared = (member.symbol?.declarations ?? []).flatMap((node) => {
    if (ts.isEnumMember(node)) return tagsOf(ts, node);
    const isNamed = ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node);
    return isNamed && !isInstalled(node.getSourceFile()) ? tagsOf(ts, node).filter(isChoiceRule) : [];
  });
  return [...declared, ...(written?.tags ?? [])];
}

function weightOf(tags: readonly Rule[]): number | undefined {
  if (tags.some(({ name }) => name === "skip")) return 0;
  return tags.findLast(({ name }) => name === "weight")?.value as number | undefined;
}

/** Whether `type` was written as a union, although the checker has left only one member. */
export function isWrittenAsUnion(compiler: SyntaxReader, type: ts.Type, { hint }: Place): boolean {
  if (!showsUnion(compiler, hint)) return false;
  return armHints(compiler, hint).some(
    (arm) => (isInstanceOf(type, arm.type) || arm.hint?.isBound) && weightOf(arm.tags) !== 0,
  );
}

/** Whether a package wrote the union that has this arm. */
function isForeignArm(union: ts.Type, written: ArmHint | undefined, place: Place): boolean {
  const node = written?.hint?.node;
  const holder =
    node && "types" in node.parent ? node : (union.aliasSymbol?.declarations?.[0] ?? place.hint?.node);
  return holder ? isInstalled(holder.getSourceFile()) : place.setting.isForeign === true;
}

function deriveMember(
  deriver: Deriver,
  { member, written }: Arm,
  members: readonly ts.Type[],
  place: Place,
  isForeign: boolean,
): SchemaId {
  const { compiler } = deriver;
  const rules = schemaRules(deriver, { ...place, rules: written?.tags ?? [] });
  const inferred = rules.find(
    (rule) => rule.inferred && isCovered(compiler, rule.inferred, members),
  )?.inferred;
  // In `z.infer<typeof S> | Other`, `S` may itself be a union. That one Standard Schema then generates all of the
  // members that came from it.
  if (
    inferred &&
    literalOf(compiler, member)?.value !== null &&
    member.flags !== compiler.ts.TypeFlags.Undefined
  )
    return (
      deriver.provided(member, place) ??
      deriveStandard(deriver, inferred, [], place, inferred.type.isUnion() ? undefined : member)
    );
  const at = { ...place, rules: [...place.rules, ...rules] };
  const derive = (here: Place): SchemaId =>
    (rules.length > 0 ? deriveInferred(deriver, member, here) : undefined) ?? deriver.deriveArm(member, here);
  if (partsOf(member).some((part) => isPrimitive(compiler, part))) return derive(at);
  if (!isForeign && place.setting.isStrict) return deriver.attempting(at, derive);
  return deriver.tolerating(
    at,
    {
      isForeign,
      get name() {
        return `\`${deriver.show(member)}\` in \`${pathOf(place)}\``;
      },
    },
    derive,
  );
}

export function deriveUnion(deriver: Deriver, type: ts.Type, place: Place): SchemaId {
  const { compiler } = deriver;
  const whole = deriver.provided(type, place);
  if (whole !== undefined) return whole;
  const hints = asMembersOf(compiler, type, armHints(compiler, place.hint));
  const members = new Set(valuesOf(compiler, type, hints, place));
  const provided = takeProvided(deriver, members, place);
  // The tags of an alias for a union are shared by all of its arms, and apply only to the arms that they fit.
  const isShared = (rule: Rule): boolean => hints.filter(({ tags }) => tags.includes(rule)).length > 1;
  const unused = new Set(place.rules);
  const weights = new Map<SchemaId, number | undefined>();
  for (const arm of inWrittenOrder(compiler, [...members], hints)) {
    const { member, written } = arm;
    const tags = tagsOfArm(compiler, arm);
    if (weightOf(tags) === 0) continue;
    const fits = (rule: Rule): boolean =>
      applies(rule, primitiveCategory(compiler, member) ?? objectCategory(compiler, member));
    const inherited = place.rules.filter((rule) => fits(rule) || rule.inferred || rule.narrowing);
    for (const rule of inherited) unused.delete(rule);
    const own = tags.filter((rule) => !isChoiceRule(rule) && (fits(rule) || !isShared(rule)));
    const at = { ...place, hint: written?.hint, rules: [...inherited, ...own], optional: false };
    const id = deriveMember(deriver, arm, [...members], at, isForeignArm(type, written, place));
    if (id !== deriver.never) weights.set(id, weights.get(id) ?? weightOf(tags));
  }
  deriver.rulesFor({ ...place, rules: [...unused] }, "other", type);
  for (const id of provided) weights.set(id, undefined);
  if (weights.size === 0 && members.size > 0 && !place.optional) {
    throw cannotDerive(
      place,
      `no arm of \`${deriver.show(type)}\` is left`,
      "Remove a `@skip`, or loosen its wrappers or tags.",
    );
  }
  const shares = [...weights.values()];
  return deriver.anyOf(
    [...weights.keys()],
    place,
    shares.some(Boolean) ? shares.map((share) => share ?? 1) : undefined,
  );
}
