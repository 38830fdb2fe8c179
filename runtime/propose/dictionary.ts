import type { Literals, Pattern } from "../schema.js";
import type { Proposer } from "./proposer.js";
import type { Rng } from "./random.js";

const ODDS = {
  /** The chance of picking a `far` literal when there are `near` ones too. */
  far: 0.125,
  /** The chance of a random literal instead of the next in the list, so that a case can combine distant literals. */
  outOfTurn: 0.4,
  /** The chance that a field gets none of the constants that the code tests it against. */
  untested: 0.1,
  /** The chance of joining several constants that one string is tested against, such as a prefix and a suffix. */
  joined: 0.3,
};

/** Makes strings that match a regex of the code under test. */
export type Writer = (proposer: Proposer) => string;

/** Returns a `Writer` for `pattern`, or `undefined` if the regex is unsupported. The search then does without it. */
export type WriterFor = (pattern: Pattern) => Writer | undefined;

/** The literals of the code under test, for one property. Fuzzers call this a dictionary. */
export class Dictionary {
  constructor(
    /** The literals in the property's body and in the declarations that it uses. */
    readonly near: Literals = {},
    /** The literals from the rest of the property's files. */
    readonly far: Literals = {},
    /** The names of the generated parameters. */
    readonly parameters: readonly string[] = [],
    readonly writerFor: WriterFor = () => undefined,
  ) {}

  /** Picks a constant that passes `fits` and that the code compares with `name`, like the 5 in `order.size > 5`. */
  testedFor<T>(name: string | undefined, fits: (value: unknown) => value is T, rng: Rng): T | undefined {
    const all: unknown[] = this.near.tested?.find(([tested]) => tested === name)?.[1] ?? [];
    const constants = all.filter(fits);
    if (constants.length === 0 || rng.chance(ODDS.untested)) return undefined;
    const start = rng.below(constants.length);
    const joined = rng.chance(ODDS.joined) && constants.slice(start, start + 2 + rng.below(2)).join("");
    return fits(joined) ? joined : constants[start];
  }
}

export const NO_LITERALS = new Dictionary();

/** The literals that suit one strategy. The selection is cached for the property that is running. */
export class LiteralSelection<T> {
  private near: T[] = [];
  private far: T[] = [];
  private dictionary: Dictionary | undefined = undefined;

  constructor(private readonly select: (literals: Literals, dictionary: Dictionary) => T[]) {}

  /** Picks a literal, usually the next `near` one in turn. Returns `undefined` if it picks none. */
  pick(proposer: Proposer): T | undefined {
    const { dictionary, profile, history } = proposer;
    if (dictionary !== this.dictionary) {
      this.near = this.select(dictionary.near, dictionary);
      this.far = this.select(dictionary.far, dictionary);
      this.dictionary = dictionary;
    }
    const { near, far } = this;
    if (near.length === 0) return far.length > 0 && proposer.coin() ? proposer.pick(far) : undefined;
    if (profile.exactLiterals) {
      // A case with `swarm` set picks at random, since values are not always drawn in the order the code tests them.
      const isAnywhere = history.literal < 0 || profile.swarm !== 0;
      history.literal = isAnywhere ? proposer.below(near.length) : history.literal + 1;
      return near[history.literal % near.length];
    }
    if (far.length > 0 && proposer.chance(ODDS.far)) return proposer.pick(far);
    return proposer.chance(ODDS.outOfTurn) ? proposer.pick(near) : proposer.inTurn(near);
  }
}
