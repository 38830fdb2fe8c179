import { checkStrategy, type BaseStrategy } from "../choices/strategy.js";
import type { Strategy } from "../types/strategy.js";
import { checkKeys } from "../values/arguments.js";

export type Registration = Strategy<unknown> | ((...args: unknown[]) => Strategy<unknown>);

/** The registrations, by the key that the transformer assigns to each `register` call. */
export let registry = new Map<string, Registration>();

/** Swaps the registry, so that one process can run two versions of a program, each with its own registrations. */
export function useRegistry(other: typeof registry): void {
  registry = other;
}

/** The registered strategy for `key`, given the strategies of its type arguments. */
export function registered(
  key: string,
  of: readonly BaseStrategy<unknown>[],
  params: object,
): BaseStrategy<unknown> {
  const registration = registry.get(key);
  if (registration === undefined) {
    throw new Error(
      `The strategy ${key} is used before its \`register\` call has run. Move that call to the top level of its file, above its uses.`,
    );
  }
  if (typeof registration === "function")
    return checkStrategy(registration(...of, params), `The result of ${key}`);
  checkKeys(params, [], `parameter of ${key}`);
  return checkStrategy(registration, key);
}
