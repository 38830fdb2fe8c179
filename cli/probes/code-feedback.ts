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

/** The features of one probe: one for each bucket of counts, the distance of its comparison, and its progress. */
const BUCKETS = 8;
const [DISTANCE, PROGRESS] = [BUCKETS, BUCKETS + 1];
const FEATURES_PER_PROBE = BUCKETS + 2;
const [FAVOUR, COPIES_APART] = [3, 2 ** 27];
const EXACT_DISTANCES = 32;
/** The other cases are fresh, and go on looking where the corpus has not been. */
const SHARE = 0.6;
/** How many comparisons each site logs: in a case that is watched closely, at the least, and between them all. */
const OPERANDS = { closely: 48, least: 2, shared: 400 };

const SEES = {
  branches: isOn("feedback: branches"),
  distances: isOn("feedback: comparison distances"),
};

/** 1, 2, 3, 4 to 7, 8 to 15 and so on, as AFL counts. */
function bucketOf(count: number): number {
  return count < 4 ? count - 1 : Math.min(BUCKETS - 1, 32 - Math.clz32(count));
}

/** A distance as a score. It is exact below 32 and logarithmic above, so that the corpus does not keep every step. */
function nearness(distance: number): number {
  return -Math.ceil(
    distance < EXACT_DISTANCES ? 8 * distance : 8 * EXACT_DISTANCES + 4 * Math.log2(distance),
  );
}

/** What a probe counts. One that counts a statement only serves the report of lines. */
const Role = { Test: 0, Branch: 1, Statement: 2 };

interface Hits {
  totals: Float64Array;
  roles: Uint8Array;
}

/**
 * What the probes saw of a case, as features. At a branch the smaller case is better. At a comparison
 * the nearer is, and then the smaller.
 */
export class CodeFeedback implements Guidance {
  readonly prefersNewer = false;
  readonly needsTrees = true;
  /** How many branches have been reached. */
  reached = 0;
  /** How many of them the latest case reached. */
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
    // A file's first count is the limit on its sites' logs.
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
    // Where each call has to give the next token, a test that was met with more values shows a later state.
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
        // Each feature has the same chance that its case is mutated, so a favoured one is noted several times.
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
