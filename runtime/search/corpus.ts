import type { Span } from "../choices/span.js";
import type { Rng } from "../propose/random.js";
import type { Feedback, Tried } from "./feedback/feedback.js";

/** How many features `pick` samples. It returns the case of the least used one. */
const TOURNAMENT = 24;

/** The best case so far at one feature. */
interface Best {
  root: Span;
  score: number;
  /** How many later cases have tied `score`, plus how often `pick` chose this feature. A higher score resets it. */
  uses: number;
}

/** The features that one feedback has reported. */
interface Known {
  readonly byFeature: Map<number, Best>;
  readonly all: Best[];
}

/** The cases that are worth mutating: the best one for each feature. A case that is best at none is dropped. */
export class Corpus {
  private readonly known = new Map<Feedback, Known>();

  private knownTo(feedback: Feedback): Known {
    let known = this.known.get(feedback);
    if (known === undefined) this.known.set(feedback, (known = { byFeature: new Map(), all: [] }));
    return known;
  }

  get isEmpty(): boolean {
    return this.known.size === 0;
  }

  /** Whether some case has a feature of `feedback`. */
  has(feedback: Feedback): boolean {
    return this.known.has(feedback);
  }

  /** Every case in the corpus. */
  get roots(): Set<Span> {
    return new Set([...this.known.values()].flatMap(({ all }) => all.map(({ root }) => root)));
  }

  /** Keeps `tried` for each feature of `feedback` at which it is the best. Returns whether it was kept for any. */
  offer(tried: Tried, feedback: Feedback): boolean {
    const { root } = tried;
    let isKept = false;
    feedback.observe(tried, (feature, score) => {
      const known = this.knownTo(feedback);
      let best = known.byFeature.get(feature);
      if (best === undefined) {
        known.byFeature.set(feature, (best = { root, score, uses: 0 }));
        known.all.push(best);
      } else if (score > best.score) {
        Object.assign(best, { root, score, uses: 0 });
      } else {
        if (score < best.score) return;
        best.uses++;
        if (feedback.prefersNewer) best.root = root;
        isKept ||= feedback.prefersNewer;
        return;
      }
      isKept = true;
    });
    return isKept;
  }

  /** Picks a case to mutate, favouring the features with the fewest `uses`. */
  pick(feedback: Feedback, rng: Rng): Span {
    const { all } = this.knownTo(feedback);
    let winner = rng.pick(all);
    for (let round = 1; round < TOURNAMENT; round++) {
      const other = rng.pick(all);
      if (other.uses < winner.uses) winner = other;
    }
    winner.uses++;
    return winner.root;
  }

  /** Picks the case of a random feature of `feedback`, without counting a use. */
  any(feedback: Feedback, rng: Rng): Span {
    return rng.pick(this.knownTo(feedback).all).root;
  }
}
