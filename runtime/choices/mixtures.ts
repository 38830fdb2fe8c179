import { weighted } from "./random.js";

/** Where a value comes from. */
export const enum Distribution {
  /** Its limits, zero and so on. The schedule gives this one, and a mixture the others. */
  Edge,
  Uniform,
  /** Every order of magnitude is as likely. */
  LogUniform,
  /** So few values that they collide. */
  Small,
  /** The four simplest, for the new parts of a valid value. */
  Tiny,
  /** From a literal in the code under test. */
  Literal,
  /** From the values known to break programs. */
  Notable,
  /** Like an earlier value of the case: adjacent, negated, in another case, and so on. */
  Related,
  /** Equal to an earlier value of the case. */
  Repeat,
  /** What makes a total with the numbers before it. */
  Complement,
  Rising,
  Falling,
}

/**
 * A case keeps to one mixture of distributions, because many bugs need several values of a kind at once: ten small
 * numbers in a row almost never come from ten independent draws.
 */
export interface Mixture {
  /** Each value picks one of these `SLOTS`. */
  readonly distributions: readonly Distribution[];
  /** The chance that an object, list or arm is a near-copy of an earlier one. */
  readonly copyChance: number;
  /** A near-copy gets one of these numbers of edits. */
  readonly copyEdits: readonly number[];
  /** Lists of strings are sorted: 1 ascending, -1 descending. */
  readonly order: number;
  /** Literals come as they are and in the order of the code, so that several conditions hold at once. */
  readonly exactLiterals: boolean;
}

export const SLOTS = 32;

function mixture(shares: [number, Distribution][], more: Partial<Mixture> = {}): Mixture {
  const usual = { copyChance: 0, copyEdits: [0], order: 0, exactLiterals: false };
  const all = weighted(...shares);
  const distributions = Array.from(
    { length: SLOTS },
    (_, slot) => all[Math.floor((slot * all.length) / SLOTS)],
  );
  return { distributions, ...usual, ...more };
}

export const UNIFORM = mixture([[1, Distribution.Uniform]]);
export const TINY = mixture([[1, Distribution.Tiny]]);
// prettier-ignore
const VARIED: [number, Distribution][] = [
  [6, Distribution.Uniform], [7, Distribution.LogUniform], [4, Distribution.Small],
  [9, Distribution.Notable], [3, Distribution.Related], [3, Distribution.Literal],
];
// prettier-ignore
export const REUSING = mixture([
  [23, Distribution.Repeat], [2, Distribution.Uniform], [2, Distribution.LogUniform],
  [2, Distribution.Literal], [2, Distribution.Small], [1, Distribution.Notable],
], { copyChance: 0.4, copyEdits: [0, 0, 1] });

/** Mostly `distribution`, with a few ordinary values among its own. */
function mostly(distribution: Distribution): Mixture {
  return mixture([
    [27, distribution],
    [2, Distribution.Uniform],
    [2, Distribution.LogUniform],
    [1, Distribution.Small],
  ]);
}

const PLAIN = mixture([
  [3, Distribution.Uniform],
  [1, Distribution.LogUniform],
]);
const MIXED = mixture(VARIED, { copyChance: 0.5, copyEdits: [1] });
const COPYING = mixture(VARIED, { copyChance: 0.9, copyEdits: [0, 1, 1, 1, 2, 2, 4, 8] });
const LITERAL = mostly(Distribution.Literal);
const RELATED = mostly(Distribution.Related);
const NOTABLE = mostly(Distribution.Notable);
const EXACT = mixture([[1, Distribution.Literal]], { exactLiterals: true });
const SMALL = mixture([[1, Distribution.Small]]);
const CONSTANT = mixture([[1, Distribution.Repeat]], { copyChance: 1 });
const COMPLEMENT = mixture([[1, Distribution.Complement]]);
const RISING = mixture([[1, Distribution.Rising]], { order: 1 });
const FALLING = mixture([[1, Distribution.Falling]], { order: -1 });

/** Cases take these in turn, so that every run has its share of each. Their number is a power of two. */
// prettier-ignore
export const MIXTURES: readonly Mixture[] = [
  PLAIN, LITERAL, NOTABLE, RELATED, COPYING, LITERAL, NOTABLE, RISING,
  SMALL, EXACT, NOTABLE, COPYING, COMPLEMENT, LITERAL, REUSING, RELATED,
  PLAIN, COPYING, NOTABLE, COPYING, MIXED, EXACT, NOTABLE, RISING,
  SMALL, LITERAL, FALLING, RELATED, COMPLEMENT, COPYING, CONSTANT, EXACT,
];

/** The mixture of case `index`. Where there is nothing to copy, related values stand in for near-copies. */
export function mixtureAt(seed: number, index: number, copies: boolean): Mixture {
  return (copies ? MIXTURES : WITHOUT_COPIES)[(index + seed) & (MIXTURES.length - 1)];
}

const WITHOUT_COPIES = MIXTURES.map((usual) => (usual === COPYING ? RELATED : { ...usual, copyChance: 0 }));
