/** Ties an async run to the test that started it. No runner has an interface for that, so each is asked in its own way. */
import { nodeModule, realProcess, writeAtOnce } from "../platform.js";
import { withoutOwnFrames } from "../values/stack.js";
import type { Supervisor } from "./steps.js";

interface VitestTask {
  type: string;
  concurrent?: boolean;
  fails?: boolean;
  file: VitestTask;
  tasks?: VitestTask[];
  result?: { state: string; errors?: { message?: string }[] };
  context: { onTestFinished(action: () => void): void };
}

interface JestTest {
  concurrent?: boolean;
  failing?: boolean;
  errors: unknown[];
}

/** A test, or a `describe` block. */
interface JestEntry {
  errors?: unknown[];
  children?: JestEntry[];
}

interface JestState {
  currentlyRunningTest?: JestTest | null;
  rootDescribeBlock: JestEntry;
}

interface Globals {
  __vitest_worker__?: {
    current?: VitestTask;
    config?: { testTimeout?: number; name?: string };
    filepath?: string;
  };
  expect?: {
    getState?(): {
      currentConcurrentTestName?(): string | undefined;
      currentTestIdentity?(): JestTest | undefined;
    };
  };
  /** Mocha's two interfaces. */
  specify?: unknown;
  afterEach?: MochaHook;
  suiteTeardown?: unknown;
  teardown?: MochaHook;
}

type MochaHook = (hook: (this: { test: { error(error: Error): void } }) => void) => void;

const globals = globalThis as Globals;

export const vitestWorker = (): Globals["__vitest_worker__"] => globals.__vitest_worker__;

export function jestState(): JestState | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === "JEST_STATE_SYMBOL",
  );
  return key && (Reflect.get(globalThis, key) as JestState);
}

/** Whether a test in `entry` has failed with `error`. */
export function hasFailedWith({ errors = [], children = [] }: JestEntry, error: unknown): boolean {
  return errors.flat().includes(error) || children.some((child) => hasFailedWith(child, error));
}

/** Whether the running test is one that is meant to fail. */
export function expectsFailure(): boolean {
  return Boolean(vitestWorker()?.current?.fails ?? jestState()?.currentlyRunningTest?.failing);
}

/** Vitest fails a test that ends late, even if its timer never fired. This takes that failure back. */
export function forgiveTimeout(): void {
  const task = vitestWorker()?.current;
  if (task?.type !== "test") return;
  task.context.onTestFinished(() => {
    const others = task.result?.errors?.filter(({ message }) => !message?.startsWith("Test timed out"));
    if (others?.length === 0) Object.assign(task.result ?? {}, { state: "pass", errors: undefined });
  });
}

const pending = new Set<PendingRun>();
let isWatchingExit = false;
let hasMochaHook = false;

/** An async run that is not over. If its test ends first, the test fails and the run is called off. */
export class PendingRun implements Supervisor {
  readonly error = new Error(
    "This property was still running when its test ended.\n" +
      "Await or return the promise of `forAll` or `check`. If the test timed out, give it more time or fewer `cases`.",
  );
  private hasTestEnded = (): boolean => false;
  private release = (): void => {};

  /** `onCallOff` runs as soon as the test has ended. */
  constructor(private readonly onCallOff: () => void) {
    pending.add(this);
    if (!(this.joinVitest() || this.joinJest() || joinMocha() || this.joinNodeTest())) watchExit();
  }

  get isCalledOff(): boolean {
    return !pending.has(this) || this.hasTestEnded();
  }

  close(): void {
    pending.delete(this);
    this.release();
  }

  /** Returns the error to fail the test with, if the run was not over. */
  callOff(): Error | undefined {
    if (!pending.delete(this)) return undefined;
    this.onCallOff();
    return withoutOwnFrames(this.error);
  }

  private endTest(): void {
    const error = this.callOff();
    if (error) throw error;
  }

  private joinVitest(): boolean {
    const task = globals.__vitest_worker__?.current;
    if (task === undefined) return false;
    // Among concurrent tests the current one is only the latest to start, so the run may last until all have ended.
    const running = (one: VitestTask): VitestTask[] =>
      one.tasks?.flatMap(running) ?? (one.result?.state === "run" ? [one] : []);
    const owners = task.type === "test" && !task.concurrent ? [task] : running(task.file);
    let left = owners.length;
    for (const { context } of owners) context.onTestFinished(() => void (--left === 0 && this.endTest()));
    return true;
  }

  /** Jest takes no hook once a test has begun, so the test holds the error for as long as the run lasts. */
  private joinJest(): boolean {
    const state = jestState();
    const test = state?.currentlyRunningTest;
    // Newer versions say which test this code belongs to. Older ones give a name only inside a concurrent one.
    const { currentTestIdentity, currentConcurrentTestName } = globals.expect?.getState?.() ?? {};
    const isOurs = currentTestIdentity ? currentTestIdentity() === test : !currentConcurrentTestName?.();
    if (test && !test.concurrent && isOurs) {
      test.errors.push(withoutOwnFrames(this.error));
      // Jest notes how long a test took just as it ends.
      const setDuration = (value: unknown): void => {
        Object.defineProperty(test, "duration", { value, writable: true });
        this.callOff();
      };
      Object.defineProperty(test, "duration", { set: setDuration, get: () => null });
      this.hasTestEnded = () => state.currentlyRunningTest !== test;
      this.release = () => void (test.errors = test.errors.filter((error) => error !== this.error));
    }
    return state !== undefined;
  }

  private joinNodeTest(): boolean {
    // Outside a test, `after` would start a runner that the program never asked for.
    const loaded = (realProcess() as { moduleLoadList?: string[] } | undefined)?.moduleLoadList;
    if (!loaded?.includes("NativeModule internal/test_runner/harness")) return false;
    const resource = nodeModule("async_hooks")?.executionAsyncId();
    if (resource) nodeModule("node:test")?.after(() => this.endTest());
    return Boolean(resource);
  }
}

/** Mocha runs one test at a time, and takes a hook for all of them at any moment. */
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

/** With no test to end, a run can still be cut short by the process. */
function watchExit(): void {
  if (isWatchingExit) return;
  isWatchingExit = true;
  const process = realProcess();
  process?.on("exit", () => {
    for (const { error } of pending) {
      writeAtOnce(String(withoutOwnFrames(error).stack).replace("its test", "the process"));
      process.exitCode ||= 1;
    }
  });
}
