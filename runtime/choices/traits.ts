import { UNIFORM, type Mixture } from "./mixtures.js";
import { weighted, type Dice } from "./random.js";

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

export function randomTraits(dice: Dice, mixture: Mixture, edgeChance: number): Traits {
  return {
    mixture,
    edgeChance,
    extreme: dice.pick(EXTREMES),
    swarm: Math.max(0, dice.random.next()),
    secondArmChance: dice.pick(SECOND_ARM_CHANCES),
    costPerLevel: dice.pick(COSTS_PER_LEVEL),
    siblingShare: dice.pick(SIBLING_SHARES),
    gaps: dice.pick(GAPS),
  };
}
