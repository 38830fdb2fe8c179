/** Ties an async run to the test that started it. No runner has an API for that, so each needs its own code. */
import { nodeModule, realProcess, writeAtOnce } from "../../platform.js";
import { withoutOwnFrames } from "../../values/stack.js";
import { failJestTestWith, jestState } from "./jest-internals.js";
import type { Supervised, Supervisor } from "../../run/steps.js";
import { afterVitestTest, vitestWorker } from "./vitest-internals.js";

interface Globals {
  /** `specify` and `afterEach` are from Mocha's BDD interface, and `suiteTeardown` and `teardown` from its TDD one. */
  specify?: unknown;
  afterEach?: MochaHook;
  suiteTeardown?: unknown;
  teardown?: MochaHook;
}

type MochaHook = (hook: (this: { test: { error(error: Error): void } }) => void) => void;

const globals = globalThis as Globals;

/** Whether the running test is one that is meant to fail. */
export function expectsFailure(): boolean {
  return Boolean(vitestWorker()?.current?.fails ?? jestState()?.currentlyRunningTest?.failing);
}

const pending = new Set<PendingRun>();
let isWatchingExit = false;
let hasMochaHook = false;

/** An async run that has not finished. If its test ends first, the test fails and the run is cancelled. */
export class PendingRun implements Supervisor {
  readonly error = new Error(
    "This property was still running when its test ended.\n" +
      "Await or return the promise of `forAll` or `check`. If the test timed out, give it more time or fewer `cases`.",
  );
  private release: (() => void) | undefined;

  private hasShown = false;

  constructor(private readonly run: Supervised) {
    pending.add(this);
    const isInVitest = afterVitestTest(
      (isBystander) => this.endTest(isBystander),
      () => this.showFailure(),
    );
    if (!(isInVitest || this.joinJest() || joinMocha() || this.joinNodeTest())) watchExit();
  }

  get isCalledOff(): boolean {
    return !pending.has(this);
  }

  close(): void {
    if (pending.delete(this)) this.release?.();
  }

  /** Cancels the run. Returns the error to fail the test with, or `undefined` if the run had already ended. */
  callOff(): Error | undefined {
    if (!pending.delete(this)) return undefined;
    const error = withoutOwnFrames(this.error);
    this.run.abandon();
    const found = this.run.describeFailure();
    if (found === undefined) return error;
    // Mutate the error in place, since Jest already holds a reference to it.
    return Object.assign(error, { message: found, stack: error.stack?.replace(error.message, () => found) });
  }

  private endTest(isBystander: boolean): void {
    if (isBystander) this.showFailure();
    const error = this.callOff();
    if (error && !isBystander) throw error;
  }

  /** Prints the run's failure, if any, at most once. It is used when the test that owns the run is unknown. */
  private showFailure(): void {
    const found = pending.has(this) && !this.hasShown ? this.run.describeFailure() : undefined;
    if (found) console.error(found);
    this.hasShown ||= found !== undefined;
  }

  private joinJest(): boolean {
    if (jestState() === undefined) return false;
    this.release = failJestTestWith(withoutOwnFrames(this.error), () => this.callOff());
    return true;
  }

  private joinNodeTest(): boolean {
    // Check that node:test is already running, since otherwise `after` would start a runner that nobody asked for.
    const loaded = (realProcess() as { moduleLoadList?: string[] } | undefined)?.moduleLoadList;
    if (!loaded?.includes("NativeModule internal/test_runner/harness")) return false;
    const resource = nodeModule("async_hooks")?.executionAsyncId();
    // node:test reports only a test's first error. After a time-out our error would be lost, so print it as well.
    const end = ({ signal }: { signal: AbortSignal }): void => {
      const error = this.callOff();
      if (error && signal.aborted) writeAtOnce(error.message);
      if (error) throw error;
    };
    if (resource) nodeModule("node:test")?.after(end);
    return Boolean(resource);
  }
}

/**
 * Adds one `afterEach` hook that cancels all pending runs. That works because Mocha runs one test at a time and accepts
 * hooks at any moment. Returns false outside Mocha.
 */
function joinMocha(): boolean {
  const addHook = globals.specify ? globals.afterEach : globals.suiteTeardown ? globals.teardown : undefined;
  if (!hasMochaHook) {
    addHook?.(function () {
      const [first] = [...pending].map((run) => run.callOff());
      if (first) this.test.error(first);
    });
  }
  return (hasMochaHook = addHook !== undefined);
}

/** For runs outside any test: if the process exits while one is pending, prints its error and sets the exit code. */
function watchExit(): void {
  if (isWatchingExit) return;
  isWatchingExit = true;
  const process = realProcess();
  process?.on("exit", () => {
    for (const run of pending) {
      writeAtOnce(String(run.callOff()?.stack).replace("its test", "the process"));
      process.exitCode ||= 1;
    }
  });
}
