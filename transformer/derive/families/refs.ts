/** `Ref<Member, "id">`, and the values that it can point at. */
import type * as ts from "typescript";
import { hashText } from "../../../runtime/propose/random.js";
import type { SchemaId } from "../../../runtime/schema.js";
import type { Compiler } from "../../compiler/compiler.js";
import { basesOf, membersOf, partsOf } from "../../compiler/instantiate.js";
import { ownName } from "../../compiler/package-root.js";
import type { RefTarget } from "../drafts/canon.js";
import type { Deriver } from "../drafts/deriver.js";
import { cannotDerive, type Place } from "../drafts/place.js";
import type { Rule } from "../syntax/rules.js";
import { fieldType } from "./keys.js";
import { primitiveCategory } from "./primitives.js";

/**
 * Records that a `Ref` or a `ForeignKey` points at the field or fields `key` of `type`. Returns a name that the
 * reference shares with the values that it can point at.
 */
export function referTo(deriver: Deriver, type: ts.Type, key: string | string[], place: Place): string {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  for (const field of [key].flat()) {
    const ids = membersOf(checker.getNonNullableType(fieldType(deriver, type, field, place, "Ref")));
    if (!ids.every((id) => primitiveCategory(compiler, id)))
      throw cannotDerive(
        place,
        `\`${field}\` of \`${deriver.show(type)}\` is no string, number or bigint, which a \`Ref\` needs`,
        "Refer by such a field, or pick the value in the property with an `Index`.",
      );
  }
  const declaration = (type.aliasSymbol ?? type.symbol)?.declarations?.[0];
  const whole = checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  // The hash tells apart types that have the same name.
  const hash = hashText(`${whole} ${declaration?.getText()}`) >>> 0;
  const name = `${hash} ${deriver.show(type)}.${typeof key === "string" ? key : `[${key.join()}]`}`;
  deriver.refs.set(name, { name, type, key, place });
  return name;
}

/**
 * The rule of the `Ref` that the user wrote here. If `Profile["id"]` is itself a `Ref<User, "id">`, then the type
 * `Ref<Profile, "id">` carries both rules, and the one for `User` is skipped.
 */
export function outermostRef({ compiler: { checker } }: Deriver, rules: readonly Rule[]): Rule | undefined {
  const refs = rules.filter(({ name }) => name === "ref");
  const isTypeOfKey = (inner: Rule, { args: [type, key] = [] }: Rule): boolean => {
    const field = key.isStringLiteral() ? type.getProperty(key.value) : undefined;
    const marks = field ? membersOf(checker.getTypeOfSymbol(field)).flatMap(partsOf) : [];
    return marks.some(
      (mark) =>
        ownName(mark.symbol) === "Rule" &&
        checker.getTypeArguments(mark as ts.TypeReference)[1] === inner.argument,
    );
  };
  return refs.find((one) => !refs.some((other) => other !== one && isTypeOfKey(one, other))) ?? refs[0];
}

/** Derives a `Ref`. `deriveId` derives the type of the id itself, such as `string`. */
export function deriveRef(
  deriver: Deriver,
  { args = [] }: Rule,
  place: Place,
  deriveId: () => SchemaId,
): SchemaId {
  const [type, key, order] = args;
  if (deriver.allowsTypeParameters && type.isTypeParameter()) return deriveId();
  if (!key.isStringLiteral())
    throw cannotDerive(
      place,
      `the key \`${deriver.show(key)}\` of a \`Ref\` is not one literal`,
      'Write it as in `Ref<Member, "id">`.',
    );
  const name = referTo(deriver, type, key.value, place);
  return deriver.add(
    { kind: "ref", name, of: deriveId(), isEarlier: order.isStringLiteral() || undefined },
    place,
  );
}

/** Whether `type` is `target`, an intersection with it, or an interface or class that extends it. */
function isKindOf(compiler: Compiler, type: ts.Type, target: ts.Type): boolean {
  const parts = new Set(partsOf(type));
  for (const part of parts)
    for (const base of basesOf(compiler, part)) partsOf(base).forEach((one) => parts.add(one));
  return membersOf(target).some((member) =>
    partsOf(member).every((part) => parts.has(part) || ownName(part.symbol) === "Rule"),
  );
}

/**
 * The entries of `canon.targets` for the `Ref` types that can point at a value of `type`. A similar shape is not
 * enough: a `Ref<Member, "id">` cannot point at a `Team`, although it has an `id` too.
 */
export function targetsOf({ compiler, canon }: Deriver, type: ts.Type, place: Place): RefTarget[] {
  return place.setting.hasNoTargets
    ? []
    : (canon.targets ?? []).filter((target) => isKindOf(compiler, type, target.type));
}

/** Wraps the draft `id` in a "target" draft for each of `targets`. */
export function asTargets(
  deriver: Deriver,
  id: SchemaId,
  targets: readonly RefTarget[],
  place: Place,
): SchemaId {
  return targets.reduce((of, { name, key }) => deriver.add({ kind: "target", name, key, of }, place), id);
}
