import type { Coverage } from "./protocol.js";
import { bucket } from "../search/patterns.js";
import { type Comparison, ProbedFile, Probes } from "./probes.js";

/** Reads what the probes saw of a case as goals for the pool. */

/** The goals of one probe: a bucket of counts each, and then the distance of its comparison. */
const BUCKETS = 8;
const GOALS_PER_PROBE = BUCKETS + 1;
/** Operands that are no numbers or texts, or not both the same, are further apart than any that are. */
const FAR = 2 ** 80;
const NEAR = 32;

/** 1, 2, 3, 4 to 7, 8 to 15 and so on, as AFL counts. */
function bucketOf(count: number): number {
  return count < 4 ? count - 1 : Math.min(BUCKETS - 1, 32 - Math.clz32(count));
}

function textDistance(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return a === b ? 0 : 2 ** Math.min(40, b.length - same) + Math.min(1, (a.length - same) / 8);
}

/** Zero where the test was met. */
export function distanceOf({ kind, seen, wanted }: Comparison): number {
  if (kind === "part") return (seen as string).includes(wanted as string) ? 0 : FAR;
  if (seen === undefined || (typeof seen === "string") !== (typeof wanted === "string")) return FAR;
  if (typeof seen === "string")
    return Math.min(textDistance(seen, wanted as string), textDistance(wanted as string, seen));
  const distance = seen == wanted ? 0 : Math.abs(Number(seen) - Number(wanted)) || 1;
  return Number.isNaN(Number(seen) - Number(wanted)) && seen != wanted ? FAR : Math.min(FAR / 2, distance);
}

/** Each step counts at first, as in a sequence of calls. Further out it takes a fifth of the way. */
function nearness(distance: number): number {
  return -Math.ceil(distance < NEAR ? 8 * distance : 8 * NEAR + 4 * Math.log2(distance));
}

export function distanceGoal(site: number): number {
  return site * GOALS_PER_PROBE + BUCKETS;
}

export class Feedback {
  /** How many branches have been reached. */
  reached = 0;
  private readonly hits = new Map<ProbedFile, { totals: Float64Array; isBranch: Set<number> }>();

  constructor(private readonly probes: Probes) {}

  /** Forgets what has run so far, and has the next case show up to `operands` pairs from each test. */
  reset(operands: number): void {
    this.probes.comparisons = [];
    for (const { counts } of this.probes.files.values()) counts.fill(0)[0] = operands;
  }

  get comparisons(): readonly Comparison[] {
    return this.probes.comparisons;
  }

  /** Calls `score` with each goal that the latest case met. At a branch or a state the smaller case wins, and at a comparison the nearer and then the smaller. */
  read(size: number, states: readonly number[], score: (goal: number, score: number) => void): void {
    const smallness = -bucket(size);
    for (const file of this.probes.files.values()) {
      const { counts, offset } = file;
      const { totals, isBranch } = this.hitsIn(file);
      for (let probe = 1; probe < counts.length; probe++) {
        if (counts[probe] === 0) continue;
        if (totals[probe] === 0 && isBranch.has(probe)) this.reached++;
        totals[probe] += counts[probe];
        score((offset + probe) * GOALS_PER_PROBE + bucketOf(counts[probe]), smallness);
      }
    }
    for (const state of states) score(state, smallness);
    for (const comparison of this.comparisons)
      score(distanceGoal(comparison.site), nearness(distanceOf(comparison)) + smallness / 100);
  }

  private hitsIn(file: ProbedFile): { totals: Float64Array; isBranch: Set<number> } {
    let hits = this.hits.get(file);
    if (hits === undefined) {
      const isBranch = new Set(file.branches.map(([, probe]) => probe));
      this.hits.set(file, (hits = { totals: new Float64Array(file.counts.length), isBranch }));
    }
    return hits;
  }

  coverage(): Coverage {
    return Object.fromEntries(
      [...this.probes.files].map(([name, file]) => {
        const { totals } = this.hitsIn(file);
        return [name, { branches: file.branches, hits: file.branches.map(([, probe]) => totals[probe]) }];
      }),
    );
  }
}
