import type { Random } from "../types/random.js";
import { UNIFORM, type Mixture } from "./mixtures.js";
import { weighted } from "./random.js";

/** Which of its edges a value takes. */
export const enum Extreme {
  Any,
  Least,
  Greatest,
  Either,
}

/** What one case favours throughout. */
export interface Traits {
  readonly mixture: Mixture;
  /** The chance that a value is an edge. */
  readonly edgeChance: number;
  readonly extreme: Extreme;
  /** Selects the arms and the characters that the case keeps to, as in swarm testing. Zero selects all. */
  readonly swarm: number;
  /** The chance of the second of two arms: `true`, or a present field. */
  readonly secondArmChance: number;
  /** What each level of recursion takes from the size budget. */
  readonly costPerLevel: number;
  /** The greatest share of the budget that a recursive value leaves for its later siblings. */
  readonly siblingShare: number;
  /** How far apart rising or falling numbers are. */
  readonly gaps: "adjacent" | "tied" | "wide";
}

/** Favours nothing. */
export const NEUTRAL: Traits = {
  mixture: UNIFORM,
  edgeChance: 0,
  extreme: Extreme.Any,
  swarm: 0,
  secondArmChance: 0.5,
  costPerLevel: 4,
  siblingShare: 0.5,
  gaps: "wide",
};

const EXTREMES = weighted([5, Extreme.Any], [3, Extreme.Either]);
const SECOND_ARM_CHANCES = [0.5, 0.5, 0.5, 0.5, 0, 1, 0.125, 0.875];
const COSTS_PER_LEVEL = [2, 4, 8, 20];
const SIBLING_SHARES = [0, 0.3, 0.5, 0.9];
const GAPS = ["adjacent", "tied", "wide", "wide"] as const;

/** One of `options`, whose number is a power of two up to 16, by hex digit `digit` of `roll`. */
function byDigit<T>(roll: number, digit: number, options: readonly T[]): T {
  return options[(roll >>> (4 * digit)) & (options.length - 1)];
}

/** Fills in `traits`, since new ones for each case would cost as much as a small case. */
export function rollTraits(
  random: Random,
  mixture: Mixture,
  edgeChance: number,
  traits: { -readonly [Name in keyof Traits]: Traits[Name] } = { ...NEUTRAL },
): typeof traits {
  const roll = random.next();
  traits.mixture = mixture;
  traits.edgeChance = edgeChance;
  traits.extreme = byDigit(roll, 0, EXTREMES);
  traits.swarm = Math.max(0, random.next());
  traits.secondArmChance = byDigit(roll, 1, SECOND_ARM_CHANCES);
  traits.costPerLevel = byDigit(roll, 2, COSTS_PER_LEVEL);
  traits.siblingShare = byDigit(roll, 3, SIBLING_SHARES);
  traits.gaps = byDigit(roll, 4, GAPS);
  return traits;
}
