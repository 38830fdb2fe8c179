/**
 * Detects a result that means a call refused its input, such as `null` or a 400. It reads only property descriptors, so
 * it runs none of the user's code.
 */
import { nodeModule } from "../../platform.js";
import { REFUSAL_FIELDS } from "../../schema.js";

const { getOwnPropertyDescriptor, getPrototypeOf } = Object;
const sizeGetters = new Map<unknown, (() => number) | undefined>(
  [Map, Set].map(({ prototype }) => [prototype, getOwnPropertyDescriptor(prototype, "size")?.get]),
);

/**
 * The `status` of a `Response`, read through the platform's own getter, or `undefined` for other objects. Reading the
 * global `Response` loads a lot of code, so that check comes last.
 */
function statusOfResponse(value: object): unknown {
  for (let owner = getPrototypeOf(value); owner !== null && !isProxy(owner); owner = getPrototypeOf(owner)) {
    const getter = getOwnPropertyDescriptor(owner, "status")?.get;
    if (getter && owner === globalThis.Response?.prototype) return getter.call(value);
  }
  return undefined;
}

function isProxy(value: object): boolean {
  return nodeModule("util")?.types.isProxy(value) ?? false;
}

function refusalOfObject(value: object): string | undefined {
  if (isProxy(value)) return undefined;
  if (Array.isArray(value))
    return getOwnPropertyDescriptor(value, "length")?.value === 0 ? "returned an empty list" : undefined;
  const prototype: object | null = getPrototypeOf(value);
  if (sizeGetters.get(prototype)?.call(value) === 0) return "returned an empty collection";
  for (const key of REFUSAL_FIELDS) {
    const field: unknown = getOwnPropertyDescriptor(value, key)?.value;
    if (typeof field === "number" && field >= 400 && field < 600) return `answered ${field}`;
    if (field === false) return `returned \`${key}: false\``;
  }
  // Detects a plain object from any realm: its prototype is `null`, or has no prototype itself.
  if (prototype === null || (!isProxy(prototype) && getPrototypeOf(prototype) === null))
    return Reflect.ownKeys(value).length === 0 ? "returned an empty object" : undefined;
  const status = statusOfResponse(value);
  return typeof status === "number" && status >= 400 ? `answered ${status}` : undefined;
}

/** The refusal in words, such as "answered 400", or `undefined` for any other result. */
export function refusalOf(value: unknown): string | undefined {
  if (value === false) return "returned false";
  if (value === null) return "returned null";
  if (value === undefined) return "returned undefined";
  if (value === "") return "returned an empty string";
  try {
    return typeof value === "object" ? refusalOfObject(value) : undefined;
  } catch {
    // A built-in getter threw, because `value` has the prototype of a `Map`, `Set` or `Response` but is not one.
    return undefined;
  }
}
