import type { Literals } from "../schema.js";
import type { Leaf } from "./leaf.js";
import type { Source } from "./source.js";
import type { Choice } from "./span.js";

/** Picks the literals that suit one strategy. */
export type Select<T> = (literals: Literals) => T[];

/** The literals of the code under test, for one property. Fuzzers call this a dictionary. */
export class Dictionary {
  private readonly suited = new WeakMap<Select<unknown>, [near: unknown[], far: unknown[]]>();

  constructor(
    /** From the code that the property names. */
    readonly near: Literals = {},
    /** From the rest of its files. */
    private readonly far: Literals = {},
    /** The names of the generated parameters. */
    readonly parameters: readonly string[] = [],
  ) {}

  /** One of the literals that `select` picks. Those near the property come most often, and in turn. */
  literal<T>(source: Source, select: Select<T>): T | undefined {
    let suited = this.suited.get(select) as [T[], T[]] | undefined;
    if (suited === undefined) this.suited.set(select, (suited = [select(this.near), select(this.far)]));
    const [near, far] = suited;
    if (near.length === 0) return far.length === 0 ? undefined : source.pick(far);
    // Half of the cases with exact literals take them in any order, since conditions need not come in the code's.
    if (source.traits.mixture.exactLiterals)
      return source.traits.swarm ? source.pick(near) : source.inTurn(near);
    if (far.length > 0 && source.chance(0.125)) return source.pick(far);
    return source.chance(0.4) ? source.pick(near) : source.inTurn(near);
  }

  /** A constant that the code tests the field being drawn against. Strings may be joined, as a prefix and a suffix. */
  testedFor<T extends Choice>(source: Source, leaf: Leaf<T>): T | undefined {
    const name = this.near.tested && source.recorder.fieldName(this.parameters);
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
