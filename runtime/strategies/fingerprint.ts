import { isPlainObject, ownKeys, unmake } from "./made.js";

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, nextIdentity++);
  return `#${identities.get(value)}`;
}

/** Text that is equal for structurally equal values. What shows no structure is equal to itself alone. */
export function fingerprint(value: unknown, ancestors: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return identityOf(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (ancestors.includes(value)) return `^${ancestors.indexOf(value)}`;
  const inside = [...ancestors, value];
  if (Array.isArray(value)) return `[${value.map((item) => fingerprint(item, inside)).join()}]`;
  const made = unmake(value);
  if (made) {
    const unordered = made.maker === "new Set" || made.maker === "new Map";
    const parts = (unordered ? (made.from[0] as unknown[]) : made.from).map((part) =>
      fingerprint(part, inside),
    );
    return `${made.maker}(${(unordered ? parts.sort() : parts).join()})`;
  }
  const keys = ownKeys(value);
  if (keys.length === 0 && !isPlainObject(value)) return identityOf(value);
  const fields = keys.map((key) => `${fingerprint(key)}:${fingerprint(Reflect.get(value, key), inside)}`);
  return `${isPlainObject(value) ? "" : value.constructor?.name}{${fields.sort().join()}}`;
}
