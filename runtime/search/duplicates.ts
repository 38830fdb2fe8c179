import type { Source } from "../choices/source.js";
import type { Tally } from "../choices/tally.js";
import { isOn } from "../propose/weights.js";
import { Seen } from "./seen.js";

/** The most duplicates to skip in a row. It is higher with preconditions, where most fresh cases are duplicates. */
const TRIES = { ordinary: 10, withPreconditions: 40 };
const SKIPS = isOn("schedule: skip duplicates");

/** Remembers the cases that a run has tried, so that it can skip duplicates. */
export class Duplicates {
  /** Whether duplicates among fresh cases are skipped. */
  skipsFresh = true;
  /** How many fresh duplicates of passing cases have been skipped. */
  skipped = 0;
  private readonly passing = new Seen();
  private readonly rejected = new Seen();
  private unrepeatable = 0;
  private inARow = 0;
  private areEdgesSpent = false;

  /** How many different cases have passed. */
  get distinct(): number {
    return this.passing.count + this.unrepeatable;
  }

  hasPassed({ tally }: Source): boolean {
    return !tally.isUnrepeatable && this.passing.has(tally.hash);
  }

  shouldSkip({ tally, tookEdge }: Source, isFresh: boolean, hasPreconditions: boolean): boolean {
    const isOutOfTries = this.inARow >= (hasPreconditions ? TRIES.withPreconditions : TRIES.ordinary);
    // Edges are few. Once `TRIES` cases in a row are duplicates, stop skipping duplicates that contain an edge.
    if (tookEdge && !hasPreconditions && (this.areEdgesSpent ||= isOutOfTries)) return false;
    if (isFresh && (!this.skipsFresh || tally.followedWeights)) return false;
    if (tally.isUnrepeatable || isOutOfTries || !SKIPS) return false;
    const hasPassed = this.passing.has(tally.hash);
    if (hasPassed && isFresh) this.skipped++;
    return hasPassed || this.rejected.has(tally.hash);
  }

  /** Records the result of a case. Returns whether the case is new. */
  add({ hash, isUnrepeatable }: Tally, result: "passed" | "rejected" | "duplicate"): boolean {
    this.inARow = result === "duplicate" ? this.inARow + 1 : 0;
    if (result === "duplicate") return false;
    if (isUnrepeatable) this.unrepeatable += Number(result === "passed");
    return isUnrepeatable || (result === "passed" ? this.passing : this.rejected).add(hash);
  }
}
