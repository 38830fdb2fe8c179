import { Tuple } from "../basic/product.js";
import { Constructed } from "../basic/reshaped.js";
import { Made } from "../../values/made.js";
import { BaseStrategy } from "../../choices/strategy.js";

export type Part = BaseStrategy<unknown>;
type Constructor = new (...args: unknown[]) => unknown;

// A strategy that calls `make` with a value of each part. `never[]` lets `make` declare its own parameter types.
export function call(
  maker: string,
  parts: Part[],
  make: (...args: never[]) => unknown,
  describe?: (args: unknown[]) => Made,
): Part {
  return new Constructed(maker, new Tuple<never[]>(parts, []), make, describe);
}

/** A strategy that calls `new` on the global `name`. It is looked up for each value, so a fake `Date` takes effect. */
export function construct(name: string, ...parts: Part[]): Part {
  if (!(name in globalThis)) throw new Error(`This host has no \`${name}\`.`);
  return call(`new ${name}`, parts, (...args) => new (Reflect.get(globalThis, name) as Constructor)(...args));
}
