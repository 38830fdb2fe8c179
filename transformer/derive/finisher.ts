/** Turns drafts into a file's schemas: prunes the parts that have no possible value, and marks cycles. */
import type { SchemaId, Sized } from "../../runtime/schema.js";
import type { Unsatisfiable } from "../../runtime/values/arguments.js";
import { memo } from "../compiler/compiler.js";
import type { Deriver } from "./drafts/deriver.js";
import { components } from "./drafts/components.js";
import { MAX_COST } from "./drafts/limits.js";
import type { Draft } from "./drafts/link.js";
import { cannotDerive, inside, type Place } from "./drafts/place.js";
import { mapReferences, needsOf, referencesOf } from "./drafts/references.js";
import type { Table } from "./drafts/table.js";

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
    const arms =
      draft.kind === "union" ? draft.arms : draft.kind === "calls" ? referencesOf(draft) : undefined;
    if (arms) return arms.reduce((cost, arm) => Math.min(cost, this.costOf(arm)), Infinity);
    const cost = needsOf(draft).reduce((sum, { id, times }) => sum + times * this.costOf(id), 1);
    // Cap the cost so that it cannot overflow. A cost of `Infinity` is reserved for a draft that has no finite value.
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
      case "string": {
        const isPlain = !draft.alphabet && !draft.patterns && !draft.formats;
        return isPlain && this.deriver.canon.edition.hasMultilineText
          ? { ...draft, alphabet: "lines" }
          : draft;
      }
      case "array":
        return exists(draft.item) ? draft : { kind: "array" };
      case "builtin":
        return draft.of.every(exists) ? draft : { ...draft, of: [] };
      case "standard":
        return exists(draft.input) ? draft : { ...draft, input: undefined };
      case "function":
        return exists(draft.result) ? draft : { kind: "function" };
      case "calls":
        return { ...draft, methods: draft.methods.filter(({ args }) => exists(args)) };
      case "registered":
        if (draft.of.every(exists)) return draft;
        throw this.explain(draft.of.find((part) => !exists(part)) as SchemaId, this.deriver.places[id]);
      case "object": {
        if (!draft.indexes && draft.fields.every(({ value }) => exists(value))) return draft;
        const indexes = draft.indexes?.filter(({ key, value }) => exists(key) && exists(value));
        const banned = draft.fields.flatMap(({ key, value }) =>
          typeof key === "string" && !exists(value) ? [key] : [],
        );
        const reserved = [...(draft.reserved ?? []), ...banned];
        const keyed = indexes?.length
          ? { indexes, reserved: reserved.length > 0 ? reserved : undefined }
          : { indexes: undefined, reserved: undefined };
        return { ...draft, fields: draft.fields.filter(({ value }) => exists(value)), ...keyed };
      }
      default:
        return draft;
    }
  }

  /**
   * Builds the error for a draft with no value, by following its required parts to the `never` or the cycle at fault.
   */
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
          ? referencesOf(draft).map((arm) => ({ id: arm, step: "" }))[0]
          : needsOf(draft).find((need) => this.costOf(need.id) === Infinity);
      if (next === undefined)
        return cannotDerive(
          place,
          "its type is `never`, which has no value",
          "Make it optional, or fix the intersection, wrapper or condition that leaves nothing.",
        );
      [id, place] = [next.id, next.step ? inside(place, next.step) : place];
    }
  }

  /**
   * If `id` is a union in which only one arm has any values, returns that arm, unwrapped in the same way. Otherwise
   * returns `id`. `Deriver.defer` often leaves such unions.
   */
  private resolve(id: SchemaId): SchemaId {
    for (;;) {
      const draft = this.deriver.drafts[id];
      const arms = draft.kind === "union" ? draft.arms.filter((arm) => this.costOf(arm) < Infinity) : [];
      if (arms.length !== 1) return id;
      id = arms[0];
    }
  }

  /**
   * Computes the cost of each draft that `root` reaches: the number of parts in its smallest value, or `Infinity` if it
   * has none. Drafts on a cycle are measured repeatedly until their costs stop changing.
   */
  private measureFrom(root: SchemaId): void {
    const { drafts } = this.deriver;
    const unmeasured = (id: SchemaId): SchemaId[] =>
      referencesOf(drafts[id]).filter((part) => !this.costs.has(part));
    for (const component of components(root, unmeasured)) {
      for (let changed = true; changed;) {
        changed = false;
        for (const id of component.toReversed()) {
          const cost = this.measure(drafts[id]);
          changed ||= component.length > 1 && cost !== this.costOf(id);
          this.costs.set(id, cost);
        }
      }
    }
  }

  /** Adds `root` and every draft that it reaches to the table. */
  private store(root: SchemaId): void {
    const ready = new Map<SchemaId, Draft>();
    const draftOf = (id: SchemaId): Draft =>
      memo(ready, id, () => mapReferences(this.pruned(id), (part) => this.resolve(part)));
    const unfinished = (id: SchemaId): SchemaId[] =>
      referencesOf(draftOf(id)).filter((part) => !this.finished.has(part));
    const schemaOf = (id: SchemaId): Draft =>
      mapReferences(draftOf(id), (part) => this.finished.get(part) as SchemaId);
    const { schemas } = this.table;
    const found = components(root, unfinished);
    const huge = found.flat().findLast((id) => this.costOf(id) > MAX_COST);
    if (huge !== undefined) {
      throw cannotDerive(
        this.deriver.places[huge],
        `its smallest value has over ${MAX_COST} parts`,
        "Make some of its fields optional, or lower its least sizes.",
      );
    }
    for (const component of found) {
      const [first] = component;
      if (component.length === 1 && !referencesOf(draftOf(first)).includes(first)) {
        this.finished.set(first, this.table.intern(schemaOf(first)));
      } else {
        component.forEach((id, at) => this.finished.set(id, schemas.length + at));
        for (const id of component)
          schemas.push({
            ...schemaOf(id),
            recursive: !/^(?:union|target)$/.test(draftOf(id).kind) || undefined,
          });
      }
      for (const id of component) this.checkDistinct(id, schemas[this.finished.get(id) as SchemaId]);
    }
  }

  /** Stores the draft `root` in the table, and returns its id there. Throws if no value satisfies the draft. */
  finish(root: SchemaId, place: Place): SchemaId {
    if (!this.costs.has(root)) this.measureFrom(root);
    if (this.costOf(root) === Infinity) throw this.explain(root, place);
    const start = this.resolve(root);
    if (!this.finished.has(start)) this.store(start);
    return this.finished.get(start) as SchemaId;
  }

  /** The schema of the items or keys that must be distinct, for a unique array, a `Set` or a `Map`. */
  private distinctPart(schema: Draft): SchemaId | undefined {
    if (schema.kind === "array") return schema.unique ? schema.item : undefined;
    if (schema.kind !== "builtin" || !/^(?:Map|Set)$/.test(schema.name) || schema.of.length === 0)
      return undefined;
    // Sets and maps compare objects by identity, so equal objects still count as distinct.
    return /^(?:object|tuple|array)$/.test(this.table.schemas[schema.of[0]].kind) ? undefined : schema.of[0];
  }

  /** Throws if an array cannot reach its `SumTo` total, or its `Unique` key has too few values for its minimum size. */
  private checkKeyed(id: SchemaId): void {
    try {
      this.deriver.vetter.vetIn(this.table.schemas, this.finished.get(id) as SchemaId);
    } catch (thrown) {
      const { reason, wayOut = "Lower its least size, or widen its key's type." } = thrown as Unsatisfiable;
      throw cannotDerive(this.deriver.places[id], reason, wayOut);
    }
  }

  /** Throws if a collection's minimum size needs more distinct members than exist, as in a `Set<boolean>` of three. */
  private checkDistinct(id: SchemaId, schema: Draft): void {
    if (schema.kind === "array" && (schema.totals || schema.uniqueBy) && !this.deriver.allowsTypeParameters)
      this.checkKeyed(id);
    const { minSize = 0 } = schema as Sized;
    const member = minSize < 2 ? undefined : this.distinctPart(schema);
    const count = member === undefined ? Infinity : this.deriver.vetter.count(this.table.schemas, member);
    if (count >= minSize) return;
    throw cannotDerive(
      this.deriver.places[id],
      `it needs ${minSize} distinct members, and only ${count} exist`,
      "Lower its least size, or widen its members' type.",
    );
  }
}
