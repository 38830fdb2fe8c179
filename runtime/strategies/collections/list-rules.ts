/** Rules that apply across the items of a list: distinct keys, totals and order. */
import type { Source } from "../../choices/source.js";
import { fingerprint } from "../../values/fingerprint.js";

/** Something that no two items may share. */
export interface Key<T> {
  /** Returns the key of `item`. Keys are compared as in a `Set`. */
  of(item: T): unknown;
  /** The name of the field that is the key, or `undefined` if the whole item is the key. */
  field?: string | undefined;
  /** An upper bound on the number of distinct keys, such as 2 for a boolean. `List` checks the item's own count. */
  count?: number;
  /** Returns how many items can have distinct keys in this case. `least` is the list's minimum size. */
  mostItems?(source: Source, least: number): number;
  /** Makes new items avoid the keys in `taken`. Returns a function that undoes this. */
  avoid?(taken: ReadonlySet<unknown>): () => void;
}

/** A rule that the items, or one field of each item, add up to a given total. */
export interface Total {
  /** Set while a list is drawn: `rest` is the remainder of the total, and `left` is how many items are to come. */
  open: { rest: number; left: number } | undefined;
  /** The range of list sizes outside which the total cannot be reached. */
  readonly sizes: { min: number; max: number };
  allows(size: number): boolean;
  /** `start` returns the remainder before the first item, and `less` subtracts one item from a remainder. */
  start(): number;
  less(rest: number, item: unknown): number;
  holds(rest: number, items: readonly unknown[]): boolean;
  /** Describes the rule, to follow "a list in which" in a message. */
  describe(): string;
}

export interface ListRules<T> {
  keys?: readonly Key<T>[];
  totals?: readonly Total[];
  sorted?: boolean | undefined;
}

/** Maps structurally equal items to one key. A string, number or bigint is its own key, for speed and for `Ref`. */
export function structuralKey(item: unknown): unknown {
  if (typeof item === "string" || typeof item === "number" || typeof item === "bigint") return item;
  return `\0${fingerprint(item, true)}`;
}

/** Splits a field such as `"member.id"` into its keys. The path for `undefined`, the whole item, is empty. */
export function pathTo(field: string | undefined): string[] {
  return field?.split(".") ?? [];
}

export function valueAt(item: unknown, path: readonly string[]): unknown {
  for (const key of path) item = (item as Record<string, unknown> | undefined)?.[key];
  return item;
}
