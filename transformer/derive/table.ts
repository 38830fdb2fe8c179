/** Turns drafts into a file's table: prunes what has no value, marks cycles, and stores equal schemas once. */
import type { SchemaId } from "../../runtime/schema.js";
import { memo } from "../compiler.js";
import { keyOf, type Deriver } from "./deriver.js";
import type { Draft } from "./link.js";
import { cannotDerive, inside, keyStep, type Place } from "./place.js";

/** The most parts that a type's smallest value may have. */
const MAX_COST = 2_000_000;

export function mapParts(draft: Draft, to: (id: SchemaId) => SchemaId): Draft {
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
    case "function":
      return { ...draft, result: maybe(draft.result) };
    case "calls":
      return { ...draft, methods: draft.methods.map(({ name, args }) => ({ name, args: to(args) })) };
    default:
      return draft;
  }
}

export function partsOf(draft: Draft): SchemaId[] {
  const parts: SchemaId[] = [];
  mapParts(draft, (id) => (parts.push(id), id));
  return parts;
}

/** The parts that every value needs, with how a path reaches each and how many of it are needed. */
function needsOf(draft: Draft): { id: SchemaId; step: string; times: number }[] {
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
      return draft.of.flatMap((id) =>
        need(id, "[]", /^(?:Big)?(?:Int|Uint|Float)\d/.test(draft.name) ? 1 : (draft.minSize ?? 0)),
      );
    case "made":
      return need(draft.args);
    default:
      return [];
  }
}

/** Strongly connected components, each after all that it refers to. Tarjan's, with a stack of its own. */
function components(root: SchemaId, next: (id: SchemaId) => SchemaId[]): SchemaId[][] {
  const found: SchemaId[][] = [];
  const lowest = new Map<SchemaId, number>();
  const open: SchemaId[] = [];
  const frames: { id: SchemaId; order: number; parts: SchemaId[] }[] = [];
  const enter = (id: SchemaId): void => {
    frames.push({ id, order: lowest.size, parts: next(id).reverse() });
    lowest.set(id, lowest.size);
    open.push(id);
  };
  for (enter(root); frames.length > 0;) {
    const { id, order, parts } = frames[frames.length - 1];
    const part = parts.at(-1);
    if (part === undefined) {
      frames.pop();
      if (lowest.get(id) !== order) continue;
      found.push(open.splice(open.lastIndexOf(id)));
      for (const member of found[found.length - 1]) lowest.set(member, Infinity);
    } else if (lowest.has(part)) {
      lowest.set(id, Math.min(lowest.get(id) as number, lowest.get(parts.pop() as SchemaId) as number));
    } else {
      enter(part);
    }
  }
  return found;
}

export class Table {
  readonly schemas: Draft[] = [];
  private readonly interned = new Map<string, SchemaId>();

  intern(schema: Draft): SchemaId {
    return memo(this.interned, keyOf(schema), () => this.schemas.push(schema) - 1);
  }
}

/** Moves one deriver's drafts into a table. */
export class Finisher {
  private readonly costs = new Map<SchemaId, number>();
  private readonly finished = new Map<SchemaId, SchemaId>();

  constructor(
    readonly deriver: Deriver,
    private readonly table: Table,
  ) {}

  private costOf(id: SchemaId): number {
    return this.costs.get(id) ?? Infinity;
  }

  private measure(draft: Draft): number {
    const arms = draft.kind === "union" ? draft.arms : draft.kind === "calls" ? partsOf(draft) : undefined;
    if (arms) return arms.reduce((cost, arm) => Math.min(cost, this.costOf(arm)), Infinity);
    const cost = needsOf(draft).reduce((sum, { id, times }) => sum + times * this.costOf(id), 1);
    // Capped, so that too large is never taken for endless.
    return cost === Infinity ? cost : Math.min(cost, MAX_COST + 1);
  }

  private pruned(id: SchemaId): Draft {
    const draft = this.deriver.drafts[id];
    const exists = (part: SchemaId | undefined): boolean =>
      part !== undefined && this.costOf(part) < Infinity;
    switch (draft.kind) {
      case "union":
        return {
          ...draft,
          arms: draft.arms.filter(exists),
          weights: draft.weights?.filter((_, at) => exists(draft.arms[at])),
        };
      case "array":
        return exists(draft.item) ? draft : { kind: "array" };
      case "builtin":
        return draft.of.every(exists) ? draft : { ...draft, of: [] };
      case "function":
        return exists(draft.result) ? draft : { kind: "function" };
      case "calls":
        return { ...draft, methods: draft.methods.filter(({ args }) => exists(args)) };
      case "registered":
        if (draft.of.every(exists)) return draft;
        throw this.explain(draft.of.find((part) => !exists(part)) as SchemaId, this.deriver.places[id]);
      case "object": {
        const indexes = draft.indexes?.filter(({ key, value }) => exists(key) && exists(value));
        const reserved = draft.fields.flatMap(({ key, value }) =>
          typeof key === "string" && !exists(value) ? [key] : [],
        );
        const keyed = indexes?.length
          ? { indexes, reserved: reserved.length > 0 ? reserved : undefined }
          : { indexes: undefined };
        return { ...draft, fields: draft.fields.filter(({ value }) => exists(value)), ...keyed };
      }
      default:
        return draft;
    }
  }

  /** Follows what a value would need, to the `never` or the cycle at the end of it. */
  private explain(root: SchemaId, top: Place): Error {
    const seen = new Set<SchemaId>();
    for (let [id, place] = [root, top]; ;) {
      const draft = this.deriver.drafts[id];
      if (seen.has(id)) {
        return cannotDerive(
          place,
          "it has no finite value, since each one must contain another",
          "Give it a way out: make a field optional or nullable, or use an array that may be empty.",
        );
      }
      seen.add(id);
      const next =
        draft.kind === "union" || draft.kind === "calls"
          ? partsOf(draft).map((arm) => ({ id: arm, step: "" }))[0]
          : needsOf(draft).find((need) => this.costOf(need.id) === Infinity);
      if (next === undefined)
        return cannotDerive(
          place,
          "its type is `never`, which has no value",
          "Make it optional, or mend the intersection, wrapper or condition that leaves nothing.",
        );
      [id, place] = [next.id, next.step ? inside(place, next.step) : place];
    }
  }

  /** Past the unions of one arm that deferred drafts leave behind. */
  private resolve(id: SchemaId): SchemaId {
    for (;;) {
      const draft = this.deriver.drafts[id].kind === "union" ? this.pruned(id) : undefined;
      if (draft?.kind !== "union" || draft.arms.length !== 1) return id;
      id = draft.arms[0];
    }
  }

  /** The table's id for the draft `root`. Throws if it has no value. */
  finish(root: SchemaId, place: Place): SchemaId {
    const { drafts } = this.deriver;
    for (const component of this.costs.has(root)
      ? []
      : components(root, (id) => partsOf(drafts[id]).filter((part) => !this.costs.has(part)))) {
      for (let changed = true; changed;) {
        changed = false;
        for (const id of component.toReversed()) {
          const cost = this.measure(drafts[id]);
          changed ||= component.length > 1 && cost !== this.costOf(id);
          this.costs.set(id, cost);
        }
      }
    }
    if (this.costOf(root) === Infinity) throw this.explain(root, place);
    if (this.costOf(root) > MAX_COST)
      throw cannotDerive(
        place,
        `its smallest value has over ${MAX_COST} parts`,
        "Make some of its fields optional, or lower its least sizes.",
      );

    const ready = new Map<SchemaId, Draft>();
    const draftOf = (id: SchemaId): Draft =>
      memo(ready, id, () => mapParts(this.pruned(id), (part) => this.resolve(part)));
    const start = this.resolve(root);
    const tableId = (id: SchemaId): SchemaId => this.finished.get(id) as SchemaId;
    for (const component of this.finished.has(start)
      ? []
      : components(start, (id) => partsOf(draftOf(id)).filter((part) => !this.finished.has(part)))) {
      const [first] = component;
      if (component.length === 1 && !partsOf(draftOf(first)).includes(first)) {
        this.finished.set(first, this.table.intern(mapParts(draftOf(first), tableId)));
      } else {
        component.forEach((id, at) => this.finished.set(id, this.table.schemas.length + at));
        for (const id of component)
          this.table.schemas.push({
            ...mapParts(draftOf(id), tableId),
            recursive: draftOf(id).kind !== "union" || undefined,
          });
      }
      for (const id of component) this.checkDistinct(id, this.table.schemas[tableId(id)]);
    }
    return tableId(start);
  }

  /** A least size can ask for more distinct members than there are. */
  private checkDistinct(id: SchemaId, schema: Draft): void {
    const member =
      schema.kind === "array" && schema.unique
        ? schema.item
        : schema.kind === "builtin" && /^(?:Map|Set)$/.test(schema.name)
          ? schema.of[0]
          : undefined;
    const { minSize = 0 } = schema as { minSize?: number };
    if (member === undefined || minSize < 2) return;
    const count = this.deriver.judge.count(this.table.schemas, member);
    const isByIdentity =
      schema.kind === "builtin" && /^(?:object|tuple|array)$/.test(this.table.schemas[member].kind);
    if (count < minSize && !isByIdentity) {
      throw cannotDerive(
        this.deriver.places[id],
        `it needs ${minSize} distinct members, and only ${count} exist`,
        "Lower its least size, or widen its members' type.",
      );
    }
  }
}
