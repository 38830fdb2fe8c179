/** Equality for generated values, used for a `Unique` list's items and a generated function's arguments. */
import { isPlainObject, ownKeys } from "./made.js";
import { type Notation, Structure } from "./structure.js";

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, nextIdentity++);
  return `#${identities.get(value)}`;
}

/** Whether `value` is an instance with no enumerable fields, such as one whose fields are all private. */
export function isOpaque(value: object): boolean {
  return !isPlainObject(value) && ownKeys(value).length === 0;
}

/** The arguments that each opaque instance was generated from. */
export const ingredientsOf = new WeakMap<object, unknown[]>();

/** Serialises a primitive. As in a `Set`, 0 and -0 are the same. */
function primitiveText(value: unknown): string {
  return typeof value === "string"
    ? JSON.stringify(value)
    : typeof value === "bigint"
      ? `${value}n`
      : String(value);
}

/** Keep this notation stable. `Sorted` orders instances by fingerprint, so a change would break stored failures. */
const COMPACT: Notation = {
  comma: ",",
  field: (key, text) => `${primitiveText(key)}:${text}`,
  object: (fields) => `{${fields}}`,
  members: (texts) => texts,
  cycle: (depth) => `^${depth}`,
};

class Fingerprint extends Structure {
  constructor(private readonly isNew: boolean) {
    super(COMPACT);
  }

  protected override ofPrimitive(value: unknown): string {
    return primitiveText(value);
  }

  protected ofFunction(value: object): string {
    return identityOf(value);
  }

  protected ofInstance(value: object): string {
    const name = value.constructor?.name;
    if (!isOpaque(value)) return name + this.ofPlain(value);
    const ingredients = this.isNew ? ingredientsOf.get(value) : undefined;
    return ingredients ? name + this.of(ingredients) : identityOf(value);
  }
}

/**
 * Returns a string that is equal for structurally equal values. An instance with no enumerable fields equals only
 * itself, unless `value` has just been generated (`isNew`). Then it is compared by its constructor's arguments.
 */
export function fingerprint(value: unknown, isNew = false): string {
  return new Fingerprint(isNew).of(value);
}

export function isSameStructure(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || fingerprint(a) === fingerprint(b);
}
