import * as hegel from "@hegeldev/hegel";
import { check, fc } from "./fast-check.js";
import type { Domain } from "./domains.js";
import type { Outcome, RunOptions } from "./run.js";

export const LIBRARIES = ["arbitype", "fast-check", "Hegel"] as const;
export type Library = (typeof LIBRARIES)[number];

export type Property<A extends unknown[]> = (...args: A) => boolean;

/** One list of arguments, as the peers generate it and as arbitype derives it from types. */
export interface Inputs<A extends unknown[]> {
  peers: Domain<A>;
  arbitype(holds: Property<A>, options: RunOptions): Outcome;
}

interface Settings {
  seed: number;
  cases: number;
  /** Off when only finding counts. */
  shrink: boolean;
}

type Runner = <A extends unknown[]>(inputs: Inputs<A>, holds: Property<A>, settings: Settings) => Outcome;

/** One run under each library, with its defaults and with nothing stored. */
export const runWith: Record<Library, Runner> = {
  arbitype: (inputs, holds, { seed, cases, shrink }) =>
    inputs.arbitype(holds, { seed, cases, persist: false, ...(!shrink && { maxShrinks: 0 }) }),

  "fast-check"(inputs, holds, { seed, cases, shrink }) {
    const property = fc.property(inputs.peers.fastCheck, (args) => holds(...args));
    const result = check(property, { seed, numRuns: cases, endOnFailure: !shrink });
    return { ok: !result.failed, counterexample: result.counterexample?.[0] };
  },

  Hegel(inputs, holds, { seed, cases, shrink }) {
    // Hegel replays its smallest failure last.
    let counterexample: unknown[] | undefined;
    const body = (testCase: hegel.TestCase): void => {
      const args = testCase.drawSilent(inputs.peers.hegel);
      try {
        if (!holds(...args)) throw new Error("The property is false");
      } catch (error) {
        counterexample = args;
        throw error;
      }
    };
    try {
      hegel.test(body, {
        seed,
        testCases: cases,
        database: hegel.Database.disabled,
        verbosity: hegel.Verbosity.Quiet,
        printBlob: false,
        suppressHealthCheck: Object.values(hegel.HealthCheck),
        phases: Object.values(hegel.Phase).filter((phase) => shrink || phase !== hegel.Phase.Shrink),
      });
    } catch (error) {
      if (!counterexample || error instanceof hegel.RunError) throw error;
    }
    return { ok: !counterexample, counterexample };
  },
};
