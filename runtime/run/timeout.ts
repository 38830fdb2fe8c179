import { isThenable } from "../values/made.js";
import { nodeModule, now, startTimer, stopTimer } from "../platform.js";

export class CaseTimeout extends Error {
  readonly #work: unknown;

  /** Checks for the private field, since `instanceof` would throw for a revoked proxy. */
  static is(thrown: unknown): thrown is CaseTimeout {
    return typeof thrown === "object" && thrown !== null && #work in thrown;
  }

  /** `work` is the promise that did not settle in time. */
  constructor(limit: number, work?: unknown) {
    super(`The case did not finish within its \`timeout\` of ${limit} ms.`);
    this.name = "TimeoutError";
    this.stack = `${this.name}: ${this.message}`;
    this.#work = work;
  }

  get work(): unknown {
    return this.#work;
  }
}

/** How many milliseconds to wait for the promise of a case that was cut short, as by a time-out. */
const LONGEST_WAIT = 1000;

/** Tracks the promises of abandoned cases that are still pending, since their work could disturb later cases. */
export class Leftovers {
  running = 0;

  /** Waits up to `LONGEST_WAIT` for `work` to settle. It does not wait if earlier work is still pending. */
  waitFor(work: unknown): Promise<void> {
    return new Promise((resolve) => {
      const timer = startTimer(resolve, this.running++ > 0 ? 0 : LONGEST_WAIT);
      const settle = (): void => {
        this.running--;
        resolve(stopTimer(timer));
      };
      Promise.resolve(work).then(settle, settle);
    });
  }
}

let watchdog: ((action: () => unknown, limit: number) => unknown) | undefined;

/** Runs `action` under a time limit. Only `node:vm` can stop a synchronous loop, so a fixed script calls `action`. */
function interruptible(action: () => unknown, limit: number): unknown {
  const vm = nodeModule("vm");
  if (vm === undefined) return action();
  if (watchdog === undefined) {
    const script = new vm.Script("action()");
    const context = vm.createContext({});
    watchdog = (action, limit) =>
      script.runInContext(Object.assign(context, { action }), {
        timeout: Math.ceil(limit),
        displayErrors: false,
      });
  }
  let failure: { thrown: unknown } | undefined;
  let result: unknown;
  try {
    // The timeout cannot be caught inside the script, so the inner `catch` sees only errors from `action`.
    watchdog(() => {
      try {
        result = action();
      } catch (thrown) {
        failure = { thrown };
      }
    }, limit);
  } catch {
    throw new CaseTimeout(limit);
  }
  if (failure) throw failure.thrown;
  return result;
}

/** The result of `action`, which fails with `CaseTimeout` if it or its promise takes over `limit` milliseconds. */
export function withTimeout(action: () => unknown, limit: number): unknown {
  let deadline = Infinity;
  const inTime = (result: unknown): unknown => {
    if (now() > deadline) throw new CaseTimeout(limit);
    return result;
  };
  const result = interruptible(() => {
    // Start the clock here, so that setting up the watchdog does not count against the case.
    deadline = now() + limit;
    return action();
  }, limit);
  if (!isThenable(result)) return inTime(result);
  return new Promise((resolve, reject) => {
    const timer = startTimer(() => reject(new CaseTimeout(limit, result)), deadline - now());
    Promise.resolve(result)
      .then(inTime)
      .then(resolve, reject)
      .finally(() => stopTimer(timer));
  });
}
