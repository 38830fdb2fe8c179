/** The wrappers that tie an object's fields or keys to each other: `Ordered`, `ForeignKey` and `Keyed`. */
import type * as ts from "typescript";
import type { ObjectSchema } from "../../../../runtime/schema.js";
import { pathTo } from "../../../../runtime/strategies/collections/list-rules.js";
import { membersOf, partsOf } from "../../../compiler/instantiate.js";
import { ownName } from "../../../compiler/package-root.js";
import type { Deriver } from "../../drafts/deriver.js";
import type { Draft, Link } from "../../drafts/link.js";
import { cannotDerive, type Place } from "../../drafts/place.js";
import type { Rule } from "../../syntax/rules.js";
import { builtinOf, objectCategory } from "../builtins.js";
import { fieldType, namesIn } from "../keys.js";
import { primitiveCategory } from "../primitives.js";
import { referTo } from "../refs.js";

export const isRelation = ({ name }: Rule): boolean => /^(?:ordered|foreignKey|keyed)$/.test(name);

/** The names of the object's own fields that a relation constrains. */
export function fieldsNamedBy({ name, args = [] }: Rule): string[] {
  if (name === "foreignKey") return args[1].getProperties().map((field) => field.name);
  return args.flatMap((arg) => (arg.isStringLiteral() ? arg.value : []));
}

/** Returns `draft`, typed as an object schema. Throws unless it is one and has each of `keys` among its `fields`. */
function holderOf(draft: Draft, keys: readonly string[], place: Place, wrapper: string): ObjectSchema<Link> {
  const lacking = keys.find(
    (key) => draft.kind !== "object" || !draft.fields.some((field) => field.key === key),
  );
  if (draft.kind === "object" && lacking === undefined) return draft;
  throw cannotDerive(
    place,
    `\`${wrapper}\` names the field \`${lacking}\`, which is not generated as a field of the object`,
    "For a field that a constructor sets, put the wrapper on its plain data, and `map` that to instances.",
  );
}

function withOrder(deriver: Deriver, type: ts.Type, draft: Draft, { args = [] }: Rule, place: Place): Draft {
  const { compiler } = deriver;
  const pair = namesIn(deriver, args, place, "Ordered") as [string, string] | undefined;
  if (pair === undefined) return draft;
  const kinds = pair
    .flatMap((key) =>
      membersOf(compiler.checker.getNonNullableType(fieldType(deriver, type, key, place, "Ordered"))),
    )
    .map((member) => primitiveCategory(compiler, member) ?? objectCategory(compiler, member));
  if (
    !deriver.allowsTypeParameters &&
    !kinds.every((kind) => kind === kinds[0] && /^(?:number|bigint|date|string)$/.test(kind))
  )
    throw cannotDerive(
      place,
      `\`Ordered\` cannot compare \`${pair[0]}\` with \`${pair[1]}\``,
      "Name two numbers, two bigints, two dates or two strings.",
    );
  const object = holderOf(draft, pair, place, "Ordered");
  return { ...object, ordered: [...(object.ordered ?? []), pair] };
}

function withForeignKey(deriver: Deriver, draft: Draft, { args = [] }: Rule, place: Place): Draft {
  const [target, written, order] = args;
  const pairs = written.getProperties();
  const keys = namesIn(deriver, pairs.map(deriver.compiler.checker.getTypeOfSymbol), place, "ForeignKey");
  if (keys === undefined || target.isTypeParameter()) return draft;
  const fields = pairs.map(({ name }) => name);
  const object = holderOf(draft, fields, place, "ForeignKey");
  const key = {
    name: referTo(deriver, target, keys, place),
    fields,
    isEarlier: order.isStringLiteral() || undefined,
  };
  return { ...object, foreignKeys: [...(object.foreignKeys ?? []), key] };
}

/** For `Keyed`: throws unless the field `key` of each `value` can serve as a key of the type `keyType`. */
function checkKey(deriver: Deriver, [keyType, value]: readonly ts.Type[], key: string, place: Place): void {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const field = pathTo(key).reduce((outer, step) => fieldType(deriver, outer, step, place, "Keyed"), value);
  const rules = partsOf(keyType).filter((part) => ownName(part.symbol) === "Rule");
  const isKey = (id: ts.Type): boolean =>
    primitiveCategory(compiler, id) !== undefined &&
    (checker.isTypeAssignableTo(id, keyType) || (keyType.flags & ts.TypeFlags.String) !== 0) &&
    rules.every((rule) => partsOf(id).includes(rule));
  if (membersOf(field).every(isKey)) return;
  throw cannotDerive(
    place,
    `\`${key}\` has the type \`${deriver.show(field)}\`, and the keys have the type \`${deriver.show(keyType)}\``,
    `Make \`${key}\` a required string, number or bigint, of the keys' own type.`,
  );
}

function asKeyed(deriver: Deriver, type: ts.Type, draft: Draft, { value }: Rule, place: Place): Draft {
  const { compiler } = deriver;
  const isMap = draft.kind === "builtin" && draft.name === "Map";
  const isRecord = draft.kind === "object" && draft.fields.length === 0 && draft.indexes?.length === 1;
  if (!isMap && !isRecord)
    throw cannotDerive(
      place,
      `\`Keyed\` does not fit the type \`${deriver.show(type)}\``,
      "Put it once on a `Map`, or on a record whose keys cannot be listed, such as `Record<string, T>`.",
    );
  const key = value as string;
  const [index] = compiler.checker.getIndexInfosOfType(type);
  const map = partsOf(type).flatMap((part) => builtinOf(compiler, part)?.type ?? [])[0] as ts.TypeReference;
  if (!deriver.allowsTypeParameters)
    checkKey(
      deriver,
      isMap ? compiler.checker.getTypeArguments(map) : [index.keyType, index.type],
      key,
      place,
    );
  const item = draft.kind === "builtin" ? draft.of[1] : draft.indexes?.[0].value;
  const { minSize, maxSize } = draft;
  const of = deriver.add({ kind: "array", item, uniqueBy: [key], minSize, maxSize }, place);
  return { kind: "keyed", of, key, isMap: isMap || undefined };
}

/** Adds the relations in `rules` to `draft`, which is the draft of `type`. */
export function withRelations(
  deriver: Deriver,
  type: ts.Type,
  draft: Draft,
  rules: readonly Rule[],
  place: Place,
): Draft {
  return rules.reduce((related, rule) => {
    if (rule.name === "ordered") return withOrder(deriver, type, related, rule, place);
    if (rule.name === "keyed") return asKeyed(deriver, type, related, rule, place);
    return withForeignKey(deriver, related, rule, place);
  }, draft);
}
