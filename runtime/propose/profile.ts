import { scattered, type Rng } from "./random.js";
import { isOn, mechanisms, weighted } from "./weights.js";

/** Where a value comes from. */
export const enum Distribution {
  /** The type's limits, zero and so on. `edgeChance` selects this distribution, and `distributions` the others. */
  Edge,
  Uniform,
  /** Every order of magnitude is equally likely. */
  LogUniform,
  /** From a range so small that values often collide. */
  Small,
  /** The four simplest values, which are the likeliest to meet a precondition. */
  Simple,
  /** From a literal in the code under test. */
  Literal,
  /** From the values known to break programs. */
  Notable,
  /** Derived from an earlier value of the case: adjacent, negated, in another letter case, and so on. */
  Related,
  /** Equal to an earlier value of the case. */
  Repeat,
  /** Completes a sum with earlier numbers, such as 30 after 70 when the code contains the literal 100. */
  Complement,
  /** The next of a rising or falling sequence. */
  Sorted,
}

/** Which edge to pick when a value is drawn as an edge. */
export const enum End {
  Any,
  Least,
  Greatest,
  /** The least or the greatest. */
  Either,
}

/**
 * The biases that apply to every value of one case. Many bugs need several values of a kind at once, and ten small
 * numbers in a row almost never come from ten independent draws.
 */
export interface Profile {
  name: string;
  /** Each value that is not an edge comes from one of these, picked at random. */
  distributions: readonly Distribution[];
  /** The chance that an object, list or arm is a near-copy: an earlier one from the case, with few or no mutations. */
  copyChance: number;
  /** The number of mutations in a near-copy is picked from this list. */
  copyEdits: readonly number[];
  /** 1 for rising sequences, and -1 for falling ones. */
  order: number;
  /** Whether the code's literals are used unchanged and in order, so that `a === 3 && b === 7` can be satisfied. */
  exactLiterals: boolean;

  // `rollProfile` sets the fields below for each case.
  edgeChance: number;
  end: End;
  /** Roughly the most leaves in a typical collection or recursive value. */
  size: number;
  /** A seed that limits the case to a subset of union arms and of characters ("swarm testing"). Zero allows all. */
  swarm: number;
  /** The chance that a union of two arms takes the second: `true` for a boolean, or present for an optional field. */
  secondArmChance: number;
  /** The greatest share of the size budget that a recursive value leaves for its later siblings. */
  siblingShare: number;
  /** How far apart small or sorted numbers lie. */
  gaps: "adjacent" | "tied" | "wide";
  /** The case's route, which maps a union to the arm to take when it is next drawn. A list in it must not be empty. */
  route: Map<object, number> | undefined;
}

/** The size budget of one argument, roughly in leaves. */
export const BUDGET = 400;

/** Favours nothing. */
export const NEUTRAL: Profile = {
  name: "uniform",
  distributions: [Distribution.Uniform],
  copyChance: 0,
  copyEdits: [0],
  order: 0,
  exactLiterals: false,
  edgeChance: 0,
  end: End.Any,
  size: BUDGET / 4,
  swarm: 0,
  secondArmChance: 0.5,
  siblingShare: 0.5,
  gaps: "wide",
  route: undefined,
};

/** Makes a preset: a template for profiles. `rollProfile` fills in the fields that vary from case to case. */
function preset(name: string, distributions: Distribution[], more?: Partial<Profile>): Profile {
  return { ...NEUTRAL, name, distributions, ...more };
}

/** A weighted list that is mostly `distribution`, with a few general distributions mixed in. */
function mostly(distribution: Distribution): Distribution[] {
  return weighted({
    own: [27, distribution],
    uniform: [2, Distribution.Uniform],
    logUniform: [2, Distribution.LogUniform],
    small: [1, Distribution.Small],
  });
}

const VARIED = [
  ...weighted({ uniform: [6, Distribution.Uniform], logUniform: [7, Distribution.LogUniform] }),
  ...mechanisms("values", {
    notable: [9, Distribution.Notable],
    related: [3, Distribution.Related],
    literals: [3, Distribution.Literal],
  }),
];

const PLAIN = preset(
  "plain",
  weighted({ uniform: [3, Distribution.Uniform], logUniform: [1, Distribution.LogUniform] }),
);
const RELATED = preset("related", mostly(Distribution.Related));
export const SIMPLE = preset("simple", [Distribution.Simple]);
export const REPEATING = preset(
  "repeats",
  [...VARIED, ...Array<Distribution>(80).fill(Distribution.Repeat)],
  {
    copyChance: 0.4,
    copyEdits: [0, 0, 1],
  },
);

const LITERALS = preset("literals", mostly(Distribution.Literal));
const EXACT = preset("exact literals", [Distribution.Literal], { exactLiterals: true });
const NOTABLE = preset("notable", mostly(Distribution.Notable));
const COPYING = preset("near-copies", VARIED, { copyChance: 0.9, copyEdits: [0, 1, 1, 1, 1, 1, 2, 2, 4] });
const CONSTANT = preset("constant", [Distribution.Repeat], { copyChance: 1 });
const TOTALS = preset("totals", [Distribution.Complement]);
const SORTED = [1, 1, -1].map((order) => preset("sorted", [Distribution.Sorted], { order }));

/** The kinds of value that a property's cases can contain. A preset that needs a missing kind is left out. */
export interface Occasions {
  literals: boolean;
  numbers: boolean;
  /** A case may hold two values, which can be related. */
  several: boolean;
  /** A case may hold two objects or lists of one type. */
  copies: boolean;
  /** Two arguments have the same type, as those of a diff, a merge or a comparison do. */
  twins: boolean;
}

/** The presets that a property's cases cycle through, so that every run has its share of each. */
export function presetsFor({ literals, numbers, several, copies, twins }: Occasions): readonly Profile[] {
  const presets = mechanisms<Profile[]>("values", {
    plain: [2, [PLAIN]],
    notable: [8, [NOTABLE]],
    literals: [literals ? 4 : 0, [LITERALS]],
    "exact literals": [literals ? 2 : 0, [EXACT]],
    related: [twins && !copies ? 12 : several ? 3 : 0, [RELATED]],
    "near-copies": [copies ? (twins ? 20 : 3) : 0, [COPYING]],
    repeats: [Number(several), [REPEATING, CONSTANT]],
    totals: [numbers && several ? (literals ? 3 : 1) : 0, [TOTALS]],
    sorted: [Number(several && numbers), SORTED],
  }).flat();
  return presets.map((_, turn) => {
    const next = presets[scattered(turn, presets.length)];
    return copies || next.copyChance === 0 ? next : { ...next, copyChance: 0 };
  });
}

/** The presets for values that are drawn outside a property. */
export const PRESETS = presetsFor({
  literals: true,
  numbers: true,
  several: true,
  copies: false,
  twins: false,
});

export function presetAt(seed: number, index: number, presets = PRESETS): Profile {
  return presets[((seed >>> 0) + (index >>> 0)) % presets.length];
}

/** Most cases are small, since small ones are quick and their values collide more. Some bugs need a large case. */
const SIZES = isOn("sizes: small cases")
  ? weighted({ tiny: [5, 16], small: [6, 48], medium: [4, BUDGET / 4], large: [1, BUDGET] })
  : [BUDGET];
const ENDS = weighted({ any: [5, End.Any], either: [3, End.Either] });
const SWARMS = isOn("values: swarms");
const SECOND_ARM_CHANCES = SWARMS ? [0.5, 0.5, 0.5, 0.5, 0, 1, 0.125, 0.875] : [0.5];
const SIBLING_SHARES = [0, 0.3, 0.5, 0.9];
const GAPS = ["adjacent", "tied", "wide", "wide"] as const;

/** Makes one case's profile from `preset`. It avoids a spread, which costs as much as running a small case. */
export function rollProfile(rng: Rng, preset: Profile, edgeChance: number): Profile {
  return {
    name: preset.name,
    distributions: preset.distributions,
    copyChance: preset.copyChance,
    copyEdits: preset.copyEdits,
    order: preset.order,
    exactLiterals: preset.exactLiterals,
    edgeChance,
    end: rng.pick(ENDS),
    size: rng.pick(SIZES),
    swarm: SWARMS ? Math.max(0, rng.next()) : 0,
    secondArmChance: rng.pick(SECOND_ARM_CHANCES),
    siblingShare: rng.pick(SIBLING_SHARES),
    gaps: rng.pick(GAPS),
    route: undefined,
  };
}
