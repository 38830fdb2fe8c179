import { isPlainObject, ownKeys, unmake } from "./made.js";

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, nextIdentity++);
  return `#${identities.get(value)}`;
}

/** An instance that shows no structure, such as one whose fields are all private. */
export function isOpaque(value: object): boolean {
  return !isPlainObject(value) && ownKeys(value).length === 0;
}

/** The arguments that each opaque instance was generated from. */
export const ingredientsOf = new WeakMap<object, unknown[]>();

/**
 * Text that is equal for structurally equal values. What is opaque is equal to itself alone, unless it `isNew`,
 * and so cannot have changed since it was made.
 */
export function fingerprint(value: unknown, ancestors: unknown[] = [], isNew = false): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return identityOf(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (ancestors.includes(value)) return `^${ancestors.indexOf(value)}`;
  const inside = [...ancestors, value];
  if (Array.isArray(value)) return `[${value.map((item) => fingerprint(item, inside, isNew)).join()}]`;
  const made = unmake(value);
  if (made) {
    const unordered = made.maker === "new Set" || made.maker === "new Map";
    const parts = (unordered ? (made.from[0] as unknown[]) : made.from).map((part) =>
      fingerprint(part, inside, isNew),
    );
    return `${made.maker}(${(unordered ? parts.sort() : parts).join()})`;
  }
  if (isOpaque(value)) {
    const ingredients = isNew ? ingredientsOf.get(value) : undefined;
    return ingredients
      ? value.constructor?.name + fingerprint(ingredients, inside, isNew)
      : identityOf(value);
  }
  const fields = ownKeys(value).map(
    (key) => `${fingerprint(key)}:${fingerprint(Reflect.get(value, key), inside, isNew)}`,
  );
  return `${isPlainObject(value) ? "" : value.constructor?.name}{${fields.sort().join()}}`;
}
