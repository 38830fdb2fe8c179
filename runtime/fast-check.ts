import { Arbitrary, Random, Stream, stringify, Value } from "fast-check";
import { Fitting } from "./choices/fitting.js";
import { Leaf, type Rank } from "./choices/leaf.js";
import { Distribution } from "./propose/profile.js";
import { mix } from "./propose/random.js";
import { sampleWith } from "./choices/sample.js";
import { Source } from "./choices/source.js";
import type { Plan, Span } from "./choices/span.js";
import { type BaseStrategy, checkStrategy, inputsOf, Wrapper } from "./choices/strategy.js";
import { shrink } from "./shrink/passes.js";
import { Shrinker, type Candidate, type Shrinking } from "./shrink/shrinker.js";
import { rootOf } from "./strategies/basic/product.js";
import type { Strategy } from "./types/strategy.js";
import { refuse } from "./values/arguments.js";
import { printResult } from "./values/print.js";
import { Made } from "./values/made.js";

interface Generated<T> extends Candidate {
  value: T;
  /** The paused shrinker that yielded this candidate, to resume if the candidate fails. Cleared if it passes. */
  offeredBy?: Shrinking | undefined;
}

function generated<T>(value: T, source: Source): Generated<T> {
  return { value, span: rootOf(source.tree.roots), rejected: false, late: source.tally.isLate };
}

class Exported<T> extends Arbitrary<T> {
  constructor(private readonly strategy: BaseStrategy<T>) {
    super();
  }

  generate(random: Random, biasFactor: number | undefined): Value<T> {
    // fast-check wants one value in every `biasFactor` to favour edge cases. Half of those are drawn as edges.
    const edgeBias =
      biasFactor !== undefined && random.nextInt(1, biasFactor) === 1 && random.nextInt(0, 1) === 1 ? 1 : 0;
    const [candidate] = sampleWith(
      this.strategy,
      1,
      { seed: random.nextInt(0, 2 ** 32 - 1), edgeBias },
      generated,
    );
    return new Value(candidate.value, candidate);
  }

  private following(plan: () => Plan): Generated<T> | undefined {
    try {
      const source = Source.following([plan()]);
      return generated(this.strategy.generate(source), source);
    } catch {
      // A misfit, a rejection or a throw from `map`: in each case there is no such value.
      return undefined;
    }
  }

  canShrinkWithoutContext(value: unknown): value is T {
    const fitting = new Fitting();
    return this.following(() => this.strategy.fit(value, fitting)) !== undefined && fitting.changes === 0;
  }

  shrink(value: T, context: unknown): Stream<Value<T>> {
    const failed =
      (context as Generated<T> | undefined) ?? this.following(() => this.strategy.fit(value, new Fitting()));
    const offers = failed ? this.offers(failed) : [].values();
    // fast-check 5 has no `Stream`, and takes a plain iterator.
    return Stream ? new Stream(offers) : (offers as Stream<Value<T>>);
  }

  /** Yields simpler candidates. fast-check asks for the next when one passes, and calls `shrink` on one that fails. */
  private *offers(failed: Generated<T>): IterableIterator<Value<T>> {
    const shrinking =
      failed.offeredBy ?? shrink(new Shrinker(failed, ([plan]) => this.following(() => plan)));
    failed.offeredBy = undefined;
    for (let step = shrinking.next(true); !step.done; step = shrinking.next(false)) {
      const offer = step.value as Generated<T> | undefined;
      if (offer === undefined) continue;
      offer.offeredBy = shrinking;
      yield new Value(offer.value, offer);
      offer.offeredBy = undefined;
    }
  }
}

/** A strategy as a fast-check arbitrary. fast-check drives arbitype's shrinker for it. */
export function toFastCheck<T>(strategy: Strategy<T>): Arbitrary<T> {
  return new Exported(checkStrategy(strategy, "The argument of `toFastCheck`"));
}

/**
 * The random generator for a trail's seed. Stored trails depend on its output, so it must not change with arbitype's
 * own generator. Older versions of fast-check call `unsafeNext`, and newer ones call `next`.
 */
class TrailBits {
  constructor(private state: number) {}

  unsafeNext(): number {
    return mix((this.state = (this.state + 0x9e3779b9) | 0));
  }

  next(): number {
    return this.unsafeNext();
  }

  clone(): TrailBits {
    return new TrailBits(this.state);
  }

  getState(): number[] {
    return [this.state];
  }
}

const MOST_USED = 512;

/** A value, and the simpler ones that fast-check has offered for it so far. */
interface Step<T> {
  value: Value<T>;
  offers: Value<T>[];
  rest?: Iterator<Value<T>>;
}

/** Encodes a fast-check value as a trail like "42:0:3:1": a seed, a bias, and the offer taken at each shrink step. */
class Trail<T> extends Leaf<string> {
  constructor(private readonly arbitrary: Arbitrary<T>) {
    super();
  }

  /** Maps a trail to its value if that remembers how it was used, as `fc.commands` does and needs for shrinking. */
  private used = new Map<string, Step<T>>();
  private hasDrawn = false;

  /**
   * Adopts the `used` cache of an earlier case. An arbitrary written inside a property is recreated for each case, but
   * after the same choices it is the same arbitrary, so the values that ran then still apply.
   */
  takeOver({ run, tally }: Source): void {
    const earlier = this.hasDrawn ? undefined : run?.of(Trail, () => new Map<number, Map<string, Step<T>>>());
    this.hasDrawn = true;
    if (earlier === undefined) return;
    this.used = earlier.get(tally.hash) ?? this.used;
    earlier.delete(tally.hash);
    if (earlier.set(tally.hash, this.used).size > MOST_USED)
      earlier.delete(earlier.keys().next().value as number);
  }

  private stepAt(trail: string): Step<T> {
    const step = this.used.get(trail) ?? { value: this.make(trail), offers: [] };
    this.used.delete(trail);
    if (step.value.hasToBeCloned) this.used.set(trail, step);
    if (this.used.size > MOST_USED) this.used.delete(this.used.keys().next().value as string);
    return step;
  }

  private make(trail: string): Value<T> {
    const [seed, bias, ...steps] = trail.split(":").map(Number);
    if (steps.length > 0) {
      const parent = this.stepAt(trail.slice(0, trail.lastIndexOf(":")));
      return this.offer(parent, steps[steps.length - 1]) ?? parent.offers.at(-1) ?? parent.value;
    }
    const random = new Random(new TrailBits(mix(seed)) as unknown as ConstructorParameters<typeof Random>[0]);
    return this.arbitrary.generate(random, bias || undefined);
  }

  private offer(step: Step<T>, position: number): Value<T> | undefined {
    step.rest ??= this.arbitrary.shrink(step.value.value_, step.value.context);
    while (step.offers.length <= position) {
      const next = step.rest.next();
      if (next.done) break;
      step.offers.push(next.value);
    }
    return step.offers[position];
  }

  follow(trail: string): Value<T> {
    return this.stepAt(trail).value;
  }

  random(source: Source): string {
    return `${source.next() >>> 0}:${source.distribution() === Distribution.Edge ? 2 : 0}`;
  }

  has(value: unknown): value is string {
    return typeof value === "string" && /^\d+:[02](?::\d+)*$/.test(value);
  }

  simplest(): string {
    return "0:0";
  }

  /** A longer trail ranks as simpler, since it has been shrunk further. Nothing else is known about the order. */
  rank(trail: string): Rank {
    const parts = trail.split(":").map(Number);
    return [-parts.length, -parts[0], ...parts];
  }

  override *relatives(trail: string): Iterable<string> {
    const from = this.stepAt(trail);
    for (let position = 0; this.offer(from, position); position++) yield `${trail}:${position}`;
  }

  describe(): string {
    return "the seed of a fast-check value";
  }
}

class Imported<T> extends Wrapper<string, T> {
  constructor(private readonly trails: Trail<T>) {
    super(trails);
  }

  generate(source: Source): T {
    this.trails.takeOver(source);
    const trail = this.trails.generate(source);
    const value = this.trails.follow(trail);
    source.tally.needsHistory ||= value.hasToBeCloned && trail.split(":").length > 2;
    return value.value;
  }

  override stored(span: Span): unknown {
    return new Made("map", [span.choice], () => {
      const { value_, hasToBeCloned } = this.trails.follow(span.choice as string);
      return hasToBeCloned ? stringify(value_) : printResult(value_);
    });
  }

  override fit(value: unknown): Plan {
    return this.trails.fit(inputsOf(value, "map")[0]);
  }
}

/** A fast-check arbitrary as a strategy. It shrinks by fast-check's own steps. */
export function fromFastCheck<T>(arbitrary: Arbitrary<T>): Strategy<T> {
  if (typeof arbitrary?.generate !== "function" || typeof arbitrary.shrink !== "function") {
    refuse("The argument of `fromFastCheck`", "a fast-check arbitrary", arbitrary);
  }
  return new Imported(new Trail(arbitrary));
}
