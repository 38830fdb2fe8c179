import type { Strategy } from "../types/strategy.js";
import { checkKeys } from "../values/arguments.js";
import { asDrawable, type Drawable } from "../choices/strategy.js";

export type Registration = Strategy<unknown> | ((...args: unknown[]) => Strategy<unknown>);

/** By the key that the transformer gives each `register` call. */
export const registry = new Map<string, Registration>();

/** The registered strategy for `key`, given the strategies of its type arguments. */
export function registered(key: string, of: readonly Drawable<unknown>[], params: object): Drawable<unknown> {
  const registration = registry.get(key);
  if (registration === undefined) {
    throw new Error(
      `The strategy ${key} is used before its \`register\` call has run. Move that call to the top level of its file, above its uses.`,
    );
  }
  if (typeof registration === "function")
    return asDrawable(registration(...of, params), `The result of ${key}`);
  checkKeys(params, [], `parameter of ${key}`);
  return asDrawable(registration, key);
}
