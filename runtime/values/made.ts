import { Duration } from "../types/duration.js";
import { Index } from "../types/index-type.js";

/** The stored form of a value that has no literal: the call that makes it, such as `new Date("...")`. */
export class Made {
  constructor(
    readonly maker: string,
    readonly from: readonly unknown[],
    /** How to print it, where the call itself would mean nothing to a reader. */
    readonly show?: () => string,
  ) {}
}

/** The built-in tag of `value`, such as "Date". Unlike `instanceof`, it works across realms and under fake timers. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function ownKeys(value: object): (string | symbol)[] {
  return Reflect.ownKeys(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));
}

/** Sets an own property, even one named `__proto__` or one that is inherited read-only. */
export function define(target: object, key: PropertyKey, value: unknown): void {
  if (key in target)
    Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
  else (target as Record<PropertyKey, unknown>)[key] = value;
}

/** The call that would recreate a built-in value such as a `Date` or a `Map`, or `undefined` for other values. */
export function unmake(value: unknown): Made | undefined {
  if (value instanceof Made) return value;
  if (typeof value === "symbol") return new Made("Symbol", [value.description ?? ""]);
  if (typeof value !== "object" || value === null || Array.isArray(value) || isPlainObject(value))
    return undefined;
  if (value instanceof Duration) return new Made("new Duration", [value.secs, value.nanos]);
  if (value instanceof Index) return new Made("new Index", [value.raw]);
  const tag = tagOf(value);
  const maker = `new ${tag}`;
  if (tag === "Date") return new Made(maker, [(value as Date).toJSON() ?? NaN]);
  if (tag === "RegExp") return new Made(maker, [(value as RegExp).source, (value as RegExp).flags]);
  if (tag === "Error") return new Made(`new ${(value as Error).name}`, [(value as Error).message]);
  if (tag === "URL") return new Made(maker, [String(value)]);
  if (tag === "Map" || tag === "Set" || tag === "URLSearchParams")
    return new Made(maker, [[...(value as Iterable<unknown>)]]);
  if (tag.startsWith("Temporal.")) return new Made(`${tag}.from`, [String(value)]);
  if (tag === "ArrayBuffer") return madeOfBytes(tag, [...new Uint8Array(value as ArrayBuffer)]);
  if (!ArrayBuffer.isView(value)) return undefined;
  if (tag === "DataView")
    return madeOfBytes(tag, [...new Uint8Array(value.buffer, value.byteOffset, value.byteLength)]);
  return new Made(value.constructor.name === "Buffer" ? "Buffer.from" : maker, [[...(value as Uint8Array)]]);
}

/** The stored form of an `ArrayBuffer` or a `DataView`, neither of which has a constructor that takes bytes. */
export function madeOfBytes(name: string, bytes: readonly unknown[]): Made {
  const buffer = (): string => `new Uint8Array([${bytes.join(", ")}]).buffer`;
  return new Made(name, [bytes], name === "DataView" ? () => `new DataView(${buffer()})` : buffer);
}
