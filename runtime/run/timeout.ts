import { isThenable } from "../values/made.js";
import { nodeModule, now, startTimer, stopTimer } from "../platform.js";

export class CaseTimeout extends Error {
  readonly #work: unknown;

  /** `instanceof` would throw for a revoked proxy. */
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

/** In milliseconds. */
const LONGEST_WAIT = 1000;

/** The work of a run's cases that were given up while it went on. It would spoil the cases after them. */
export class Leftovers {
  running = 0;

  /** Waits for `work` a while, unless such a wait has been in vain. */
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

/** Only `node:vm` can stop a loop that never yields. The script is fixed, and just calls the action. */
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
    // An interruption cannot be caught from inside, so whatever is caught there is the action's own.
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
    // Setting up the watchdog is no part of the case's time.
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
