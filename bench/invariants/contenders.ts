import * as hegel from "@hegeldev/hegel";
import { check, fc } from "../fast-check.js";
import type { Domain } from "../domains.js";
import type { Library, Property } from "../libraries.js";
import { type Random, seeded } from "./random.js";
import type { Run } from "./run.js";

export const WRITTEN = "written generator";
export type Contender = Library | typeof WRITTEN;

/** Code with faults that can be switched on, and a property of it that has a precondition. */
export interface Workload<A extends unknown[] = unknown[]> {
  name: string;
  /** `fault.name` picks one of `FAULTS`, or none when it is empty. */
  code: { fault: { name: string }; FAULTS: readonly string[] };
  isValid(...args: A): boolean;
  holds(...args: A): boolean;
  /** The same precondition and property, in a file of their own, so that arbitype sees no generator's literals. */
  arbitype: Run;
  /** The same again, on types that wrappers narrow. The types must still admit every valid value. */
  narrowed?: Run;
  /** The bare types, as the peers generate them. */
  peers: Domain<A>;
  /** Makes valid arguments only, and calls no code that has a fault. */
  written(random: Random): A;
}

/** Checks that the parts take the same arguments, then forgets which, so that workloads fit in one list. */
export const workload = <A extends unknown[]>(parts: Workload<A>): Workload => parts as Workload;

/** A property fails by returning false or by throwing. */
export function fails(holds: Property<unknown[]>, args: readonly unknown[]): boolean {
  try {
    return !holds(...args);
  } catch {
    return true;
  }
}

type Search = (
  workload: Workload,
  settings: { seed: number; cases: number },
) => readonly unknown[] | undefined;

/**
 * The first counterexample of one run, not shrunk. Each library keeps its default limit on rejections, and a
 * run that gives up has no counterexample.
 */
export const searchWith: Record<Contender, Search> = {
  arbitype: ({ arbitype }, settings) =>
    arbitype({ ...settings, persist: false, maxShrinks: 0 }).counterexample,

  "fast-check"({ peers, isValid, holds }, { seed, cases }) {
    const property = fc.property(peers.fastCheck, (args) => {
      fc.pre(isValid(...args));
      return holds(...args);
    });
    return check(property, { seed, numRuns: cases, endOnFailure: true }).counterexample?.[0];
  },

  Hegel({ peers, isValid, holds }, { seed, cases }) {
    let counterexample: unknown[] | undefined;
    const body = (testCase: hegel.TestCase): void => {
      const args = testCase.drawSilent(peers.hegel);
      testCase.assume(isValid(...args));
      if (!fails(holds, args)) return;
      counterexample ??= args;
      throw new Error("The property is false");
    };
    try {
      hegel.test(body, {
        seed,
        testCases: cases,
        database: hegel.Database.disabled,
        verbosity: hegel.Verbosity.Quiet,
        printBlob: false,
        // The check on filtering stays on, since it is part of Hegel's default limit on rejections.
        suppressHealthCheck: Object.values(hegel.HealthCheck).filter(
          (check) => check !== hegel.HealthCheck.FilterTooMuch,
        ),
        phases: Object.values(hegel.Phase).filter((phase) => phase !== hegel.Phase.Shrink),
      });
    } catch (error) {
      const gaveUp =
        error instanceof hegel.FailedHealthCheckError || error instanceof hegel.UnsatisfiableError;
      if (!counterexample && !gaveUp) throw error;
    }
    return counterexample;
  },

  [WRITTEN]({ written, holds }, { seed, cases }) {
    const random = seeded(seed);
    for (let i = 0; i < cases; i++) {
      const args = written(random);
      if (fails(holds, args)) return args;
    }
    return undefined;
  },
};
