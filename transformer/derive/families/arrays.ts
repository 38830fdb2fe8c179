import type * as ts from "typescript";
import type { SchemaId, Sized } from "../../../runtime/schema.js";
import type { Compiler } from "../../compiler/compiler.js";
import { intersect, partsOf } from "../../compiler/instantiate.js";
import type { Deriver } from "../drafts/deriver.js";
import type { Draft } from "../drafts/link.js";
import { cannotDerive, inside, type Place } from "../drafts/place.js";
import type { Hint } from "../syntax/hints.js";
import type { SyntaxReader } from "../syntax/hints.js";
import { inferredBelow } from "../syntax/inferred.js";
import { argumentHint, elementSyntax } from "../syntax/items.js";
import { has, sizeFrom, type Rule } from "../syntax/rules.js";
import { keyedRules } from "./keys.js";
import { deriveArgument } from "./returned.js";
import { schemaRules } from "./schemas.js";

/** One element of a tuple, or one parameter. For a rest element, `type` is the type of each item. */
export interface Element {
  type: ts.Type;
  kind: "required" | "optional" | "rest";
  step: string;
  /** A parameter's name. */
  name?: string;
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

export function arrayOf(
  deriver: Deriver,
  item: SchemaId,
  place: Place,
  rules: readonly Rule[],
  itemType?: ts.Type,
): Draft {
  return {
    kind: "array",
    item,
    ...sizeOf(deriver, place, rules),
    unique: has(rules, "uniqueItems"),
    sorted: has(rules, "sorted"),
    ...keyedRules(deriver, rules, itemType, place),
  };
}

export function elementsOf(deriver: Deriver, tuple: ts.TupleTypeReference, hint?: Hint): Element[] {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const { elementFlags } = tuple.target;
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
      const syntax = elementSyntax(compiler, tuple, hint, at);
      return { type, kind, step: `[${at}]`, hint: syntax.hint, rules: syntax.tags };
    });
}

/**
 * The draft of a tuple. Optional elements make it a union with one tuple for each length: `[A, B?]` is `[A] | [A, B]`.
 */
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
    const id = deriveArgument(deriver, type, at);
    if (kind !== "rest") return id;
    const bounds: Rule[] = [{ name: "minSize", value: Math.max(0, minSize - fixed) }];
    if (maxSize !== Infinity) bounds.push({ name: "maxSize", value: Math.max(0, maxSize - fixed) });
    return deriver.add(
      arrayOf(deriver, id, at, [...deriver.rulesFor({ ...at, rules }, "array", type), ...bounds], type),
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
      names:
        elements[0]?.name === undefined
          ? undefined
          : elements.slice(0, length).map(({ name, step }) => name ?? step),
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

/** Whether a property describes a list's items or length, as in `T[] & { 0: T }`. */
export function isListMember({ name }: ts.Symbol): boolean {
  return /^(?:\d+|length)$/.test(name);
}

/** The size rules implied by `tuples` or, if there are none, by a literal `length`, as in `T[] & { length: 3 }`. */
function lengthRules({ checker }: Compiler, type: ts.Type, tuples: readonly ts.TupleTypeReference[]): Rule[] {
  const length = tuples.length === 0 ? type.getProperty("length") : undefined;
  const exact = length && checker.getTypeOfSymbol(length);
  const ranges = exact?.isNumberLiteral()
    ? [[exact.value, exact.value]]
    : tuples.map(({ target }) => [
        target.minLength,
        target.fixedLength < target.elementFlags.length ? Infinity : target.fixedLength,
      ]);
  return ranges.flatMap(([least, most]): Rule[] => [
    { name: "minSize", value: least },
    ...(most === Infinity ? [] : [{ name: "maxSize" as const, value: most }]),
  ]);
}

/**
 * The type that `list`, one part of an intersection, requires at position `at`. In `[A, B] & C[]`, the list `C[]`
 * requires `C` at both positions. `element` is the tuple's own element at `at`.
 */
function itemAt({ ts, checker }: SyntaxReader, list: ts.Type, element: Element, at: number): ts.Type {
  const declared = element.kind === "rest" ? undefined : list.getProperty(String(at));
  if (declared) return checker.getTypeOfSymbol(declared);
  const { target } = list as ts.TupleTypeReference;
  const rest = checker.isTupleType(list)
    ? checker.getTypeArguments(list as ts.TypeReference)[target.fixedLength]
    : undefined;
  return rest ?? checker.getIndexTypeOfType(list, ts.IndexKind.Number) ?? element.type;
}

/**
 * Derives an array or a tuple, which may be intersected with other lists and with objects. `lists` holds all of the
 * list types in `type`.
 */
export function deriveList(deriver: Deriver, type: ts.Type, lists: readonly ts.Type[], place: Place): Draft {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const tuples = lists.filter((list) => checker.isTupleType(list)) as ts.TupleTypeReference[];
  const rules = [...deriver.rulesFor(place, "array", type), ...lengthRules(compiler, type, tuples)];
  const item = checker.getIndexTypeOfType(type, ts.IndexKind.Number) ?? checker.getUnknownType();
  const hint = argumentHint(compiler, place.hint, 0);
  const leading = type
    .getProperties()
    .filter(({ name, flags }) => /^\d+$/.test(name) && !(flags & ts.SymbolFlags.Optional));
  const count = Math.max(0, ...leading.map(({ name }) => Number(name) + 1));
  const isAnyItem = (field: ts.Symbol): boolean =>
    checker.isTypeAssignableTo(item, checker.getTypeOfSymbol(field));
  if (tuples.length === 0 && leading.every(isAnyItem)) {
    const id = deriver.derive(
      item,
      inside(place, "[]", {
        owner: type,
        hint,
        rules: inferredBelow(compiler, schemaRules(deriver, place), null),
      }),
    );
    return arrayOf(
      deriver,
      id,
      place,
      count > 0 ? [...rules, { name: "minSize", value: count }] : rules,
      item,
    );
  }

  const unsupported = rules.filter(({ name }) => /^(?:uniqueItems|sorted|sumTo)$/.test(name));
  deriver.rulesFor({ ...place, rules: unsupported }, "other", type);
  const [longest] = tuples.toSorted((a, b) => b.target.fixedLength - a.target.fixedLength);
  const positions = Array.from({ length: count }, (_, at): Element => ({
    type: item,
    kind: "required",
    step: `[${at}]`,
    hint,
  }));
  const own: Element[] = longest
    ? elementsOf(deriver, longest, place.hint)
    : [...positions, { type: item, kind: "rest", step: "[]", hint }];
  const others = [...new Set([...partsOf(type), ...lists])].filter((part) => part !== longest);
  const elements = own.map((element, at) => ({
    ...element,
    type: intersect(compiler, [element.type, ...others.map((other) => itemAt(compiler, other, element, at))]),
  }));
  return tupleOf(deriver, elements, place, type, sizeOf(deriver, place, rules));
}
