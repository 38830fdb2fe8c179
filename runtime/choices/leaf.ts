import { Misfit } from "./fitting.js";
import type { Source } from "./source.js";
import { FRESH, planOf, type Choice, type Plan, type Span } from "./span.js";
import { BaseStrategy } from "./strategy.js";

/** A value's sort key for shrinking. Ranks are compared item by item, and lower is simpler. */
export type Rank = (number | bigint)[];

const TRIES_AT_ORDINARY = 4;

/** A strategy whose value is a single choice. It describes its possible values, for the shrinker to search. */
export abstract class Leaf<T extends Choice> extends BaseStrategy<T> {
  abstract random(source: Source): T;
  abstract has(value: unknown): value is T;
  abstract simplest(): T;
  /** Distinct values must have distinct ranks. */
  abstract rank(value: T): Rank;
  /** Describes the domain, to follow "must be" in a message. */
  abstract describe(): string;

  /** The value at `position`, from 0 to `count` - 1, for enumerating a finite domain. */
  at(_position: number): T {
    return this.simplest();
  }

  /** Candidates for shrinking `value` that generic edits would not reach, for a domain with its own structure. */
  relatives(_value: T): Iterable<T> {
    return [];
  }

  nearest(choice: Choice): T {
    return this.has(choice) ? choice : this.simplest();
  }

  /** A value like `value`. It may lie outside the domain. */
  nearby(_value: T, source: Source): Choice {
    return this.random(source);
  }

  private planned(plan: Plan, source: Source): T {
    if (plan !== FRESH) return plan?.choice === undefined ? this.simplest() : this.nearest(plan.choice);
    const decided = source.decide(this.count);
    if (decided !== undefined) return this.at(decided);
    const { profile, dictionary, tree } = source;
    const tested =
      profile.exactLiterals && profile.edgeChance < 1 && dictionary.near.tested
        ? dictionary.testedFor(tree.fieldName(dictionary.parameters), (value) => this.has(value), source)
        : undefined;
    return tested ?? this.random(source);
  }

  /** Whether `value` is one that few programs meet, such as 1e308, and that the type's bounds do not ask for. */
  isExtreme(_value: T): boolean {
    return false;
  }

  protected nearestOrdinary(_value: T): T {
    return this.simplest();
  }

  /** Chooses the next value without recording it. The caller must pass it to `source.add`. */
  choose(source: Source): T {
    const plan = source.takePlan();
    let value = source.recording ? this.planned(plan, source) : this.random(source);
    if (!source.isOrdinary) return value;
    // Redraw a fresh extreme value, unless the case draws only edges. Failing that, take the nearest ordinary value.
    const tries = plan === FRESH && source.profile.edgeChance < 1 ? TRIES_AT_ORDINARY : 0;
    for (let tried = 0; tried < tries && this.isExtreme(value); tried++) value = this.random(source);
    return this.isExtreme(value) ? this.nearestOrdinary(value) : value;
  }

  generate(source: Source): T {
    const value = this.choose(source);
    source.add(this, value);
    return value;
  }

  stored(span: Span): unknown {
    return span.choice;
  }

  fit(value: unknown): Plan {
    if (this.has(value)) return planOf(value);
    throw new Misfit(value, this.describe());
  }
}
