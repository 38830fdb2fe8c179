import { now } from "../../platform.js";
import type { Scheduler } from "../../types/scheduler.js";
import { isThenable } from "../../values/made.js";
import { checkFlag, checkKeys, refuse } from "../../values/arguments.js";
import { withoutOwnFrames } from "../../values/stack.js";
import { Activity, pause, quiet } from "./activity.js";
import { Wrapping } from "./wrapping.js";

/** The `Scheduler` that a property gets. */

/** In milliseconds with nothing to release: while a timer or I/O is seen to be under way, and while none is. */
const PATIENCE = { busy: 5000, idle: 1000 };
/** An interval under fake timers would fire for ever. */
const MOST_FAKE_TIMERS = 10_000;
/** Rejections and delays in one case, so that a retry without a limit comes to an end. */
const MOST_FAULTS = 16;

/** What a schedule needs from its case. */
export interface Decisions {
  /** One of `count` options. The first is the simplest. */
  pick(count: number): number;
  readonly hasEnded: boolean;
  /** How long to wait before a standstill counts as a deadlock, if not as long as usual. */
  readonly patience: number | undefined;
  noteDeadlock(): void;
}

type Faults = NonNullable<Parameters<Scheduler["wrap"]>[1]>;

interface HeldCall extends Faults {
  label: string;
  /** A `run` has ended without it. */
  isLeftOver?: boolean;
  /** Absent until the real result is in. */
  result?: { isError: boolean; value: unknown };
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

export class Schedule implements Scheduler {
  /** The calls as they started and settled. */
  readonly log: string[] = [];
  readonly #decisions: Decisions;
  readonly #held: HeldCall[] = [];
  /** Each call of `run` that is waiting, as the function that fails it. */
  readonly #runs = new Set<() => void>();
  readonly #activity: Activity;
  #calls = 0;
  #faults = 0;

  #isReleasing = false;

  constructor(decisions: Decisions) {
    this.#decisions = decisions;
    this.#activity = new Activity(decisions);
  }

  wrap<T extends object>(target: T, faults: Faults = {}): T {
    if (Object(target) !== target) refuse("The argument of `wrap`", "a function or an object", target);
    checkKeys(faults, ["mayReject", "mayBeSlow"], "option of `wrap`");
    for (const [name, flag] of Object.entries(faults)) checkFlag(flag ?? false, `The option \`${name}\``);
    return new Wrapping((call, result) => this.#hold(call, result, faults)).standInFor(target) as T;
  }

  #hold(call: string, result: PromiseLike<unknown>, faults: Faults): Promise<unknown> {
    if (this.#decisions.hasEnded) return Promise.resolve(result);
    return new Promise((resolve, reject) => {
      const held: HeldCall = { label: `#${++this.#calls} ${call}`, ...faults, resolve, reject };
      result.then(
        (value) => (held.result = { isError: false, value }),
        (value: unknown) => (held.result = { isError: true, value }),
      );
      this.#held.push(held);
      this.log.push(`start   ${held.label}`);
      void this.#releaseAll();
    });
  }

  run<T>(work: PromiseLike<T> | (() => PromiseLike<T>) = this.#drained() as Promise<T>): Promise<T> {
    const deadlock = new Error();

    return new Promise((resolve, reject) => {
      const promise = typeof work === "function" ? work() : work;
      if (!isThenable(promise))
        refuse("The argument of `run`", "a promise, or a function that returns one", promise);
      const fail = (): void =>
        reject(
          withoutOwnFrames(Object.assign(deadlock, { name: "Deadlock", message: this.#describeWaiting() })),
        );
      this.#runs.add(fail);
      void Promise.resolve(promise)
        .finally(() => {
          this.#runs.delete(fail);
          for (const call of this.#held) call.isLeftOver = true;
        })
        .then(resolve, reject);
      void this.#releaseAll();
    });
  }

  async #drained(): Promise<void> {
    do await quiet();
    while (
      !this.#decisions.hasEnded &&
      this.#runs.size > 0 &&
      (this.#held.length > 0 || this.#activity.hasTimer)
    );
  }

  #describeWaiting(): string {
    const start = "The promise given to `run` can never settle.";
    return this.#held.length > 0
      ? `${start} Still waiting for ${this.#held.map(({ label }) => label).join(", ")}.`
      : `${start} Every wrapped call has settled, so it waits for something else, such as a lock that is never released.`;
  }

  /** Releases one of `ready`, or lets a timer fire ahead of them all. */
  async #release(ready: readonly HeldCall[]): Promise<void> {
    const mayFault = this.#faults < MOST_FAULTS;
    const mayWait = mayFault && ready.every(({ mayBeSlow }) => mayBeSlow) && this.#activity.hasTimer;
    const call = ready.at(this.#decisions.pick(ready.length + Number(mayWait)));
    if (call === undefined) {
      this.#faults++;
      this.log.push("wait    for a timer");
      return this.#activity.nextTimer();
    }
    this.#held.splice(this.#held.indexOf(call), 1);
    const { isError, value } = call.result as NonNullable<HeldCall["result"]>;
    const isInjected = mayFault && call.mayReject && !isError && this.#decisions.pick(2) === 1;
    if (isInjected) this.#faults++;
    this.log.push(
      `${isError || isInjected ? "reject " : "resolve"} ${call.label}${isInjected ? ", by the scheduler" : ""}`,
    );
    if (isInjected) call.reject(new Error(`The scheduler made ${call.label.replace(/^#\d+ /, "")} fail.`));
    else call[isError ? "reject" : "resolve"](value);
  }

  /** One result at a time, each once the program has gone as far as it can. It also serves a call that is awaited outside `run`. */
  async #releaseAll(): Promise<void> {
    if (this.#isReleasing) return;
    this.#isReleasing = true;
    const activity = this.#activity;
    let [since, fakeTimers] = [now(), 0];
    for (await quiet(); !this.#decisions.hasEnded && this.#held.length + this.#runs.size > 0; await quiet()) {
      const ready = this.#held.filter(({ result }) => result);
      const isRunning = this.#runs.size > 0;
      // Ahead of a `run`, more calls may be on their way.
      const isDue = isRunning || ready.some(({ isLeftOver }) => isLeftOver);
      const isComplete = isDue && ready.length > 0 && ready.length === this.#held.length;
      // A result that is on its way is waited for, so that the order does not depend on the clock.
      const isBusy = !isComplete && activity.isBusy && now() - since < PATIENCE.busy;
      const mayAdvance = !isBusy && !isComplete && fakeTimers < MOST_FAKE_TIMERS;
      if (mayAdvance && (isRunning || ready.length < this.#held.length) && activity.advanceFakeTime()) {
        fakeTimers++;
      } else if (!isBusy && ready.length > 0) {
        await this.#release(ready);
      } else if (isBusy || !isRunning || now() - since < (this.#decisions.patience ?? PATIENCE.idle)) {
        await pause();
        continue;
      } else {
        this.#failRuns();
      }
      since = now();
    }
    this.#isReleasing = false;
  }

  #failRuns(): void {
    this.#decisions.noteDeadlock();
    for (const fail of this.#runs) fail();
    this.#runs.clear();
  }
}
