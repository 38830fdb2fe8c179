import { Misfit } from "./fitting.js";
import type { Source } from "./source.js";
import { FRESH, planOf, type Choice, type Plan, type Span } from "./span.js";
import { BaseStrategy } from "./strategy.js";

/** Compared item by item. Lower is simpler. */
export type Rank = (number | bigint)[];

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

  override canFollow({ strategy, choice }: Span): boolean {
    return strategy instanceof Leaf && this.has(choice);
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

  generate(source: Source): T {
    const value = source.recording ? this.planned(source.takePlan(), source) : this.random(source);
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
