/** Node's timer API on a fake clock. The clock's own timers differ from Node's in their delays, handles and errors. */
import { nodeModule } from "../../platform.js";
import { immediates, VIRTUAL_TIMER } from "./activity.js";
import { type FakeClock, LONGEST_DELAY } from "./fake-clock.js";

type Callback = (...args: unknown[]) => void;
type Waiting = { signal?: AbortSignal } | undefined;
/** A member of a global or a module, and the value to replace it with. */
export type Replacement = [owner: object, name: string, value: unknown];

const PROMISIFIED = Symbol.for("nodejs.util.promisify.custom");
/** Above the ids of Node's own timers, so that `clearTimeout` can tell them apart. */
let nextId = 1e12;

class Timeout {
  /** Maps ids to timers, for `clearTimeout(id)`. A timer is added only when it is converted to its numeric id. */
  static readonly byId = new Map<string, Timeout>();
  readonly #clock: FakeClock;
  readonly #delay: number;
  readonly #fire: (() => void) & { period?: number };
  readonly #id = nextId++;
  #armed: unknown;
  #isCleared = false;
  #hasRef = true;

  constructor(clock: FakeClock, callback: Callback, delay: unknown, args: unknown[], repeats: boolean) {
    const context = new (nodeModule("async_hooks") as typeof import("node:async_hooks")).AsyncResource(
      VIRTUAL_TIMER,
    );
    this.#clock = clock;
    this.#delay = Number(delay) >= 1 && Number(delay) <= LONGEST_DELAY ? Math.trunc(Number(delay)) : 1;
    this.#fire = () => {
      try {
        context.runInAsyncScope(callback, this, ...args);
      } finally {
        // Re-arm an interval after its callback, so that it is queued behind any timers that the callback set.
        if (repeats) this.refresh();
      }
    };
    if (repeats) this.#fire.period = this.#delay;
    this.refresh();
  }

  refresh(): this {
    this.#clock.clearTimeout(this.#armed);
    if (!this.#isCleared) this.#armed = this.#clock.setTimeout(this.#fire, this.#delay);
    return this;
  }

  close(): this {
    this.#isCleared = true;
    Timeout.byId.delete(String(this.#id));
    return this.refresh();
  }

  ref(): this {
    this.#hasRef = true;
    return this;
  }

  unref(): this {
    this.#hasRef = false;
    return this;
  }

  hasRef(): boolean {
    return this.#hasRef;
  }

  [Symbol.toPrimitive](): number {
    Timeout.byId.set(String(this.#id), this);
    return this.#id;
  }

  [Symbol.dispose ?? Symbol.for("nodejs.dispose")](): void {
    this.close();
  }
}

/** Builds `node:timers/promises` on top of `timers`. Node's real `setTimeout` is used to create each `AbortError`. */
function promisesOn(
  timers: Pick<typeof import("node:timers"), "setTimeout" | "setInterval" | "setImmediate">,
): Record<"setTimeout" | "setImmediate" | "setInterval", (...args: never[]) => unknown> & {
  setTimeout(delay?: number, value?: unknown, options?: Waiting): Promise<unknown>;
} {
  const { setTimeout: realSleep } = nodeModule("timers/promises") as typeof import("node:timers/promises");
  const refusal = (options: Waiting): Promise<never> => realSleep(0, undefined as never, options);
  const waitFor = <T>(start: (done: () => void) => () => void, value: T, options: Waiting): Promise<T> =>
    options?.signal?.aborted
      ? refusal(options)
      : new Promise((resolve, reject) => {
          const signal = options?.signal;
          const abort = (): void => (cancel(), void refusal(options).catch(reject));
          const cancel = start(() => (signal?.removeEventListener("abort", abort), resolve(value)));
          signal?.addEventListener("abort", abort, { once: true });
        });
  return {
    setTimeout: (delay?: number, value?: unknown, options?: Waiting): Promise<unknown> =>
      waitFor(
        (done) => {
          const timer = timers.setTimeout(done, delay);
          return () => timer.close();
        },
        value,
        options,
      ),
    setImmediate: (value?: unknown, options?: Waiting): Promise<unknown> =>
      waitFor((done) => (timers.setImmediate(done), () => {}), value, options),
    async *setInterval(delay?: number, value?: unknown, options?: Waiting): AsyncGenerator<unknown> {
      let [due, wake] = [0, (): void => {}];
      const timer = timers.setInterval(() => (due++, wake()), delay);
      const stop = (): unknown => timer.close();
      options?.signal?.addEventListener("abort", stop, { once: true });
      try {
        for (;;) {
          await waitFor((done) => (due > 0 ? done() : (wake = done), () => {}), undefined, options);
          for (; due > 0; due--) yield value;
        }
      } finally {
        options?.signal?.removeEventListener("abort", stop);
        stop();
      }
    },
  };
}

/**
 * The replacements that move every timer to `clock`. Immediates take no time, so they stay real and are only tracked.
 */
export function timersOn(clock: FakeClock): Replacement[] {
  const real = { setTimeout, clearTimeout, setImmediate };
  const starting =
    (repeats: boolean) =>
    (callback: Callback, delay?: unknown, ...args: unknown[]) =>
      // If `callback` is not a function, let Node's `setTimeout` throw its usual error.
      typeof callback === "function"
        ? new Timeout(clock, callback, delay, args, repeats)
        : real.setTimeout(callback);
  const clear = (timer: unknown): void => {
    const own =
      timer instanceof Timeout
        ? timer
        : typeof timer === "object"
          ? undefined
          : Timeout.byId.get(String(timer));
    if (own) own.close();
    else real.clearTimeout(timer as number);
  };
  Timeout.byId.clear();
  const timers = {
    setTimeout: Object.assign(starting(false), { clock }),
    setInterval: Object.assign(starting(true), { clock }),
    clearTimeout: clear,
    clearInterval: clear,
    setImmediate(callback: Callback, ...args: unknown[]): NodeJS.Immediate {
      const immediate = real.setImmediate(callback, ...args);
      immediates.add(immediate);
      return immediate;
    },
  };
  const promises = promisesOn(timers as unknown as typeof import("node:timers"));
  Object.assign(timers.setTimeout, { [PROMISIFIED]: promises.setTimeout });
  Object.assign(timers.setImmediate, { [PROMISIFIED]: promises.setImmediate });
  const module = nodeModule("timers/promises") as typeof import("node:timers/promises");
  const all = (owner: object, members: object): Replacement[] =>
    Object.entries(members).map(([name, value]) => [owner, name, value]);
  return [
    ...all(globalThis, timers),
    ...all(nodeModule("timers") as object, timers),
    ...all(module, promises),
    ...all(module.scheduler, {
      wait: (delay: number, options?: Waiting) => promises.setTimeout(delay, undefined, options),
      yield: () => promises.setImmediate(),
    }),
  ];
}

/**
 * The replacements that make `Date` and `Intl` read `clock`. New dates keep the real prototype, so they can equal dates
 * that were created earlier.
 */
export function datesOn(clock: FakeClock): Replacement[] {
  const Real = Date;
  const Virtual: DateConstructor = new Proxy(Real, {
    construct: (_, args, target) =>
      Reflect.construct(Real, args.length > 0 ? args : [clock.now], target === Virtual ? Real : target),
    apply: () => new Real(clock.now).toString(),
    get: (_, key) => (key === "clock" ? clock : Reflect.get(Real, key)),
  });
  const { prototype } = Intl.DateTimeFormat;
  const { formatToParts } = prototype;
  const formatOf = Object.getOwnPropertyDescriptor(prototype, "format")?.get as () => (
    date: unknown,
  ) => string;
  function format(this: Intl.DateTimeFormat): (date?: unknown) => string {
    return (date = clock.now) => formatOf.call(this)(date);
  }
  function toParts(this: Intl.DateTimeFormat, date: Date | number = clock.now): unknown {
    return formatToParts.call(this, date);
  }
  return [
    [globalThis, "Date", Virtual],
    [Real, "now", () => clock.now],
    [Real.prototype, "constructor", Virtual],
    [prototype, "format", format],
    [prototype, "formatToParts", toParts],
  ];
}
