/** Counts, for each branch, the cases of one run that took it. */
import { isThenable } from "../../runtime/commands.js";
import type { Coverage, Reach } from "../workers/protocol.js";
import type { ProbedFile, Probes } from "./probes.js";

/**
 * The `CaseCounter`s that have a case running. The whole process shares the probes, so concurrent cases are credited
 * with each other's branches.
 */
const running = new Set<CaseCounter>();

export class CaseCounter {
  private cases = 0;
  private isMixed = false;
  private readonly hits = new Map<ProbedFile, number[]>();

  constructor(private readonly probes: Probes) {
    for (const { order } of probes.files.values()) for (const probe in order) delete order[probe];
  }

  /**
   * Calls the property's body and counts the branches that it took. A case that throws, as a rejected case does, is not
   * counted.
   */
  around(call: () => unknown): unknown {
    for (const counter of running.add(this)) counter.isMixed ||= running.size > 1;
    this.probes.entered = 0;
    for (const { counts } of this.probes.files.values()) counts.fill(0);
    const drop = (): void => void running.delete(this);
    try {
      const result = call();
      if (isThenable(result))
        return Promise.resolve(result)
          .then((value) => (this.count(), value))
          .finally(drop);
      this.count();
      drop();
      return result;
    } catch (thrown) {
      drop();
      throw thrown;
    }
  }

  private count(): void {
    this.cases++;
    for (const file of this.probes.files.values()) {
      const { branches, counts } = file;
      if (!branches.some(([, probe]) => counts[probe] > 0)) continue;
      const hits = this.hits.get(file) ?? branches.map(() => 0);
      branches.forEach(([, probe], at) => (hits[at] += Math.sign(counts[probe])));
      this.hits.set(file, hits);
    }
    // `order` records how early in a case each function is entered. Set a high count, so that a function that runs
    // between cases, such as an argument's constructor, is not recorded as early.
    this.probes.entered = 2 ** 30;
  }

  get reach(): Reach {
    const coverage: Coverage = {};
    for (const [name, file] of this.probes.files) {
      const hits = this.hits.get(file);
      if (hits) coverage[name] = { branches: file.branches, hits, order: file.order };
    }
    return { cases: this.cases, coverage, isMixed: this.isMixed };
  }
}
