/** Connects a run to the test that contains it, in Vitest, Jest, Mocha and node:test. */
import { type PropertyFailure, withoutCauseWhen, withoutRepeatedCause } from "../../report/failure.js";
import type { Supervised, Supervisor } from "../../run/steps.js";
import type { RunningTest } from "../../run/running-test.js";
import type { Extension } from "../extension.js";
import { hasFailedWith, jestState } from "./jest-internals.js";
import { PendingRun } from "./pending-run.js";
import { VitestTest, vitestWorker } from "./vitest-internals.js";

export interface Runners extends Extension {
  runningTest(takesCleanups: boolean): RunningTest | undefined;
  /** Fails the running test if it ends before `run` does. */
  supervise(run: Supervised): Supervisor;
  /** Whether `thrown` is what the runner's `skip()` throws. */
  isSkip(thrown: unknown): boolean;
  /** `failure` in a form whose cause the runner prints only once. */
  present(failure: PropertyFailure): Error;
}

const MOCHA_SKIPS: unknown[] = ["sync skip; aborting execution", "async skip; aborting execution"];

export const runners: Runners = {
  runningTest: (takesCleanups) => VitestTest.running(takesCleanups),
  supervise: (run) => new PendingRun(run),
  isSkip(thrown) {
    try {
      const { code, message } = Object(thrown) as { code?: unknown; message?: unknown };
      return code === "VITEST_PENDING" || MOCHA_SKIPS.includes(message);
    } catch {
      // `thrown` is a proxy or has a getter, and reading it threw.
      return false;
    }
  },
  present(failure) {
    const root = jestState()?.rootDescribeBlock;
    if (root) return withoutCauseWhen(failure, () => hasFailedWith(root, failure));
    return vitestWorker() ? withoutRepeatedCause(failure) : failure;
  },
};
