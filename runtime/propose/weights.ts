/** Named tables of weights. The ablation benchmark turns off each mechanism in turn, to see which bugs need it. */
import { environment } from "../platform.js";

/** Maps each option's name to its weight and its value. */
export type Weights<T> = Record<string, readonly [weight: number, option: T]>;

/** The names of all the mechanisms, once their modules have loaded. */
export const MECHANISMS = new Set<string>();

/** Set by the ablation benchmark to the names of mechanisms, with commas between. */
export const ABLATION_VARIABLE = "_ARBITYPE_WITHOUT";
const ablated = environment()[ABLATION_VARIABLE]?.split(",") ?? [];

/** Declares a mechanism of the search. It is on unless the ablation benchmark has turned it off. */
export function isOn(mechanism: string): boolean {
  MECHANISMS.add(mechanism);
  return !ablated.includes(mechanism);
}

/** Lists each option as many times as its weight, for `Rng.pick`. An option whose name fails `keeps` is left out. */
export function weighted<T>(weights: Weights<T>, keeps: (name: string) => boolean = () => true): T[] {
  const slots: T[] = [];
  for (const name of Object.keys(weights))
    for (let left = keeps(name) ? weights[name][0] : 0; left > 0; left--) slots.push(weights[name][1]);
  return slots;
}

/** Like `weighted`, but declares each option as the mechanism "`group`: `name`", and omits it if that is off. */
export function mechanisms<T>(group: string, weights: Weights<T>): T[] {
  return weighted(weights, (name) => isOn(`${group}: ${name}`));
}
