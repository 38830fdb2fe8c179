import { bulkOf } from "../../choices/span.js";
import type { Feedback, Note, Tried } from "./feedback.js";

const MOST_SHARE = 0.5;
/** Seeds get `MOST_SHARE` of the cases once one has this `bulkOf`. Smaller seeds, such as `[0]`, have few mutants. */
const FULL_BULK = 16;

/** Makes each example and stored failure a feature of its own, so that the corpus keeps and mutates them all. */
export class Seeds implements Feedback {
  readonly prefersNewer = false;
  /** The number of spans and characters in the largest seed. */
  largest = 0;
  isMutated = true;
  private count = 0;

  observe({ root, isSeed }: Tried, note: Note): void {
    if (!isSeed) return;
    this.largest = Math.max(this.largest, bulkOf(root));
    note(this.count++, 0);
  }

  share(): number {
    return this.isMutated ? MOST_SHARE * Math.min(1, this.largest / FULL_BULK) ** 2 : 0;
  }
}
