import { isPlainObject } from "../../values/made.js";
import { print } from "../../values/print.js";

/** Stand-ins for functions and objects, which pass each call's result through `intercept`. */

export type Intercept = (call: string, invoke: () => unknown) => unknown;

function wrapFunction(target: object, name: string, intercept: Intercept, owner?: object): object {
  return new Proxy(target, {
    apply: (callee, self, args: unknown[]) =>
      // Printed first, since the call may change its arguments.
      intercept(`${name}(${args.map((arg) => print(arg, 60)).join(", ")})`, () =>
        Reflect.apply(callee as () => unknown, owner ?? self, args),
      ),
  });
}

/** A group of methods, as in `db.users.find`, and not data. */
function isNamespace(value: unknown): value is object {
  return isPlainObject(value) && Object.values(value).some((member) => typeof member === "function");
}

export function wrapped(target: object, intercept: Intercept, prefix = ""): object {
  if (typeof target === "function") return wrapFunction(target, target.name || "call", intercept);
  const members = new Map<PropertyKey, { own: unknown; standIn: object }>();
  // Over an empty object, since a proxy of a frozen one could not give other methods.
  return new Proxy(Object.create(Object.getPrototypeOf(target)) as object, {
    get(_, key) {
      const own: unknown = Reflect.get(target, key);
      const name = prefix + String(key);
      if (key === "constructor" || !(typeof own === "function" || isNamespace(own))) return own;
      if (members.get(key)?.own !== own) {
        // A method gets the real object as `this`, which private fields need.
        const standIn =
          typeof own === "function"
            ? wrapFunction(own, name, intercept, target)
            : wrapped(own, intercept, `${name}.`);
        members.set(key, { own, standIn });
      }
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
