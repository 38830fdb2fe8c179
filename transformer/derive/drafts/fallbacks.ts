import { referencesOf } from "./references.js";
import type { Draft } from "./link.js";
import { CompileError } from "../../compiler/compiler.js";
import type { SchemaId } from "../../../runtime/schema.js";

/**
 * Parts that a type can do without. Whether one fails is known only once all that it refers to has been derived, so
 * each stands behind a guard: a union with that one arm, which becomes its fallback if an error lies behind it.
 */

export interface Guard {
  /** What it becomes. */
  fallback: SchemaId[];
  /** How a warning names it, if the user should hear that it was left out. */
  name?: string;
}

export class Fallbacks {
  readonly guards = new Map<SchemaId, Guard>();
  readonly errors = new Map<SchemaId, CompileError>();

  constructor(private readonly drafts: Draft[]) {}

  /** Passes each error on to all that cannot do without its draft. */
  private spread(): void {
    const { drafts, errors, guards } = this;
    const isFatal = (id: SchemaId): boolean => errors.has(id) && !guards.has(id);
    const isEmptied = (id: SchemaId): boolean => errors.has(id) && guards.get(id)?.fallback.length === 0;
    for (let count = 0; count < errors.size;) {
      count = errors.size;
      for (let id = drafts.length - 1; id >= 0; id--) {
        if (errors.has(id)) continue;
        const parts = referencesOf(drafts[id]);
        const hasNoArm = drafts[id].kind === "union" && parts.every(isEmptied);
        const cause = parts.find(isFatal) ?? (hasNoArm ? parts.at(0) : undefined);
        if (cause !== undefined) errors.set(id, errors.get(cause) as CompileError);
      }
    }
  }

  /** Throws if `root` cannot do without something that failed. Otherwise gives what it has left out. */
  settle(root: SchemaId): string[] {
    const { drafts, errors, guards } = this;
    if (errors.size === 0) return [];
    this.spread();
    if (errors.has(root) && !guards.has(root)) throw errors.get(root);
    const leftOut = new Set<string>();
    const reached = new Set([root]);
    for (const id of reached) {
      const [guard, error] = [guards.get(id), errors.get(id)];
      if (guard && error) drafts[id] = { kind: "union", arms: guard.fallback };
      if (guard?.name && error)
        leftOut.add(`${guard.name}: ${/^[^\n]*?`: (.*)/.exec(error.message)?.[1] ?? error.message}`);
      for (const part of referencesOf(drafts[id])) reached.add(part);
    }
    return [...leftOut];
  }
}
