/**
 * Lets the scheduler hold every promise that is reached through a wrapped value. The value and its members get proxies
 * ("stand-ins") and are not mutated, since a test may use the originals too. An object that a call returns is the
 * program's own data, whose identity matters, so it is returned without a proxy. Instead its methods are shadowed by
 * hidden properties ("covers") until the case ends.
 */
import { argumentsText } from "./timeline.js";
import { nodeModule } from "../../platform.js";
import { isPlainObject, isThenable, tagOf } from "../../values/made.js";

type Method = (...args: unknown[]) => unknown;

export interface Call {
  /** `name` is the function's path, such as `db.get`. `text` returns the whole call as a report prints it. */
  name: string;
  text(): string;
  callee?: unknown;
}

/** The callbacks that the scheduler provides for one call of `wrap`. */
export interface Holder {
  text(make: () => string): () => string;
  isLate(call: Call): boolean;
  /**
   * Returns a promise of the call's result, which stays pending until the scheduler releases it. `start` returns the
   * real promise. If `isLate` is true, the real call has not been made yet, and `start` makes it.
   */
  hold(call: Call, start: () => unknown, isLate: boolean): Promise<unknown>;
  onReturn(call: Call, isPromise: boolean): void;
  onEnd(undo: () => void): void;
  onFrozen(call: string): void;
}

/** How many levels of a plain object or a collection are searched for methods, and how many members of each. */
const SEARCHED = { depth: 6, members: 200 };

/**
 * Maps each stand-in (a proxy) to the original value. A wrapped function is called with the originals, since private
 * fields and `===` do not work through a proxy.
 */
const targets = new WeakMap<object, object>();
const real = (value: unknown): unknown => targets.get(value as object) ?? value;

/**
 * Maps each returned object whose methods are covered (shadowed by our hidden properties) to the function that handles
 * calls of those methods. That function is `undefined` if the case has ended but the covers could not be removed, for
 * example because the object was frozen. Later cases reuse those covers.
 */
const covered = new WeakMap<
  object,
  ((key: PropertyKey, method: Method, args: unknown[]) => unknown) | undefined
>();

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
const isProxy = (value: unknown): boolean => nodeModule("util")?.types.isProxy(value) === true;
/** Whether `value` is built-in data, such as a `Map`, whose methods start no async work and need no wrapping. */
const isData = (value: object): boolean =>
  ArrayBuffer.isView(value) ||
  /^(?:Array|Map|Set|Date|RegExp|Error|URL\w*|ArrayBuffer|Promise)$/.test(tagOf(value));

/** The keys of the own and inherited methods of `value`. The walk stops before `last` or `Object.prototype`. */
function methodsOf(value: object, last: object | null = null): PropertyKey[] {
  const keys = new Set<PropertyKey>();
  for (
    let owner = value;
    owner !== last && (owner === value || Object.getPrototypeOf(owner));
    owner = Object.getPrototypeOf(owner) ?? last
  )
    for (const key of Reflect.ownKeys(owner))
      if (key !== "constructor" && typeof Reflect.getOwnPropertyDescriptor(owner, key)?.value === "function")
        keys.add(key);
  return [...keys];
}

/** The values in a plain object or a collection. No getter is run. */
function partsOf(value: object): unknown[] {
  if (tagOf(value) === "Map" || tagOf(value) === "Set")
    return [...(value as Set<unknown>).values()].slice(0, SEARCHED.members);
  if (Array.isArray(value)) return value.slice(0, SEARCHED.members);
  const keys = isPlainObject(value) ? Object.keys(value).slice(0, SEARCHED.members) : [];
  return keys.map((key) => Reflect.getOwnPropertyDescriptor(value, key)).map((own) => own?.get ?? own?.value);
}

/** Whether `value` is or may contain a function or a promise, as `client.chat` or a list of clients does. */
function leadsToCall(value: unknown, seen = new Set<unknown>(), depth = 0): boolean {
  if (!isObject(value)) return typeof value === "function";
  if (isProxy(value) || isThenable(value) || (!isPlainObject(value) && !isData(value))) return true;
  return (
    depth < SEARCHED.depth &&
    seen.size < seen.add(value).size &&
    partsOf(value).some((part) => leadsToCall(part, seen, depth + 1))
  );
}

const pathTo = (name: string, key: PropertyKey): string => (name ? `${name}.${String(key)}` : String(key));

export class Wrapping {
  private readonly standIns = new WeakMap<object, object>();
  /** True while a wrapped function runs synchronously. The calls that it makes bypass the scheduler. */
  private isInside = false;

  constructor(private readonly holder: Holder) {}

  /**
   * Returns the proxy that stands in for `target`, and creates it on first use. `name` is the path to `target` as a
   * report prints it, such as `db.users`.
   */
  standInFor(target: object, name = ""): object {
    if (!this.standIns.has(target)) {
      const standIn =
        typeof target === "function"
          ? this.callable(target as Method, name || target.name || "call")
          : this.object(target, name);
      this.standIns.set(target, standIn);
    }
    return this.standIns.get(target) as object;
  }

  /** Calls `callee` through the scheduler. `path` returns its path for the report, such as `db.table("a").get`. */
  private call(name: string, path: () => string, callee: Method, self: unknown, given: unknown[]): unknown {
    const { holder } = this;
    const args = given.map(real);
    if (this.isInside) return Reflect.apply(callee, self, args);
    const call = { name, callee, text: holder.text(() => path() + argumentsText(args)) };
    const make = (): unknown => {
      this.isInside = true;
      try {
        return Reflect.apply(callee, self, args);
      } finally {
        this.isInside = false;
      }
    };
    if (holder.isLate(call))
      return holder.hold(call, make, true).then((value) => this.result(value, () => ""));
    const result = make();
    const isPromise = tagOf(result) === "Promise";
    holder.onReturn(call, isPromise);
    return isPromise ? this.held(call, result as Promise<unknown>) : this.result(result, call.text);
  }

  /**
   * Returns a promise that settles like `promise`, but only once the scheduler releases it. It keeps any extra members
   * of `promise`, such as an HTTP client's `json` method.
   */
  private held(call: Call, promise: PromiseLike<unknown>): Promise<unknown> {
    const held = this.holder.hold(call, () => promise, false).then((value) => this.result(value, () => ""));
    const keys = [...Object.keys(promise), ...methodsOf(promise)].filter(
      (key) => typeof key === "string" && !(key in Promise.prototype),
    );
    for (const key of new Set(keys))
      Object.defineProperty(held, key, {
        get: () => this.member(promise, call.text(), key, Reflect.get(promise, key)),
      });
    // The caller may await only an extra member, as in `await get(url).json()`, and never `held` itself. Do not let
    // `held` become an unhandled rejection then.
    if (keys.length > 0) held.catch(() => {});
    return held;
  }

  private result(value: unknown, path: () => string, depth = 0): unknown {
    if (this.standIns.has(value as object) && depth === 0) return this.standIns.get(value as object);
    if (tagOf(value) === "AsyncFunction" || isProxy(value))
      return depth > 0 ? value : this.standInFor(value as object, path());
    if (!isObject(value) || this.standIns.has(value)) return value;
    if (!isData(value)) this.cover(value, path);
    for (const part of depth < 2 ? partsOf(value) : [])
      if (isObject(part)) this.result(part, path, depth + 1);
    return value;
  }

  private cover(value: object, path: () => string): void {
    const keys = covered.get(value) ? [] : methodsOf(value);
    if (keys.length === 0) return;
    const isCovered = covered.has(value);
    covered.set(value, (key, method, args) => {
      if (key !== "then" || this.isInside)
        return this.call(String(key), () => pathTo(path(), key), method, value, args);
      // A query builder makes its call only when it is awaited.
      const started = new Promise((resolve, reject) => method.call(value, resolve, reject));
      return this.held({ name: "then", text: () => path() || "call" }, started).then(...(args as Method[]));
    });
    const restores = (isCovered ? [] : keys).map((key) => {
      const [own, method] = [Reflect.getOwnPropertyDescriptor(value, key), Reflect.get(value, key) as Method];
      const apply = (callee: Method, self: unknown, args: unknown[]): unknown =>
        self === value && covered.get(value)
          ? covered.get(value)?.(key, callee, args)
          : Reflect.apply(callee, self, args);
      const cover = new Proxy(method, { apply });
      const isSet = Reflect.defineProperty(value, key, {
        configurable: true,
        writable: true,
        ...own,
        value: cover,
      });
      if (!isSet && tagOf(method) === "AsyncFunction") this.holder.onFrozen(path() || "A wrapped call");
      const isIntact = (): boolean => Reflect.getOwnPropertyDescriptor(value, key)?.value === cover;
      return (): boolean =>
        !isIntact() || (own ? Reflect.defineProperty(value, key, own) : Reflect.deleteProperty(value, key));
    });
    this.holder.onEnd(() => {
      if (isCovered || restores.map((restore) => restore()).includes(false)) covered.set(value, undefined);
      else covered.delete(value);
    });
  }

  private callable(target: Method, name: string, owner?: object): Method {
    const get = this.getter(target, name);
    const standIn = new Proxy(target, {
      apply: (callee, self, args: unknown[]) =>
        this.call(name, () => name, callee, owner ?? real(self), args),
      // Wrap the function's own methods, such as `axios.get`. Leave `call` and `bind` unwrapped, so that they invoke
      // this proxy and not the original function.
      get: (_, key) =>
        key in Function.prototype || Reflect.getOwnPropertyDescriptor(target, key)?.configurable === false
          ? Reflect.get(target, key)
          : get(key),
    });
    targets.set(standIn, target);
    return standIn;
  }

  private member(target: object, name: string, key: PropertyKey, own: unknown): unknown {
    const path = pathTo(name, key);
    if (key === "constructor") return own;
    // Leave array methods such as `map` unwrapped, so that they run on the array's proxy and get wrapped items.
    if (Array.isArray(target) && typeof own === "function" && key in Array.prototype) return own;
    if (key === "then" && typeof own === "function")
      return (...handlers: Method[]) =>
        this.held({ name, text: () => name || "call" }, Promise.resolve(target)).then(...handlers);
    if (typeof own === "function") return this.callable(own as Method, path, target);
    if (tagOf(own) === "Promise") return this.held({ name: path, text: () => path }, own as Promise<unknown>);
    return leadsToCall(own) ? this.standInFor(own as object, path) : own;
  }

  /**
   * Returns a function that reads a member of `target`, and wraps it if need be. The wrapped member is cached until the
   * original member changes.
   */
  private getter(target: object, name: string): (key: PropertyKey) => unknown {
    const members = new Map<PropertyKey, { own: unknown; standIn: unknown }>();
    return (key) => {
      const own: unknown = Reflect.get(target, key);
      const known = members.get(key);
      if (!known || known.own !== own || known.standIn === own)
        members.set(key, { own, standIn: this.member(target, name, key, own) });
      return members.get(key)?.standIn;
    };
  }

  private object(target: object, name: string): object {
    const get = this.getter(target, name);
    const isList = Array.isArray(target);
    // Proxy an empty object, since a proxy of a frozen `target` would have to return its original methods.
    const empty = isList ? [] : (Object.create(Object.getPrototypeOf(target)) as object);
    const standIn = new Proxy(empty, {
      get: (_, key) => get(key),
      set: (_, key, value) => Reflect.set(target, key, real(value)),
      has: (_, key) => key in target,
      deleteProperty: (_, key) => Reflect.deleteProperty(target, key),
      ownKeys: () => Reflect.ownKeys(target),
      getOwnPropertyDescriptor(_, key) {
        const own = Reflect.getOwnPropertyDescriptor(target, key);
        return (
          own && (isList && key === "length" ? { ...own, writable: true } : { ...own, configurable: true })
        );
      },
    });
    targets.set(standIn, target);
    return standIn;
  }
}
