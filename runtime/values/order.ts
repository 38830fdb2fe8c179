/** One order for all values, which `Sorted` keeps to. */
import { fingerprint } from "./fingerprint.js";
import { isPlainObject, tagOf } from "./made.js";

/** An object stands for its fields in order, a date or a `Duration` for its number, and any other for its structure. */
function comparable(value: unknown): unknown {
  if (Array.isArray(value)) return value;
  if (isPlainObject(value)) return Object.values(value);
  const primitive: unknown = typeof value?.valueOf === "function" ? value.valueOf() : value;
  return Object(primitive) === primitive || typeof primitive === "symbol"
    ? fingerprint(value, true)
    : primitive;
}

const kindOf = (value: unknown): string =>
  typeof value === "bigint" ? "number" : tagOf(value).toLowerCase();

/** NaN goes last among numbers, lists go item by item, and values of different kinds go by the names of those. */
export function ascending(first: unknown, second: unknown): number {
  const [a, b] = [comparable(first), comparable(second)] as number[];
  if (kindOf(a) !== kindOf(b)) return kindOf(a) < kindOf(b) ? -1 : 1;
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let at = 0; at < Math.min(a.length, b.length); at++) {
      const order = ascending(a[at], b[at]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  }
  return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b);
}
