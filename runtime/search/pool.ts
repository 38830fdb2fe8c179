import { edit } from "../choices/edits.js";
import type { Dice } from "../choices/random.js";
import type { Source } from "../choices/source.js";
import { copyOf, sizeOf, type Span } from "../choices/span.js";
import { Invariants } from "./invariants.js";
import { shapeOf } from "./seen.js";

const CAPACITY = 256;
/** Larger cases take long to edit and to run, and show little more. */
const LARGEST = Number(process.env.X_LARGEST ?? 300);
/** The feature of the case with the best score for `target`. */
const TARGET = "target";

interface Entry {
  feature: unknown;
  score: number;
  root: Span;
  size: number;
}

/** The cases that are worth growing others from: for each feature, the one with the best score. */
export class Pool {
  private readonly entries: Entry[] = [];
  private readonly byFeature = new Map<unknown, Entry>();
  private readonly invariants = new Invariants();

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  get hasTarget(): boolean {
    return this.byFeature.has(TARGET);
  }

  /** Takes an accepted case, whose shape is its feature. */
  accept(root: Span, dice: Dice): void {
    this.invariants.learn(root, dice);
    if (sizeOf(root) <= LARGEST || this.isEmpty) this.offer(root, shapeOf(root.children), 0, dice);
  }

  target(root: Span, score: number, dice: Dice): void {
    this.offer(root, TARGET, score, dice);
  }

  /** An equal score is taken too, so that the search can cross a plateau. */
  private offer(root: Span, feature: unknown, score: number, dice: Dice): void {
    const known = this.byFeature.get(feature);
    if (known && score < known.score) return;
    const entry = Object.assign(known ?? {}, { feature, score, root, size: sizeOf(root) });
    if (known) return;
    this.byFeature.set(feature, entry);
    if (this.entries.push(entry) <= CAPACITY) return;
    const [first, second] = [dice.pick(this.entries), dice.pick(this.entries)];
    const smaller = first.size < second.size ? first : second;
    if (smaller.feature === TARGET) return;
    this.entries.splice(this.entries.indexOf(smaller), 1);
    this.byFeature.delete(smaller.feature);
  }

  /** The larger of a few, since bugs need size and small cases come easily. */
  private choose(dice: Dice): Span {
    const best = this.byFeature.get(TARGET);
    if (best && dice.chance(0.9)) return best.root;
    let chosen = dice.pick(this.entries);
    for (let round = 1; round < Number(process.env.X_ROUNDS ?? 3); round++) {
      const other = dice.pick(this.entries);
      if (other.size > chosen.size) chosen = other;
    }
    return chosen.root;
  }

  /** A kept case with an edit or two, mended to keep the invariants that all accepted cases have had. */
  grow(source: Source): Span {
    const root = copyOf(this.choose(source));
    const donors = [source.pick(this.entries).root];
    do edit(root, source, donors);
    while (source.chance(Number(process.env.X_MORE ?? 0.4)));
    this.invariants.mend(root, source);
    return root;
  }
}
