/** The rules that name a field of a list's items: `Unique<T[], "id">` and `SumTo<T[], 100, "share">`. */
import type * as ts from "typescript";
import type { ArraySchema, UniqueKey } from "../../../runtime/schema.js";
import { pathTo } from "../../../runtime/strategies/collections/list-rules.js";
import { membersOf } from "../../compiler/instantiate.js";
import { nearest } from "../../compiler/spelling.js";
import { literalOf } from "../../compiler/values.js";
import type { Deriver } from "../drafts/deriver.js";
import { cannotDerive, type Place } from "../drafts/place.js";
import type { Rule } from "../syntax/rules.js";

const MOST_LISTED = 12;

/**
 * The type of the field `key`. Throws unless every member of `type` has it. `wrapper` is the wrapper's
 * name, for the error.
 */
export function fieldType(
  deriver: Deriver,
  type: ts.Type,
  key: string,
  place: Place,
  wrapper: string,
): ts.Type {
  const { ts, checker } = deriver.compiler;
  const field = type.getProperty(key);
  if (field) return checker.getTypeOfSymbol(field);
  const isObject = membersOf(type).every(
    ({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection),
  );
  const keys = isObject
    ? type
        .getProperties()
        .map(({ name }) => name)
        .filter((name) => !name.startsWith("__@"))
    : [];
  const meant = nearest(key, keys);
  throw cannotDerive(
    place,
    `\`${wrapper}\` names the field \`${key}\`, which ${type.isUnion() ? "some member of " : ""}\`${deriver.show(type)}\` lacks`,
    meant
      ? `Did you mean \`${meant}\`?`
      : keys.length > 0
        ? `Choose from ${keys.slice(0, MOST_LISTED).join(", ")}${keys.length > MOST_LISTED ? " and others" : ""}.`
        : "Name a field only where every value is an object that has it.",
  );
}

/**
 * The field names that `types` spell, such as `"start"` and `"end"` in `Ordered<T, "start", "end">`. Throws unless all
 * are string literals. With `deriver.allowsTypeParameters`, it returns `undefined` instead of throwing.
 */
export function namesIn(
  deriver: Deriver,
  types: readonly ts.Type[],
  place: Place,
  wrapper: string,
): string[] | undefined {
  if (types.length > 0 && types.every((type) => type.isStringLiteral()))
    return types.map(({ value }) => value);
  if (deriver.allowsTypeParameters) return undefined;
  throw cannotDerive(
    place,
    `\`${wrapper}\` needs each field's name as one literal`,
    'Write each as in `"id"`.',
  );
}

/**
 * Reads an array's `Unique` keys and `SumTo` totals from `rules`. `item` is the item type, or `undefined` for a typed
 * array, whose items are numbers.
 */
export function keyedRules(
  deriver: Deriver,
  rules: readonly Rule[],
  item: ts.Type | undefined,
  place: Place,
): Pick<ArraySchema, "uniqueBy" | "totals"> {
  const { compiler } = deriver;
  const checked = (key: string, wrapper: string): string => {
    if (item === undefined)
      throw cannotDerive(
        place,
        `\`${wrapper}\` names the field \`${key}\` of a number`,
        "Leave the name out.",
      );
    if (!(deriver.allowsTypeParameters && item.isTypeParameter()))
      pathTo(key).reduce((outer, step) => fieldType(deriver, outer, step, place, wrapper), item);
    return key;
  };
  const uniqueBy = rules.flatMap<string | UniqueKey>(({ name, value, args }) => {
    if (name !== "uniqueItems" || typeof value !== "string") return [];
    if (args === undefined) return checked(value, "Unique");
    const [key, nulls] = args;
    const written = compiler.checker.isTupleType(key)
      ? compiler.checker.getTypeArguments(key as ts.TypeReference)
      : [key];
    const fields = namesIn(deriver, written, place, "Unique")?.map((field) => checked(field, "Unique"));
    return fields ? { fields, ignoresNull: nulls.isStringLiteral() || undefined } : [];
  });
  const totals = rules.flatMap(({ name, args: [written, field] = [] }) => {
    if (name !== "sumTo") return [];
    const total = literalOf(compiler, written)?.value as number | bigint | undefined;
    const isWhole = field.flags & compiler.ts.TypeFlags.Never;
    if (total !== undefined && (isWhole || field.isStringLiteral()))
      return { total, field: field.isStringLiteral() ? checked(field.value, "SumTo") : undefined };
    if (deriver.allowsTypeParameters) return [];
    throw cannotDerive(
      place,
      "the total or the field of `SumTo` is not one literal",
      'Write it as in `SumTo<Share[], 100, "percent">`.',
    );
  });
  return {
    uniqueBy: uniqueBy.length > 0 ? [...new Set(uniqueBy)] : undefined,
    totals: totals.length > 0 ? totals : undefined,
  };
}
