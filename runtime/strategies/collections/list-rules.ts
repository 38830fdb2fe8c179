/** What a list's items must keep to between them. */
import type { Source } from "../../choices/source.js";
import { fingerprint } from "../../values/fingerprint.js";

/** Something that no two items may share. */
export interface Key<T> {
  /** Results are compared as a `Set` does. */
  of(item: T): unknown;
  /** The field that it is, unless it is the whole item. */
  field?: string | undefined;
  /** An upper bound on its distinct values, beside that of the items. */
  count?: number;
  /** The most items that can have a key of their own in this case. The list needs `least`. */
  mostItems?(source: Source, least: number): number;
  /** Has the items pass over the keys that are `taken`, until the function that it returns is called. */
  avoid?(taken: ReadonlySet<unknown>): () => void;
}

/** What the items, or one field of each, add up to. */
export interface Total {
  /** While a list is drawn: what is still to be made up, and by how many items. */
  open: { rest: number; left: number } | undefined;
  /** No size outside these reaches the total. */
  readonly sizes: { min: number; max: number };
  allows(size: number): boolean;
  /** The rest before the first item, and after one more. */
  start(): number;
  less(rest: number, item: unknown): number;
  holds(rest: number, items: readonly unknown[]): boolean;
  /** In words, after "in which". */
  describe(): string;
}

export interface ListRules<T> {
  keys?: readonly Key<T>[];
  totals?: readonly Total[];
  sorted?: boolean | undefined;
}

/** Equal for structurally equal items. A plain id is its own key, which is quick, and lets a ref see that it is taken. */
export function structuralKey(item: unknown): unknown {
  if (typeof item === "string" || typeof item === "number" || typeof item === "bigint") return item;
  return `\0${fingerprint(item, true)}`;
}

/** The keys on the way from an item to its `field`, which may be nested, as `"member.id"` is. */
export function pathTo(field: string | undefined): string[] {
  return field?.split(".") ?? [];
}

export function valueAt(item: unknown, path: readonly string[]): unknown {
  for (const key of path) item = (item as Record<string, unknown> | undefined)?.[key];
  return item;
}
