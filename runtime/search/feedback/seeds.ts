import { bulkOf } from "../../choices/span.js";
import type { Feedback, Note, Tried } from "./feedback.js";

const MOST_SHARE = 0.5;
/** Seeds get `MOST_SHARE` once the largest has this many spans and characters. A tiny `[0]` has few mutants. */
const FULL_BULK = 16;

/** Each example and each stored failure is a feature of its own, so that all are kept and take turns. */
export class Seeds implements Feedback {
  readonly prefersNewer = false;
  /** The bulk of the largest seed. */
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
