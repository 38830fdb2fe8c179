/** How one draft refers to others. */
import type { SchemaId } from "../../../runtime/schema.js";
import type { Draft } from "./link.js";
import { keyStep } from "./place.js";

/** The built-ins that wrap exactly one value. A typed array wraps one plain array of its numbers. */
const HOLDS_ONE = /^(?:(?:Big)?(?:Int|Uint|Float)\d|Promise$|WeakRef$)/;

export function mapReferences(draft: Draft, to: (id: SchemaId) => SchemaId): Draft {
  const maybe = (id: SchemaId | undefined): SchemaId | undefined => (id === undefined ? undefined : to(id));
  switch (draft.kind) {
    case "array":
      return { ...draft, item: maybe(draft.item) };
    case "tuple":
      return { ...draft, items: draft.items.map(to) };
    case "object": {
      const fields = draft.fields.map((field) => ({ ...field, value: to(field.value) }));
      return {
        ...draft,
        fields,
        indexes: draft.indexes?.map(({ key, value }) => ({ key: to(key), value: to(value) })),
        base: maybe(draft.base),
      };
    }
    case "union":
      return { ...draft, arms: draft.arms.map(to) };
    case "builtin":
    case "registered":
      return { ...draft, of: draft.of.map(to) };
    case "made":
      return { ...draft, args: to(draft.args) };
    case "ref":
    case "target":
    case "linked":
    case "keyed":
      return { ...draft, of: to(draft.of) };
    case "standard": {
      const { narrowed } = draft;
      return {
        ...draft,
        input: maybe(draft.input),
        narrowed: narrowed && { ...narrowed, from: to(narrowed.from), to: to(narrowed.to) },
      };
    }
    case "function":
      return { ...draft, result: maybe(draft.result) };
    case "calls":
      return { ...draft, methods: draft.methods.map(({ name, args }) => ({ name, args: to(args) })) };
    default:
      return draft;
  }
}

export function referencesOf(draft: Draft): SchemaId[] {
  // Fast paths for the commonest kinds, which avoid the copy that `mapReferences` makes.
  if (draft.kind === "union") return draft.arms;
  if (draft.kind === "object" && !draft.indexes && draft.base === undefined)
    return draft.fields.map(({ value }) => value);
  const parts: SchemaId[] = [];
  mapReferences(draft, (id) => (parts.push(id), id));
  return parts;
}

/** The parts that every value of `draft` must contain, each with its path step and the number of copies required. */
export function needsOf(draft: Draft): { id: SchemaId; step: string; times: number }[] {
  const need = (id: SchemaId | undefined, step = "", times = 1): ReturnType<typeof needsOf> =>
    id === undefined || times === 0 ? [] : [{ id, step, times }];
  switch (draft.kind) {
    case "array":
      return need(draft.item, "[]", draft.minSize ?? 0);
    case "tuple":
      return draft.items.flatMap((id, at) => need(id, `[${at}]`));
    case "object":
      return [
        ...draft.fields.flatMap(({ key, value, optional }) =>
          need(value, typeof key === "string" ? keyStep(key) : "[symbol]", optional ? 0 : 1),
        ),
        ...need(draft.base),
        ...need(draft.indexes?.at(-1)?.value, "[key]", draft.minSize ?? 0),
      ];
    case "builtin":
      return draft.of.flatMap((id) => need(id, "[]", HOLDS_ONE.test(draft.name) ? 1 : (draft.minSize ?? 0)));
    case "made":
      return need(draft.args);
    case "ref":
    case "target":
    case "linked":
    case "keyed":
      return need(draft.of);
    case "standard":
      return need(draft.dto ? draft.input : draft.narrowed?.to);
    default:
      return [];
  }
}

/** The `Ref` or the `ForeignKey` wrappers of `draft` itself, not counting those in its parts. */
export function refsOf(draft: Draft): readonly { name: string; isEarlier?: boolean }[] {
  return draft.kind === "ref" ? [draft] : draft.kind === "object" ? (draft.foreignKeys ?? []) : [];
}
