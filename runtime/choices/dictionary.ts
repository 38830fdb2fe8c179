import type { Literals } from "../schema.js";
import type { Leaf } from "./leaf.js";
import type { Source } from "./source.js";
import type { Choice } from "./span.js";

/** The literals that suit one strategy, worked out once for the property that is running. */
export class Suited<T> {
  private near: T[] = [];
  private far: T[] = [];
  private dictionary: Dictionary | undefined = undefined;

  constructor(private readonly select: (literals: Literals) => T[]) {}

  /** One of them. Those near the property come most often, and in turn. */
  pick(source: Source): T | undefined {
    const { dictionary, traits, history } = source;
    if (dictionary !== this.dictionary) {
      [this.near, this.far] = [this.select(dictionary.near), this.select(dictionary.far)];
      this.dictionary = dictionary;
    }
    const { near, far } = this;
    if (near.length === 0) return far.length > 0 && source.chance(0.5) ? source.pick(far) : undefined;
    if (traits.mixture.exactLiterals) {
      // Half of these cases take them in any order, since conditions need not come in the code's.
      history.literal = history.literal < 0 || traits.swarm ? source.below(near.length) : history.literal + 1;
      return near[history.literal % near.length];
    }
    if (far.length > 0 && source.chance(0.125)) return source.pick(far);
    return source.chance(0.4) ? source.pick(near) : source.inTurn(near);
  }
}

/** The literals of the code under test, for one property. Fuzzers call this a dictionary. */
export class Dictionary {
  constructor(
    /** From the code that the property names. */
    readonly near: Literals = {},
    /** From the rest of its files. */
    readonly far: Literals = {},
    /** The names of the generated parameters. */
    readonly parameters: readonly string[] = [],
  ) {}

  /** A constant that the code tests the field being drawn against. Strings may be joined, as a prefix and a suffix. */
  testedFor<T extends Choice>(source: Source, leaf: Leaf<T>): T | undefined {
    const name = this.near.tested && source.recording?.fieldName(this.parameters);
    const all = this.near.tested?.find(([tested]) => tested === name)?.[1] ?? [];
    const constants = all.filter((constant): constant is T => leaf.has(constant));
    if (constants.length === 0 || source.chance(0.1)) return undefined;
    const start = source.below(constants.length);
    const joined = source.chance(0.3)
      ? constants.slice(start, start + 2 + source.below(2)).join("")
      : undefined;
    return leaf.has(joined) ? joined : constants[start];
  }
}

export const NO_LITERALS = new Dictionary();
