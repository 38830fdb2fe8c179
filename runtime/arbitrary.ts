import { checkStrategy } from "./choices/strategy.js";
import { requireSite } from "./report/setup.js";
import type { Schema, SchemaId, Site } from "./schema.js";
import { Builder, builderFor } from "./strategies/build.js";
import { registry, type Registration } from "./strategies/registry.js";
import type { Arbitrary, ParamsFor } from "./types/params.js";
import type { StandardSchema } from "./types/standard-schema.js";
import type { Strategy } from "./types/strategy.js";
import { checkFlag, checkFunction, checkKeys, Unsatisfiable } from "./values/arguments.js";

function canonical(name: string, hidden: unknown, params?: unknown): Strategy<unknown> {
  const site = requireSite(hidden, name);
  try {
    return builderFor(site).build(site.parameters[0] as SchemaId, params);
  } catch (thrown) {
    if (!(thrown instanceof Unsatisfiable)) throw thrown;
    throw new RangeError(`The parameters of \`${name}\` leave no value: ${thrown.message}.`, {
      cause: thrown,
    });
  }
}

/** The canonical strategy of `T`, which is the one that generates a property's parameter of that type. */
export function any<T>(): Strategy<T>;
export function any(site?: unknown): Strategy<unknown> {
  return canonical("any", site);
}

/** The canonical strategy of `T`, narrowed by `params`. */
export function anyWith<T>(params: NoInfer<ParamsFor<T>>): Strategy<T>;
export function anyWith(params: unknown, site?: unknown): Strategy<unknown> {
  return canonical("anyWith", site, params);
}

/** `any`, with `T` taken from the type that the result is assigned to. */
export function arbitrary<T>(): Strategy<T>;
export function arbitrary(site?: unknown): Strategy<unknown> {
  return canonical("arbitrary", site);
}

/** `anyWith`, with `T` taken from the type that the result is assigned to. */
export function arbitraryWith<T>(params: NoInfer<ParamsFor<T>>): Strategy<T>;
export function arbitraryWith(params: unknown, site?: unknown): Strategy<unknown> {
  return canonical("arbitraryWith", site, params);
}

/**
 * Sets the canonical strategy of `T`. It applies in this file, in files that import this file, and everywhere if the
 * plugin's option `strategies` lists this file. If `strategy` is a function, it receives the `params` that were passed
 * to `anyWith`, or `{}` for `any`.
 */
export function register<T>(strategy: Strategy<T> | Arbitrary<T>): void;
/** For a generic type, `strategy` receives one strategy for each type argument, and then the `params` of `anyWith`. */
export function register(strategy: (...args: never[]) => Strategy<unknown>): void;
export function register(strategy: unknown, key?: unknown): void {
  if (typeof key !== "string") requireSite(key, "register");
  if (typeof strategy !== "function")
    checkStrategy(strategy as Strategy<unknown>, "The argument of `register`");
  registry.set(key as string, strategy as Registration);
}

/**
 * Narrows every field and parameter that shares its name with a field of `Fields`, with the same scope as `register`. A
 * field with its own constraint or schema is left alone. With `Of`, only the fields of that type are narrowed,
 * including where another type reuses them, as `Pick` does.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- The transformer reads it.
export function registerFields<Fields extends object, Of extends object = never>(): void;
export function registerFields(mark?: unknown): void {
  if (mark !== true) requireSite(mark, "registerFields");
}

/** Caches `fromSchema`. In a `draw` it is called for every case, and the search needs the same strategy each time. */
const fromSchemas = new WeakMap<object, { key: unknown[]; strategy: Strategy<unknown> }[]>();

/** Generates the outputs of a Standard Schema. Stated constraints guide generation, and refinements act as filters. */
export function fromSchema<Output>(
  schema: StandardSchema<Output>,
  options?: { invalid?: false },
): Strategy<Output>;
/** With `invalid`, generates inputs that the schema rejects. Each is a valid input with one rule broken. */
export function fromSchema(schema: StandardSchema, options: { invalid: boolean }): Strategy<unknown>;
/** Generates instances of a class that satisfy its class-validator decorators. */
export function fromSchema<T>(Dto: new (...args: never[]) => T, options?: { invalid?: false }): Strategy<T>;
export function fromSchema(
  Dto: new (...args: never[]) => unknown,
  options: { invalid: boolean },
): Strategy<object>;
export function fromSchema(
  schema: object,
  options: { invalid?: boolean } = {},
  site?: Site,
): Strategy<unknown> {
  checkKeys(options, ["invalid"], "option of `fromSchema`");
  const isInvalid = checkFlag(options.invalid ?? false, "The option `invalid`");
  const input = site?.parameters?.[0] as SchemaId | undefined;
  const key = [site?.file?.schemas, input, isInvalid];
  const made = fromSchemas.get(schema) ?? [];
  const known = made.find((one) => one.key.every((part, at) => part === key[at]));
  if (known) return known.strategy;
  const builder = site?.file ? builderFor(site) : new Builder([]);
  const own = site?.isInstance
    ? builder.schemas[input as SchemaId]
    : { kind: "standard", schema: () => schema, input };
  const strategy = builder.buildApart({ ...own, isInvalid } as Schema);
  fromSchemas.set(schema, [...made, { key, strategy }]);
  return strategy;
}

/**
 * Generates instances from a constructor's signature, for a class that you cannot mark. Arguments that make the
 * constructor throw are rejected. For a class with no constructor, the public fields are generated instead.
 */
export function fromClass<T>(Class: new (...args: never[]) => T): Strategy<T>;
export function fromClass(Class: unknown, hidden?: unknown): Strategy<unknown> {
  const site = requireSite(hidden, "fromClass");
  checkFunction(Class, "The argument of `fromClass`");
  if (site.isInstance) return builderFor(site).build(site.parameters[0] as SchemaId);
  const made: Schema = {
    kind: "made",
    name: site.className as string,
    maker: () => Class,
    isClass: true,
    args: site.parameters[0] as SchemaId,
  };
  return builderFor(site).buildApart(made);
}
