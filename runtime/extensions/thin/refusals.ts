/** Tells whether a call's result is a refusal. It reads only descriptors, so it runs none of the user's code. */
import { nodeModule } from "../../platform.js";
import { REFUSAL_FIELDS } from "../../schema.js";

const { getOwnPropertyDescriptor, getPrototypeOf } = Object;
const sizeGetters = new Map<unknown, (() => number) | undefined>(
  [Map, Set].map(({ prototype }) => [prototype, getOwnPropertyDescriptor(prototype, "size")?.get]),
);

/** The `status` of a `Response`, whose getter is the platform's. Reading that global loads much code, so it comes last. */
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
  // The prototype of a plain object has none of its own, in any realm.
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
    // It only looks like a `Map` or a `Response`.
    return undefined;
  }
}
