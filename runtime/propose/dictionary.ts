import type { Literals, Pattern } from "../schema.js";
import type { Proposer } from "./proposer.js";
import type { Rng } from "./random.js";

const ODDS = {
  /** The chance of a literal from the rest of the property's files, where the code that it names has some too. */
  far: 0.125,
  /** The chance of a literal out of turn, so that the values of one case are not always neighbours in the code. */
  outOfTurn: 0.4,
  /** The chance that a field gets some other value than those it is tested against. */
  untested: 0.1,
  /** The chance that constants that one string is tested against are joined, as a prefix and a suffix. */
  joined: 0.3,
};

/** Makes strings that match a regex of the code under test. */
export type Writer = (proposer: Proposer) => string;

/** Gives `undefined` for a regex that cannot be written from, which only loses a hint. */
export type WriterFor = (pattern: Pattern) => Writer | undefined;

/** The literals of the code under test, for one property. Fuzzers call this a dictionary. */
export class Dictionary {
  constructor(
    /** From the code that the property names. */
    readonly near: Literals = {},
    /** From the rest of its files. */
    readonly far: Literals = {},
    /** The names of the generated parameters. */
    readonly parameters: readonly string[] = [],
    readonly writerFor: WriterFor = () => undefined,
  ) {}

  /** A constant that the code tests fields called `name` against, and that `fits` takes. */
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

/** The literals that suit one strategy. They are selected once for the property that is running. */
export class LiteralSelection<T> {
  private near: T[] = [];
  private far: T[] = [];
  private dictionary: Dictionary | undefined = undefined;

  constructor(private readonly select: (literals: Literals, dictionary: Dictionary) => T[]) {}

  /** One of the literals. Those near the property come most often, and in turn. */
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
      // A swarm takes them in any order, since conditions need not be met in the order of the code.
      const isAnywhere = history.literal < 0 || profile.swarm !== 0;
      history.literal = isAnywhere ? proposer.below(near.length) : history.literal + 1;
      return near[history.literal % near.length];
    }
    if (far.length > 0 && proposer.chance(ODDS.far)) return proposer.pick(far);
    return proposer.chance(ODDS.outOfTurn) ? proposer.pick(near) : proposer.inTurn(near);
  }
}
