/** The ordering of all values, which `Sorted` uses. */
import { fingerprint } from "./fingerprint.js";
import { isPlainObject, tagOf } from "./made.js";

/** The sort key: a plain object's values in order, a date's or a `Duration`'s number, or an instance's fingerprint. */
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

/** Compares any two values. NaN sorts last among numbers, lists compare item by item, and mixed types by type name. */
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
