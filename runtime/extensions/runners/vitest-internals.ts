/** Every use of what Vitest does not document. Where a field is missing, the runner keeps the error or the clean-up to itself. */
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

/** `expect(...).rejects` adds a clean-up of Vitest's own, which warns if nothing awaited it. */
const checksAwaiting = (cleanup: Cleanup): boolean => String(cleanup).includes("was not awaited");

function atEndOf(task: Task, action: () => unknown): void {
  task.context.onTestFinished(action);
  for (const added of task.onFinished?.slice(-1) ?? []) lasting.add(added);
}

/**
 * Runs `onEnd` once the running test has ended. A bystander is a concurrent test that outlasted one that timed out, and
 * `onTimeout` runs as such a one does. Returns false outside Vitest.
 */
export function afterVitestTest(onEnd: (isBystander: boolean) => void, onTimeout: () => void): boolean {
  const task = vitestWorker()?.current;
  if (task === undefined) return false;
  // Among concurrent tests the current one is only the latest to start, so all of them have to end.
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

/** Vitest fails a test that ends late, even if its timer never fired. This takes that failure back. */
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

  /** It takes nothing more: its test has ended, or another run's case was under way beside one of its own. */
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

  /** Among concurrent tests, there is no telling which one is running. */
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

  /** After a time-out, what is on the test belongs to no case. An earlier try's time-out does not count. */
  private get isOffLimits(): boolean {
    return this.isClosed || (this.task.result?.errors?.slice(this.before.errors).some(isTimeout) ?? false);
  }
}
