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

/** The canonical strategy of `T`. */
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
 * Sets the canonical strategy of `T`: in this file, in files that import it, and everywhere if the plugin's
 * option `strategies` lists it. A function gets the parameters of `anyWith`, and `{}` from `any`.
 */
export function register<T>(strategy: Strategy<T> | Arbitrary<T>): void;
/** For a generic type, the function takes a strategy for each type argument and then the parameters. */
export function register(strategy: (...args: never[]) => Strategy<unknown>): void;
export function register(strategy: unknown, key?: unknown): void {
  if (typeof key !== "string") requireSite(key, "register");
  if (typeof strategy !== "function")
    checkStrategy(strategy as Strategy<unknown>, "The argument of `register`");
  registry.set(key as string, strategy as Registration);
}

/**
 * Narrows every field and parameter that has the name of one of the fields of `Fields`, wherever a `register` would
 * hold. A field with a constraint or a schema of its own keeps that. With `Of`, it narrows only the fields of that
 * type, also where another type has taken them over, as `Pick` does.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- The transformer reads it.
export function registerFields<Fields extends object, Of extends object = never>(): void;
export function registerFields(mark?: unknown): void {
  if (mark !== true) requireSite(mark, "registerFields");
}

/** What `fromSchema` has made of each schema. In a `draw` it is called for every case, and the search must see one strategy. */
const fromSchemas = new WeakMap<object, { key: unknown[]; strategy: Strategy<unknown> }[]>();

/** The outputs of a Standard Schema. Its constraints are built where it states them, and its refinements filter. */
export function fromSchema<Output>(
  schema: StandardSchema<Output>,
  options?: { invalid?: false },
): Strategy<Output>;
/** With `invalid`, inputs that the schema refuses: each is a valid one with one rule broken. */
export function fromSchema(schema: StandardSchema, options: { invalid: boolean }): Strategy<unknown>;
/** The same for a class whose schema is its decorators from class-validator. */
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
 * Instances of a class that cannot be marked, from its constructor's signature. Arguments that it throws on are refused.
 * A class with no constructor gets its public fields instead.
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
