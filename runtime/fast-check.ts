import { Arbitrary, Random, Stream, Value } from "fast-check";
import { Fitting } from "./choices/fitting.js";
import { Leaf, type Rank } from "./choices/leaf.js";
import { Distribution } from "./choices/mixtures.js";
import { mix } from "./choices/random.js";
import { sampleWith } from "./choices/sample.js";
import { Source } from "./choices/source.js";
import type { Plan } from "./choices/span.js";
import { checkStrategy, type BaseStrategy } from "./choices/strategy.js";
import { shrink } from "./shrink/passes.js";
import { Shrinker, type Candidate, type Shrinking } from "./shrink/shrinker.js";
import { rootOf } from "./strategies/basic/product.js";
import type { Strategy } from "./types/strategy.js";
import { refuse } from "./values/arguments.js";

interface Generated<T> extends Candidate {
  value: T;
  /** The shrinking that offered it, if it has offered nothing since. */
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
    // fast-check asks for one biased value in `biasFactor`.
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

  /** fast-check asks for the next offer when one passes, and calls `shrink` on one that fails. */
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
 * The bits that a stored trail stands for, so they must not change with arbitype's own generator. fast-check
 * takes them through `unsafeNext` in its older versions, and through `next` in its newer ones.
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

/** A fast-check value as the way to it: a seed, a bias, and which offer was taken at each step of shrinking. */
class Trail<T> extends Leaf<string> {
  constructor(private readonly arbitrary: Arbitrary<T>) {
    super();
  }

  follow(trail: string): Value<T> {
    const [seed, bias, ...steps] = trail.split(":").map(Number);
    const random = new Random(new TrailBits(mix(seed)) as unknown as ConstructorParameters<typeof Random>[0]);
    const first = this.arbitrary.generate(random, bias || undefined);
    return steps.reduce((value, step) => {
      let taken = value;
      for (taken of this.arbitrary.shrink(value.value_, value.context)) if (step-- === 0) break;
      return taken;
    }, first);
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

  /** Only a longer trail is known to be simpler. */
  rank(trail: string): Rank {
    const parts = trail.split(":").map(Number);
    return [-parts.length, -parts[0], ...parts];
  }

  override *relatives(trail: string): Iterable<string> {
    const { value_, context } = this.follow(trail);
    const offers = this.arbitrary.shrink(value_, context);
    for (let step = 0; !offers.next().done; step++) yield `${trail}:${step}`;
  }

  describe(): string {
    return "the seed of a fast-check value";
  }
}

/** A fast-check arbitrary as a strategy. It shrinks by fast-check's own steps. */
export function fromFastCheck<T>(arbitrary: Arbitrary<T>): Strategy<T> {
  if (typeof arbitrary?.generate !== "function" || typeof arbitrary.shrink !== "function") {
    refuse("The argument of `fromFastCheck`", "a fast-check arbitrary", arbitrary);
  }
  const trails = new Trail(arbitrary);
  return trails.map((trail) => trails.follow(trail).value);
}
