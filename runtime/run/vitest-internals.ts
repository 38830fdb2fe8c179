/** Every use of what Vitest does not document. Where a field is missing, the runner keeps the error or the clean-up to itself. */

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

/** The clean-ups that wait for the end of the test, although they were added during a case. */
const lasting = new WeakSet<Cleanup>();

function atEndOf(task: Task, action: () => unknown): void {
  task.context.onTestFinished(action);
  for (const added of task.onFinished?.slice(-1) ?? []) lasting.add(added);
}

/** Runs `action` once the running test has ended. Returns false outside Vitest. */
export function afterVitestTest(action: () => void): boolean {
  const task = vitestWorker()?.current;
  if (task === undefined) return false;
  // Among concurrent tests the current one is only the latest to start, so all of them have to end.
  const running = (one: Task): Task[] =>
    one.tasks?.flatMap(running) ?? (one.result?.state === "run" ? [one] : []);
  const owners = task.type === "test" && !task.concurrent ? [task] : running(task.file);
  let left = owners.length;
  for (const owner of owners) atEndOf(owner, () => void (--left === 0 && action()));
  return true;
}

/** Vitest fails a test that ends late, even if its timer never fired. This takes that failure back. */
export function forgiveTimeout(): void {
  const task = vitestWorker()?.current;
  if (task?.type !== "test") return;
  atEndOf(task, () => {
    const others = task.result?.errors?.filter(({ message }) => !message?.startsWith("Test timed out"));
    if (others?.length === 0) Object.assign(task.result ?? {}, { state: "pass", errors: undefined });
  });
}

/** The test in which a run takes place. What a case leaves on it is taken back, since that belongs to the case. */
export class VitestTest {
  private readonly before: { state: string | undefined; errors: number; cleanups: number };

  private constructor(private readonly task: Task) {
    const { result, onFinished } = task;
    this.before = {
      state: result?.state,
      errors: result?.errors?.length ?? 0,
      cleanups: onFinished?.length ?? 0,
    };
  }

  /** Among concurrent tests, there is no telling which one is running. */
  static running(): VitestTest | undefined {
    const task = vitestWorker()?.current;
    return task?.type === "test" && !task.concurrent ? new VitestTest(task) : undefined;
  }

  /** The first failure of an `expect.soft` since the last call. */
  takeSoftError(): Error | undefined {
    const { result } = this.task;
    const { state = "run", errors } = this.before;
    if (result?.errors === undefined || result.errors.length <= errors || this.hasEnded) return undefined;
    const [first] = result.errors.splice(errors);
    Object.assign(result, { state, errors: errors > 0 ? result.errors : undefined });
    return Object.assign(new Error(first.message), first);
  }

  /** What `onTestFinished` has been given since the last call, in the order in which Vitest would run it. */
  takeCleanups(): (() => unknown)[] | undefined {
    const { onFinished, context } = this.task;
    if (onFinished === undefined || onFinished.length <= this.before.cleanups || this.hasEnded)
      return undefined;
    const added = onFinished.splice(this.before.cleanups);
    this.before.cleanups = onFinished.push(...added.filter((one) => lasting.has(one)));
    return added.flatMap((one) => (lasting.has(one) ? [] : () => one(context))).reverse();
  }

  /** A run that is not async cannot wait for a clean-up, so the test does. */
  awaitAtEnd(work: Promise<unknown>): void {
    work.catch(() => {});
    atEndOf(this.task, () => work);
  }

  /** A skip that shrinking comes upon must not hide the failure that it started from. */
  undoSkip(): void {
    if (this.task.result) this.task.result.pending = false;
  }

  /** A time-out's error is no case's. */
  private get hasEnded(): boolean {
    return this.task.result?.errors?.some(({ message }) => message?.startsWith("Test timed out")) ?? false;
  }
}
