import type * as ts from "typescript";
import type { SchemaId } from "../../runtime/schema.js";
import type { Compiler } from "../compiler.js";
import { objectCategory } from "./builtins.js";
import type { Deriver } from "./deriver.js";
import { armHints, type ArmHint } from "./hints.js";
import { membersOf, partsOf } from "./instantiate.js";
import { cannotDerive, type Place } from "./place.js";
import { literalOf, primitiveCategory } from "./primitives.js";
import { applies, type Rule } from "./rules.js";
import { tagsOf } from "./tags.js";

/**
 * The checker orders a union by when it first met each member, which differs between hosts. This order does not:
 * nothing, then `false` and `true`, then enum members and other declared types by position, then by text.
 */
function sortKey(
  compiler: Compiler,
  type: ts.Type,
): [group: number, order: number | bigint, text: () => string] {
  const { ts, checker } = compiler;
  const literal = literalOf(compiler, type);
  const value = literal?.value;
  const text = (): string => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  if (type.flags & ts.TypeFlags.EnumLike) return [2, type.symbol.valueDeclaration?.pos ?? 0, text];
  if (literal && (value ?? null) === null) return [0, value === null ? 1 : 0, text];
  if (typeof value === "boolean") return [1, Number(value), text];
  if (typeof value === "number" || typeof value === "bigint")
    return [3, value < 0 ? -value : value, () => (value < 0 ? "-" : "+")];
  if (typeof value === "string") return [4, 0, () => value];
  return primitiveCategory(compiler, type)
    ? [5, 0, text]
    : [6, (type.aliasSymbol ?? type.symbol)?.declarations?.[0]?.pos ?? 0, text];
}

export function inStableOrder(compiler: Compiler, types: readonly ts.Type[]): ts.Type[] {
  const compare = (a: number | bigint | string, b: typeof a): number => (a < b ? -1 : a > b ? 1 : 0);
  return types
    .map((type) => ({ type, key: sortKey(compiler, type) }))
    .sort(({ key: a }, { key: b }) => a[0] - b[0] || compare(a[1], b[1]) || compare(a[2](), b[2]()))
    .map(({ type }) => type);
}

/** Pairs each member with the arm that it was written as, in the order of writing. `null` and `undefined` lead. */
function inWrittenOrder(
  compiler: Compiler,
  members: readonly ts.Type[],
  arms: readonly ArmHint[],
): Map<ts.Type, ArmHint | undefined> {
  const left = new Set(members);
  const found = arms.map((arm) =>
    inStableOrder(
      compiler,
      membersOf(arm.type).filter((member) => left.delete(member)),
    ),
  );
  // Inside a generic type, an arm as written is not yet the member that it became.
  const isInstanceOf = (member: ts.Type, written: ts.Type): boolean =>
    partsOf(member).some(
      (part) =>
        part === written ||
        (part.symbol
          ? part.symbol === written.symbol
          : (part as ts.TypeReference).target &&
            (part as ts.TypeReference).target === (written as ts.TypeReference).target),
    );
  arms.forEach((arm, at) => {
    const member =
      found[at].length > 0 ? undefined : [...left].find((candidate) => isInstanceOf(candidate, arm.type));
    if (member && left.delete(member)) found[at] = [member];
  });
  const pairs: [ts.Type, ArmHint | undefined][] = [
    ...found.flatMap((some, at) => some.map((member): [ts.Type, ArmHint] => [member, arms[at]])),
    ...inStableOrder(compiler, [...left]).map((member): [ts.Type, undefined] => [member, undefined]),
  ];
  const isNullish = ([member]: (typeof pairs)[0]): boolean =>
    (member.flags & (compiler.ts.TypeFlags.Null | compiler.ts.TypeFlags.VoidLike)) !== 0;
  const isBoolean =
    members.length === 2 && members.every((member) => member.flags & compiler.ts.TypeFlags.BooleanLiteral);
  return new Map(
    isBoolean
      ? inStableOrder(compiler, members).map((member) => [member, pairs.find(([own]) => own === member)?.[1]])
      : [...pairs.filter(isNullish), ...pairs.filter((pair) => !isNullish(pair))],
  );
}

export function deriveUnion(deriver: Deriver, type: ts.UnionType, place: Place): SchemaId {
  const { compiler } = deriver;
  const { ts, checker, program } = compiler;
  const whole = deriver.provided(type, place);
  if (whole !== undefined) return whole;
  const written = armHints(compiler, place.hint);
  const isValue = (member: ts.Type): boolean => {
    if (!place.optional || !(member.flags & ts.TypeFlags.Undefined)) return true;
    if (program.getCompilerOptions().exactOptionalPropertyTypes) return member === checker.getUndefinedType();
    return written.some((arm) => membersOf(arm.type).some(({ flags }) => flags & ts.TypeFlags.Undefined));
  };
  let members = type.types.filter(isValue);
  const weights = new Map<SchemaId, number>();
  // `Color | undefined` is flattened, and still has to use the strategy of `Color`.
  const grouped = deriver.canon.providers.flatMap(({ type: group }) => {
    if (!group.isUnion() || !group.types.every((member) => members.includes(member))) return [];
    members = members.filter((member) => !group.types.includes(member));
    return deriver.provided(group, { ...place, rules: [] }) ?? [];
  });

  const unused = new Set(place.rules);
  let weighted = false;
  for (const [member, arm] of inWrittenOrder(compiler, members, written)) {
    const declaration = member.flags & ts.TypeFlags.EnumLike ? member.symbol.valueDeclaration : undefined;
    const own: Rule[] = [...(arm?.tags ?? []), ...(declaration ? tagsOf(ts, declaration) : [])];
    const weight = own.some(({ name }) => name === "skip")
      ? 0
      : own.findLast(({ name }) => name === "weight")?.value;
    weighted ||= weight !== undefined && weight !== 0;
    if (weight === 0) continue;
    const category =
      place.rules.length + own.length > 0
        ? (primitiveCategory(compiler, member) ?? objectCategory(compiler, member))
        : "other";
    const shared = place.rules.filter((rule) => applies(rule, category));
    for (const rule of shared) unused.delete(rule);
    // The tags of an alias that is itself a union reach all of its arms, and bind those that they fit.
    const isShared = (rule: Rule): boolean => written.filter(({ tags }) => tags.includes(rule)).length > 1;
    const rules = [
      ...shared,
      ...own.filter((rule) => rule.name !== "weight" && (applies(rule, category) || !isShared(rule))),
    ];
    const at = { ...place, hint: arm?.hint, rules, optional: false };
    const id = rules.some(({ name }) => name === "const")
      ? deriver.derive(member, { ...at, hint: undefined })
      : deriver.deriveArm(member, at);
    if (id !== deriver.never && !weights.has(id)) weights.set(id, (weight as number | undefined) ?? 1);
  }
  if (grouped.length === 0) deriver.rulesFor({ ...place, rules: [...unused] }, "other", type);
  for (const id of grouped) weights.set(id, 1);
  if (weights.size === 0 && members.length > 0 && !place.optional) {
    throw cannotDerive(
      place,
      `no arm of \`${deriver.show(type)}\` is left`,
      "Remove a `@skip`, or loosen its wrappers or tags.",
    );
  }
  const arms = [...weights.keys()];
  return arms.length === 1
    ? arms[0]
    : deriver.add({ kind: "union", arms, weights: weighted ? [...weights.values()] : undefined }, place);
}
