import { Tuple } from "../basic/product.js";
import { Constructed } from "../basic/reshaped.js";
import { Made } from "../../values/made.js";
import { BaseStrategy } from "../../choices/strategy.js";

export type Part = BaseStrategy<unknown>;
type Constructor = new (...args: unknown[]) => unknown;

// `never[]`, so that each maker can name the types of the parts that it is given.
export function call(
  maker: string,
  parts: Part[],
  make: (...args: never[]) => unknown,
  describe?: (args: unknown[]) => Made,
): Part {
  return new Constructed(maker, new Tuple<never[]>(parts, []), make, describe);
}

/** The global is looked up for each value, so that fake timers' `Date` is the one used. */
export function construct(name: string, ...parts: Part[]): Part {
  if (!(name in globalThis)) throw new Error(`This host has no \`${name}\`.`);
  return call(`new ${name}`, parts, (...args) => new (Reflect.get(globalThis, name) as Constructor)(...args));
}
