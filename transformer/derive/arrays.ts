import type * as ts from "typescript";
import type { SchemaId, Sized } from "../../runtime/schema.js";
import type { Deriver } from "./deriver.js";
import { argumentHint, follow, hintOf, type Hint } from "./hints.js";
import type { Draft } from "./link.js";
import { cannotDerive, inside, type Place } from "./place.js";
import { has, sizeFrom, type Rule } from "./rules.js";
import { tagsOf } from "./tags.js";

/** One place of a tuple, or one parameter. A rest element's type is that of each item. */
export interface Element {
  type: ts.Type;
  kind: "required" | "optional" | "rest";
  step: string;
  hint?: Hint | undefined;
  rules?: Rule[];
}

/** The size that `rules` ask for, checked to be possible and within the limit. */
export function sizeOf(deriver: Deriver, place: Place, rules: readonly Rule[]): Sized {
  const { minSize, maxSize } = deriver.solve(
    place,
    rules,
    (some) => ({ kind: "array", ...sizeFrom(some) }),
    (draft) => ({ ...draft, kind: "string" }),
  );
  return { minSize, maxSize };
}

export function arrayOf(deriver: Deriver, item: SchemaId, place: Place, rules: readonly Rule[]): Draft {
  return {
    kind: "array",
    item,
    ...sizeOf(deriver, place, rules),
    unique: has(rules, "uniqueItems"),
    sorted: has(rules, "sorted"),
  };
}

export function elementsOf(deriver: Deriver, tuple: ts.TupleTypeReference, hint?: Hint): Element[] {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const { elementFlags } = tuple.target;
  const nodes =
    hint && ts.isTupleTypeNode(hint.node) && hint.node.elements.length === elementFlags.length
      ? hint.node.elements
      : undefined;
  return checker
    .getTypeArguments(tuple)
    .slice(0, elementFlags.length)
    .map((type, at) => {
      const kind =
        elementFlags[at] & ts.ElementFlags.Variable
          ? "rest"
          : elementFlags[at] & ts.ElementFlags.Optional
            ? "optional"
            : "required";
      const node = nodes?.[at];
      const own = hintOf(node && ts.isRestTypeNode(node) ? node.type : node, hint?.scope);
      const itemHint = kind === "rest" ? argumentHint(compiler, follow(compiler, own).hint, 0) : own;
      return { type, kind, step: `[${at}]`, hint: itemHint, rules: node ? tagsOf(ts, node) : [] };
    });
}

/** A tuple for each number of optional elements that are present. */
export function tupleOf(
  deriver: Deriver,
  elements: readonly Element[],
  place: Place,
  owner?: ts.Type,
  size: Sized = {},
): Draft {
  const { minSize = 0, maxSize = Infinity } = size;
  const rest = elements.findIndex(({ kind }) => kind === "rest");
  const fixed = elements.length - 1;
  const ids = elements.map(({ type, kind, step, hint, rules = [] }) => {
    const at = inside(place, step, {
      owner,
      hint,
      rules: kind === "rest" ? [] : rules,
      optional: kind === "optional",
    });
    const id = deriver.derive(type, at);
    if (kind !== "rest") return id;
    const bounds: Rule[] = [{ name: "minSize", value: Math.max(0, minSize - fixed) }];
    if (maxSize !== Infinity) bounds.push({ name: "maxSize", value: Math.max(0, maxSize - fixed) });
    return deriver.add(
      arrayOf(deriver, id, at, [...deriver.rulesFor({ ...at, rules }, "array", type), ...bounds]),
      at,
    );
  });
  const lengths = [...elements.flatMap(({ kind }, at) => (kind === "optional" ? [at] : [])), elements.length];
  const tuples = lengths
    .filter((length) =>
      rest >= 0 && length > rest ? fixed <= maxSize : length >= minSize && length <= maxSize,
    )
    .map((length): Draft => ({
      kind: "tuple",
      items: ids.slice(0, length),
      rest: rest >= 0 && length > rest ? rest : undefined,
    }));
  if (tuples.length === 0)
    throw cannotDerive(
      place,
      "no length of the tuple fits its size",
      "Change its wrappers or tags so that some value fits.",
    );
  return tuples.length === 1
    ? tuples[0]
    : { kind: "union", arms: tuples.map((tuple) => deriver.add(tuple, place)) };
}

/**
 * An array or tuple, perhaps intersected with others. `fields` are the properties that it has beside an array's
 * own. Those that describe its items, as in `T[] & { 0: T }`, are taken out of that list.
 */
export function deriveList(
  deriver: Deriver,
  type: ts.Type,
  lists: readonly ts.Type[],
  fields: ts.Symbol[],
  place: Place,
): Draft {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const rules = deriver.rulesFor(place, "array", type);
  const tuple = lists.find((list) => checker.isTupleType(list)) as ts.TupleTypeReference | undefined;
  const item = checker.getIndexTypeOfType(type, ts.IndexKind.Number) ?? checker.getUnknownType();
  const length = tuple ? undefined : checker.getPropertyOfType(type, "length");
  const exact = length && checker.getTypeOfSymbol(length);
  if (exact?.isNumberLiteral())
    rules.push({ name: "minSize", value: exact.value }, { name: "maxSize", value: exact.value });
  const leading = fields.filter(
    ({ name, flags }) => /^\d+$/.test(name) && !(flags & ts.SymbolFlags.Optional),
  );
  fields.splice(0, fields.length, ...fields.filter(({ name }) => !/^(?:\d+|length)$/.test(name)));
  const hint = argumentHint(compiler, place.hint, 0);
  const count = Math.max(0, ...leading.map(({ name }) => Number(name) + 1));
  if (!tuple && leading.every((field) => checker.isTypeAssignableTo(item, checker.getTypeOfSymbol(field)))) {
    return arrayOf(
      deriver,
      deriver.derive(item, inside(place, "[]", { owner: type, hint })),
      place,
      count > 0 ? [...rules, { name: "minSize", value: count }] : rules,
    );
  }

  const unsupported = rules.find(
    ({ name, lenient }) => (name === "uniqueItems" || name === "sorted") && !lenient,
  );
  if (unsupported) deriver.rulesFor({ ...place, rules: [unsupported] }, "other", type);
  const own: Element[] = tuple
    ? elementsOf(deriver, tuple, place.hint)
    : [
        ...Array.from({ length: count }, (_, at): Element => ({
          type: item,
          kind: "required",
          step: `[${at}]`,
        })),
        { type: item, kind: "rest", step: "[]", hint },
      ];
  const others = lists
    .filter((list) => !checker.isTupleType(list))
    .map((list) => checker.getIndexTypeOfType(list, ts.IndexKind.Number) as ts.Type);
  const elements = own.map((element, at) => {
    const declared =
      type.isIntersection() || !tuple ? checker.getPropertyOfType(type, String(at)) : undefined;
    const candidates = [
      declared && element.kind !== "rest" ? checker.getTypeOfSymbol(declared) : element.type,
      ...others,
      item,
    ];
    const narrowest =
      others.length === 0
        ? candidates[0]
        : candidates.find((one) => candidates.every((other) => checker.isTypeAssignableTo(one, other)));
    if (narrowest) return { ...element, type: narrowest };
    throw cannotDerive(
      place,
      `the item types of \`${deriver.show(type)}\` cannot be combined at position ${at}`,
      "Write it as one tuple.",
    );
  });
  return tupleOf(deriver, elements, place, type, sizeOf(deriver, place, rules));
}
