import { Misfit } from "./fitting.js";
import type { Source } from "./source.js";
import { FRESH, planOf, type Choice, type Plan, type Span } from "./span.js";
import { BaseStrategy } from "./strategy.js";

/** Compared item by item. Lower is simpler. */
export type Rank = (number | bigint)[];

const TRIES_AT_ORDINARY = 4;

/** A strategy whose value is a single choice. It describes its domain, and the shrinker searches it. */
export abstract class Leaf<T extends Choice> extends BaseStrategy<T> {
  abstract random(source: Source): T;
  abstract has(value: unknown): value is T;
  abstract simplest(): T;
  /** Distinct for distinct values. */
  abstract rank(value: T): Rank;
  /** The domain in words, after "must be". */
  abstract describe(): string;

  /** Value number `position` of `count`, for a domain that has a finite one. */
  at(_position: number): T {
    return this.simplest();
  }

  /** Values like `value` that no edit of it would reach, where the domain has structure of its own. */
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

  /** Whether `value` is one that few programs meet, and that no bound of the type asks for. */
  isExtreme(_value: T): boolean {
    return false;
  }

  /** The ordinary value nearest to an extreme one. */
  protected nearestOrdinary(_value: T): T {
    return this.simplest();
  }

  /** The next value, which the caller has to add to the source. */
  choose(source: Source): T {
    const plan = source.takePlan();
    let value = source.recording ? this.planned(plan, source) : this.random(source);
    if (!source.isOrdinary) return value;
    // An extreme edge becomes the edge of the ordinary values.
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
