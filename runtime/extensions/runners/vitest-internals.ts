/**
 * Every use of Vitest's undocumented internals. If a Vitest version lacks one of these fields, `expect.soft` failures
 * and `onTestFinished` clean-ups stay with the test, and are not moved to the case that caused them.
 */
import type { RunningTest } from "../../run/running-test.js";

interface Task {
  type: string;
  concurrent?: boolean;
  fails?: boolean;
  file: Task;
  tasks?: Task[];
  result?: { state: string; pending?: boolean; errors?: { message?: string }[] };
  onFinished?: Cleanup[];
  context: { onTestFinished(action: () => void): void };
}

type Cleanup = (context: unknown) => unknown;

interface Worker {
  current?: Task;
  config?: { testTimeout?: number; name?: string };
  filepath?: string;
}

export const vitestWorker = (): Worker | undefined =>
  (globalThis as { __vitest_worker__?: Worker }).__vitest_worker__;

const isTimeout = ({ message }: { message?: string }): boolean =>
  message?.startsWith("Test timed out") ?? false;

/** For each test, the runs that are in the middle of an async case. */
const busy = new WeakMap<Task, Set<VitestTest>>();

/** The clean-ups that wait for the end of the test, although they were added during a case. */
const lasting = new WeakSet<Cleanup>();

/** Whether `cleanup` is the one that Vitest adds for `expect(...).rejects`, to warn if nothing awaited it. */
const checksAwaiting = (cleanup: Cleanup): boolean => String(cleanup).includes("was not awaited");

function atEndOf(task: Task, action: () => unknown): void {
  task.context.onTestFinished(action);
  for (const added of task.onFinished?.slice(-1) ?? []) lasting.add(added);
}

/**
 * Calls `onEnd` once the running test has ended, or among concurrent tests, once all of them have. Its `isBystander` is
 * true if the last test to end did not time out but another test did. Calls `onTimeout` when a test times out while
 * others are still running. Returns false outside Vitest.
 */
export function afterVitestTest(onEnd: (isBystander: boolean) => void, onTimeout: () => void): boolean {
  const task = vitestWorker()?.current;
  if (task === undefined) return false;
  // Among concurrent tests, `current` is only the latest to start, so wait for all the running tests.
  const running = (one: Task): Task[] =>
    one.tasks?.flatMap(running) ?? (one.result?.state === "run" ? [one] : []);
  const owners = task.type === "test" && !task.concurrent ? [task] : running(task.file);
  let left = owners.length;
  const hasTimedOut = ({ result }: Task): boolean =>
    result?.state === "fail" && (result.errors?.some(isTimeout) ?? false);
  for (const owner of owners)
    atEndOf(owner, () => {
      if (--left === 0) onEnd(!hasTimedOut(owner) && owners.some(hasTimedOut));
      else if (hasTimedOut(owner)) onTimeout();
    });
  return true;
}

/**
 * Makes the running test pass if its only error is a time-out. Vitest fails a test that overruns its time limit, even
 * if the timer never fired.
 */
export function forgiveTimeout(): void {
  const task = vitestWorker()?.current;
  if (task?.type !== "test") return;
  atEndOf(task, () => {
    const others = task.result?.errors?.filter((error) => !isTimeout(error));
    if (others?.length === 0) Object.assign(task.result ?? {}, { state: "pass", errors: undefined });
  });
}

export class VitestTest implements RunningTest {
  private readonly before: { state: string | undefined; errors: number; cleanups: number };

  /**
   * True once this run must stop moving the test's `expect.soft` failures and clean-ups to its own cases. That happens
   * when the test ends, or when two runs in the test each have a case in progress.
   */
  private isClosed = false;
  private firstTaken: object | undefined;

  hasCleanedUp = false;

  private constructor(
    private readonly task: Task,
    private readonly takesCleanups: boolean,
  ) {
    const { result, onFinished } = task;
    this.before = {
      state: result?.state,
      errors: result?.errors?.length ?? 0,
      cleanups: onFinished?.length ?? 0,
    };
  }

  /** The running test. It is `undefined` among concurrent tests, where Vitest does not say which one is running. */
  static running(takesCleanups: boolean): VitestTest | undefined {
    const task = vitestWorker()?.current;
    return task?.type === "test" && !task.concurrent ? new VitestTest(task, takesCleanups) : undefined;
  }

  async during(asyncCase: Promise<void>): Promise<void> {
    const runs = busy.get(this.task) ?? new Set();
    busy.set(this.task, runs.add(this));
    if (runs.size > 1) for (const run of runs) run.isClosed = true;
    await asyncCase;
    runs.delete(this);
  }

  close(): void {
    this.giveBackError();
    this.isClosed = true;
  }

  giveBackError(): void {
    const { result } = this.task;
    if (result && this.firstTaken)
      Object.assign(result, { state: "fail", errors: [...(result.errors ?? []), this.firstTaken] });
    this.firstTaken = undefined;
  }

  takeSoftError(): Error | undefined {
    const { result } = this.task;
    const { state = "run", errors } = this.before;
    if (result?.errors === undefined || result.errors.length <= errors || this.isOffLimits) return undefined;
    const [first] = result.errors.splice(errors);
    this.firstTaken ??= first;
    Object.assign(result, { state, errors: errors > 0 ? result.errors : undefined });
    return Object.assign(new Error(first.message), first);
  }

  takeCleanups(): (() => unknown)[] | undefined {
    const { onFinished, context } = this.task;
    if (!this.takesCleanups || onFinished === undefined || onFinished.length <= this.before.cleanups)
      return undefined;
    if (this.isOffLimits) return undefined;
    const added = onFinished.splice(this.before.cleanups);
    this.before.cleanups = onFinished.push(...added.filter((one) => lasting.has(one)));
    this.hasCleanedUp ||= added.some((one) => !lasting.has(one) && !checksAwaiting(one));
    return added.flatMap((one) => (lasting.has(one) ? [] : () => one(context))).reverse();
  }

  awaitAtEnd(work: Promise<unknown>): void {
    work.catch(() => {});
    atEndOf(this.task, () => work);
  }

  undoSkip(): void {
    if (this.task.result) this.task.result.pending = false;
  }

  /**
   * Whether to leave errors and clean-ups with the test, and not move them to a case. Once the test has timed out, they
   * belong to no case. A time-out from an earlier attempt of a retried test does not count.
   */
  private get isOffLimits(): boolean {
    return this.isClosed || (this.task.result?.errors?.slice(this.before.errors).some(isTimeout) ?? false);
  }
}
