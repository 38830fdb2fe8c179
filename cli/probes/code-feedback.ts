import {
  type Aim,
  bucket,
  bulkOf,
  type Guidance,
  isOn,
  type Note,
  type Tried,
} from "../../runtime/commands.js";
import { Comparisons, distanceOf, type Comparison, type Operand } from "./comparisons.js";
import type { ProbedFile, Probes } from "./probes.js";
import type { Coverage, FileCoverage } from "../workers/protocol.js";
import { aimAt } from "./operands.js";

/**
 * Each probe has a feature for each bucket of hit counts (see `bucketOf`), one for how close its operands were
 * (`DISTANCE`), and one for how many distinct values they were equal at (`PROGRESS`).
 */
const BUCKETS = 8;
const [DISTANCE, PROGRESS] = [BUCKETS, BUCKETS + 1];
const FEATURES_PER_PROBE = BUCKETS + 2;
const [FAVOUR, COPIES_APART] = [3, 2 ** 27];
const EXACT_DISTANCES = 32;
/** The share of cases that are mutants. The others are fresh, and explore inputs that are unlike the corpus. */
const SHARE = 0.6;
/**
 * How many comparisons each probe may log in one case. `closely` applies when a parent is run again just to log its
 * comparisons for the mutators. In any other case, the probes divide a budget of `shared` between them, and each gets
 * at least `least`.
 */
const OPERANDS = { closely: 48, least: 2, shared: 400 };

const SEES = {
  branches: isOn("feedback: branches"),
  distances: isOn("feedback: comparison distances"),
};

/** Returns the bucket of a hit count. As in AFL, the buckets are 1, 2, 3, 4 to 7, 8 to 15 and so on. */
function bucketOf(count: number): number {
  return count < 4 ? count - 1 : Math.min(BUCKETS - 1, 32 - Math.clz32(count));
}

/**
 * Converts a distance to a score. It is linear below 32 and logarithmic above, so that the corpus does not keep a new
 * case for every small improvement.
 */
function nearness(distance: number): number {
  return -Math.ceil(
    distance < EXACT_DISTANCES ? 8 * distance : 8 * EXACT_DISTANCES + 4 * Math.log2(distance),
  );
}

/** The kinds of probe. A `Statement` probe is only used for line coverage, and does not guide the search. */
const Role = { Test: 0, Branch: 1, Statement: 2 };

interface Hits {
  totals: Float64Array;
  roles: Uint8Array;
}

/**
 * Turns the probes' data for a case into features. For a branch, the smaller case scores higher. For a comparison, the
 * case with closer operands scores higher, and the smaller case wins a tie.
 */
export class CodeFeedback implements Guidance {
  readonly prefersNewer = false;
  readonly needsTrees = true;
  /** How many branches have been reached. */
  reached = 0;
  /** How many branches the latest case reached. */
  latest = 0;
  private readonly hits = new Map<ProbedFile, Hits>();
  private readonly metSites = new Set<number>();

  constructor(private readonly probes: Probes) {}

  share(): number {
    return SHARE;
  }

  get comparisons(): readonly Comparison[] {
    return this.probes.comparisons;
  }

  study(): Aim {
    return aimAt(
      new Comparisons(this.comparisons, (site) => this.metSites.has(site)),
      () => this.comparisons,
    );
  }

  reset(closely: boolean): void {
    const usual = Math.max(OPERANDS.least, Math.floor(OPERANDS.shared / Math.max(4, this.reached / 2)));
    this.probes.comparisons = [];
    this.probes.entered = 0;
    // `counts[0]` is not a counter. It holds the number of comparisons that each probe in the file may log.
    for (const { counts } of this.probes.files.values())
      counts.fill(0)[0] = closely ? OPERANDS.closely : usual;
  }

  observe({ root }: Tried, note: Note): void {
    const smallness = -bucket(bulkOf(root));
    this.countBranches((feature) => SEES.branches && note(feature, smallness));
    const equal = new Map<number, Set<Operand>>();
    for (const comparison of this.comparisons) {
      const { site, kind, wanted } = comparison;
      const distance = distanceOf(comparison);
      if (distance === 0) this.metSites.add(site);
      if (distance === 0 && kind === "whole" && !equal.get(site)?.add(wanted))
        equal.set(site, new Set([wanted]));
      if (SEES.distances) note(site * FEATURES_PER_PROBE + DISTANCE, nearness(distance) + smallness / 100);
    }
    // Reward a comparison whose operands were equal at several distinct values. If each call must supply the next token
    // of a sequence, as in `token === expected`, more values mean that the case got further.
    for (const [site, { size }] of equal)
      if (size > 1) note(site * FEATURES_PER_PROBE + PROGRESS, size + smallness / 100);
  }

  /** Adds the latest case's branches to the totals, and calls `visit` with the feature of each. */
  countBranches(visit?: (feature: number) => void): void {
    for (const file of this.probes.files.values()) {
      const { counts, offset } = file;
      const { totals, roles } = this.hitsIn(file);
      for (let probe = 1; probe < counts.length; probe++) {
        if (counts[probe] === 0) continue;
        if (roles[probe] === Role.Branch) this.latest++;
        if (roles[probe] === Role.Branch && totals[probe] === 0) this.reached++;
        totals[probe] += counts[probe];
        if (roles[probe] === Role.Statement || visit === undefined) continue;
        const feature = (offset + probe) * FEATURES_PER_PROBE + bucketOf(counts[probe]);
        // The search spreads its mutations evenly over features. Under `arbitype compare`, changed code should get a
        // larger share, so report each of its features several times under different numbers.
        for (let copy = file.isFavoured[probe] * FAVOUR; copy >= 0; copy--)
          visit(feature + copy * COPIES_APART);
      }
    }
  }

  private hitsIn(file: ProbedFile): Hits {
    let hits = this.hits.get(file);
    if (hits === undefined) {
      const roles = new Uint8Array(file.counts.length);
      for (const [kind, probe] of file.branches)
        roles[probe] = kind === "statement" ? Role.Statement : Role.Branch;
      this.hits.set(file, (hits = { totals: new Float64Array(roles.length), roles }));
    }
    return hits;
  }

  coverage(): Coverage {
    const entries = [...this.probes.files].map(([name, file]): [string, FileCoverage] => {
      const { branches, order } = file;
      const { totals } = this.hitsIn(file);
      return [name, { branches, hits: branches.map(([, probe]) => totals[probe]), order }];
    });
    return Object.fromEntries(
      entries.filter(([name, { hits }]) => hits.some(Boolean) || this.probes.files.get(name)?.focus.length),
    );
  }
}
