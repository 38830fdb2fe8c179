/** Stand-ins for functions and objects, which pass each promise that a call gives through `intercept`. */
import { isPlainObject, isThenable, tagOf } from "../../values/made.js";
import { print } from "../../values/print.js";

export type Intercept = (call: string, result: PromiseLike<unknown>) => Promise<unknown>;

type Method = (...args: unknown[]) => unknown;

/** Each stand-in's target. Real code gets the real object, which private fields and sets of objects need. */
const targets = new WeakMap<object, object>();
const real = (value: unknown): unknown => targets.get(value as object) ?? value;

function methodsOf(owner: object | null): unknown[] {
  if (owner === null || Object.getPrototypeOf(owner) === null) return [];
  const own = Object.values(Object.getOwnPropertyDescriptors(owner)).map(({ value }): unknown => value);
  return [...own, ...methodsOf(Object.getPrototypeOf(owner) as object | null)];
}

/** More calls are made on it, as on `db.users`, a connection, a query builder or a stream. Anything else is data. */
function isClient(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  if (isThenable(value)) return tagOf(value) !== "Promise";
  if (tagOf(value) === "AsyncGenerator") return true;
  return isPlainObject(value)
    ? Object.values(value).some((member) => typeof member === "function")
    : tagOf(value) === "Object" && methodsOf(value).some((member) => tagOf(member) === "AsyncFunction");
}

export class Wrapping {
  private readonly standIns = new WeakMap<object, object>();

  constructor(private readonly intercept: Intercept) {}

  /** `name` is how the report spells the way to `target`. */
  standInFor(target: object, name = ""): object {
    if (!this.standIns.has(target)) {
      const standIn =
        typeof target === "function"
          ? this.callable(target as Method, target.name || "call")
          : this.object(target, name);
      this.standIns.set(target, standIn);
      targets.set(standIn, target);
    }
    return this.standIns.get(target) as object;
  }

  private onward(value: unknown, name: string): unknown {
    return isClient(value) ? this.standInFor(value, name) : value;
  }

  private held(call: string, result: PromiseLike<unknown>): Promise<unknown> {
    return this.intercept(call, result).then((value) => this.onward(value, ""));
  }

  private callable(target: Method, name: string, owner?: object): Method {
    return new Proxy(target, {
      apply: (callee, self, args: unknown[]) => {
        // Printed first, since the call may change its arguments.
        const call = `${name}(${args.map((arg) => print(real(arg), 60)).join(", ")})`;
        const result = Reflect.apply(callee, owner ?? real(self), args.map(real));
        return tagOf(result) === "Promise"
          ? this.held(call, result as Promise<unknown>)
          : this.onward(result, call);
      },
    });
  }

  private member(target: object, name: string, key: PropertyKey, own: unknown): unknown {
    const path = name ? `${name}.${String(key)}` : String(key);
    if (key === "constructor") return own;
    if (typeof own !== "function") return this.onward(own, path);
    if (key !== "then") return this.callable(own as Method, path, target);
    // A query builder makes its call only when it is awaited.
    return (...handlers: Method[]) => this.held(name || "call", Promise.resolve(target)).then(...handlers);
  }

  private object(target: object, name: string): object {
    const members = new Map<PropertyKey, { own: unknown; standIn: unknown }>();
    // Over an empty object, since a proxy of a frozen one could not give other methods.
    return new Proxy(Object.create(Object.getPrototypeOf(target)) as object, {
      get: (_, key) => {
        const own: unknown = Reflect.get(target, key);
        if (members.get(key)?.own !== own)
          members.set(key, { own, standIn: this.member(target, name, key, own) });
        return members.get(key)?.standIn;
      },
      set: (_, key, value) => Reflect.set(target, key, value),
      has: (_, key) => key in target,
      deleteProperty: (_, key) => Reflect.deleteProperty(target, key),
      ownKeys: () => Reflect.ownKeys(target),
      getOwnPropertyDescriptor: (_, key) =>
        Object.hasOwn(target, key)
          ? { ...Reflect.getOwnPropertyDescriptor(target, key), configurable: true }
          : undefined,
    });
  }
}
