/** The `Scheduler` that a property gets. */
import type { Source } from "../../choices/source.js";
import type { Tally } from "../../choices/tally.js";
import { resultText, type Timeline } from "./timeline.js";
import { now } from "../../platform.js";
import type { Scheduler, WrapOptions } from "../../types/scheduler.js";
import { checkFlag, checkKeys, refuse } from "../../values/arguments.js";
import { isThenable, tagOf } from "../../values/made.js";
import { withoutOwnFrames } from "../../values/stack.js";
import { Activity, quiet } from "./activity.js";
import { fakeClock, hasNodeMockTimers, NODE_MOCK_TIMERS } from "./fake-clock.js";
import { checkLinearizable } from "./linearizable.js";
import type { Overlap } from "./overlap.js";
import { adviceOn } from "./results.js";
import { type Experience, PATIENCE } from "./waiting.js";
import { type Call, Wrapping } from "./wrapping.js";
import { pause, TimerLoop } from "./timer-loop.js";

/** The most fake timers that fire in one case. Without a limit, an interval would fire for ever. */
const MOST_FAKE_TIMERS = 10_000;
/** The most rejections and delays that are injected in one case, so that an unlimited retry loop ends. */
const MOST_FAULTS = 16;

const NOT_AWAITED =
  "The property ended before `linearizable` did, so nothing was checked. Return it, or await it.";

export interface Decisions {
  /**
   * Chooses an index below `count`, where 0 is the simplest. If the plan leaves the choice to chance, `propose` may
   * supply the index.
   */
  pick(count: number, propose?: (source: Source) => number | undefined): number;
  /**
   * Stops the run from trying to enumerate every possible case, because later cases will have more options than the
   * cases so far.
   */
  stopEnumerating(): void;
}

interface HeldCall extends WrapOptions {
  name: string;
  label(): string;
  /** When the call was made, in real time. */
  started: number;
  /** True if a call of `Scheduler.run` ended before this call's result was released. */
  isLeftOver?: boolean;
  /** True if the scheduler stopped waiting for this call's result, and released other results or moved time on. */
  isPassedOver?: boolean;
  /** Makes the real call. It is set only while a late call (see `mayArriveLate`) has not been made yet. */
  arrive?: (() => void) | undefined;
  /** Absent until the real result is in. */
  result?: { isError: boolean; value: unknown };
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

export class Schedule implements Scheduler {
  readonly #tally: Tally;
  readonly #timeline: Timeline;
  readonly #experience: Experience;
  readonly #decisions: Decisions;
  readonly #activity = new Activity();
  readonly #held: HeldCall[] = [];
  /** For each pending call of `run`, a function that rejects it with a deadlock error. */
  readonly #runs = new Set<(cause: string) => void>();
  /** For each call of `clock.advance` that is waiting for its turn, a function that lets it continue. */
  readonly #advances: (() => void)[] = [];
  /** Functions that restore the patched methods of the objects that wrapped calls returned. */
  readonly #undo: (() => void)[] = [];
  #overlap: Overlap | undefined;
  /** The scheduler's latest action. It is cleared once the promise callbacks that the action triggered have run. */
  #action: "timer" | "release" | undefined;
  #calls = 0;
  #faults = 0;
  readonly #fakeTimers = new TimerLoop(fakeClock, MOST_FAKE_TIMERS);
  #isReleasing = false;

  constructor(tally: Tally, timeline: Timeline, experience: Experience, decisions: Decisions) {
    [this.#tally, this.#timeline, this.#experience, this.#decisions] = [
      tally,
      timeline,
      experience,
      decisions,
    ];
    timeline.beforeTime = () =>
      this.#held.length === 0 ? undefined : new Promise((resolve) => this.#advances.push(resolve));
    tally.during(() => {
      const stopWatching = this.#activity.watch();
      return () => {
        stopWatching();
        for (const undo of this.#undo.splice(0)) undo();
        for (const call of this.#held)
          if (call.isPassedOver && !call.result) this.#noteUntried(call, "release");
      };
    });
  }

  wrap<T extends object>(target: T, options: WrapOptions = {}): T {
    if (Object(target) !== target) refuse("The argument of `wrap`", "a function or an object", target);
    checkKeys(options, ["mayReject", "mayBeSlow", "mayArriveLate"], "option of `wrap`");
    for (const [name, flag] of Object.entries(options)) checkFlag(flag ?? false, `The option \`${name}\``);
    if (options.mayBeSlow && hasNodeMockTimers()) throw new Error(NODE_MOCK_TIMERS);
    const wrapping = new Wrapping({
      text: (make) => this.#timeline.text(make),
      isLate: (call) => options.mayArriveLate === true && this.#isLate(call),
      hold: (call, start, isLate) => this.#hold(call, start, isLate, options),
      onReturn: ({ name }, isPromise) => options.mayArriveLate && this.#learnResult(name, isPromise),
      onEnd: (undo) => (this.#tally.hasEnded ? undo() : void this.#undo.push(undo)),
      onFrozen: (name) =>
        (this.#tally.untried ??= `${name} gave a frozen object, whose own calls cannot be held. Wrap that object too.`),
    });
    return wrapping.standInFor(target) as T;
  }

  /**
   * Decides whether to delay making the call, as `mayArriveLate` allows. That is possible only if the function returns
   * a promise, which for a function not declared `async` is unknown until its first call. While it is unknown, the call
   * is delayed only if the plan asks for it, as when a stored failure is replayed.
   */
  #isLate({ name, callee }: Call): boolean {
    if (this.#tally.hasEnded) return false;
    const givesPromise = tagOf(callee) === "AsyncFunction" || this.#experience.givesPromise.get(name);
    if (!givesPromise) this.#decisions.stopEnumerating();
    return this.#decisions.pick(2, () => (givesPromise ? undefined : 0)) === 1 && givesPromise !== false;
  }

  #learnResult(name: string, isPromise: boolean): void {
    const { givesPromise } = this.#experience;
    givesPromise.set(name, isPromise && givesPromise.get(name) !== false);
  }

  #hold({ name, text }: Call, start: () => unknown, isLate: boolean, options: WrapOptions): Promise<unknown> {
    if (this.#tally.hasEnded) return new Promise((resolve) => resolve(start()));
    return new Promise((resolve, reject) => {
      const number = ++this.#calls;
      const call: HeldCall = {
        name,
        label: () => `#${number} ${text()}`,
        started: 0,
        ...options,
        resolve,
        reject,
      };
      const arrive = (): void => {
        Object.assign(call, { arrive: undefined, started: now() });
        new Promise((settle) => settle(start())).then(
          (value) => this.#takeResult(call, false, value),
          (value: unknown) => this.#takeResult(call, true, value),
        );
      };
      if (isLate) call.arrive = arrive;
      else arrive();
      this.#held.push(call);
      this.#timeline.add(isLate ? "send" : "start", call.label);
      void this.#releaseAll();
    });
  }

  #takeResult(call: HeldCall, isError: boolean, value: unknown): void {
    const experience = this.#experience;
    call.result = { isError, value };
    if (call.isPassedOver && this.#action) experience.blocked.set(call.name, this.#action);
    else if (call.isPassedOver) this.#noteUntried(call, undefined);
    else if (this.#action === undefined)
      experience.latency = Math.max(experience.latency, now() - call.started);
  }

  /**
   * Records that the scheduler went on without a call's result, with no proof that the call was blocked. The orders in
   * which that result comes first were therefore not tried. If `next` is `"release"`, later cases assume that the call
   * is blocked until another result is released. Otherwise they assume that it is not blocked.
   */
  #noteUntried({ name }: HeldCall, next: "release" | undefined): void {
    this.#tally.untried ??= `\`${name}\` was still pending when other results had to be released, so it was never tried ahead of them. Make it quicker, or leave it unwrapped.`;
    if (next) this.#experience.blocked.set(name, next);
    else this.#experience.blocked.delete(name);
  }

  run<T>(given?: PromiseLike<T> | (() => PromiseLike<T>)): Promise<T> {
    const deadlock = new Error();
    return new Promise((resolve, reject) => {
      if (given === undefined && hasNodeMockTimers()) throw new Error(NODE_MOCK_TIMERS);
      const promise =
        typeof given === "function" ? given() : given === undefined ? (this.#drained() as Promise<T>) : given;
      if (!isThenable(promise))
        refuse("The argument of `run`", "a promise, or a function that returns one", promise);
      const fail = (cause: string): void => {
        const message = `${given ? "The promise given to `run` can never settle." : "`run()` cannot come to an end."} ${cause}`;
        reject(withoutOwnFrames(Object.assign(deadlock, { name: "Deadlock", message })));
      };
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

  linearizable(...[calls, make]: Parameters<Scheduler["linearizable"]>): Promise<void> {
    this.#tally.unfinished = NOT_AWAITED;
    return checkLinearizable(calls, make, {
      scheduler: this,
      timeline: this.#timeline,
      activity: this.#activity,
      pick: this.#decisions.pick,
      drive: (overlap) => this.run((this.#overlap = overlap).done).finally(() => (this.#overlap = undefined)),
      onPass: (outcomes) => {
        const experience = this.#experience;
        // A case that made no calls says nothing about whether results can reveal a race, so keep the last advice.
        if (outcomes.length > 0) experience.advice = adviceOn(outcomes);
        this.#tally.unusedAdvice = experience.advice ?? this.#tally.unusedAdvice;
      },
    }).finally(() => (this.#tally.unfinished = undefined));
  }

  async #drained(): Promise<void> {
    do await quiet();
    while (
      !this.#tally.hasEnded &&
      this.#runs.size > 0 &&
      (this.#held.length > 0 || this.#activity.hasTimer)
    );
  }

  #describeDeadlock(): string {
    const calls =
      this.#held.length > 0
        ? `Still waiting for ${this.#held.map(({ label }) => label()).join(", ")}.`
        : undefined;
    const timer = this.#fakeTimers.isSpent
      ? `Fake timers have fired ${MOST_FAKE_TIMERS} times, so an interval or a retry never ends.`
      : hasNodeMockTimers()
        ? NODE_MOCK_TIMERS
        : this.#activity.describeTimer();
    return (
      [calls, timer].filter(Boolean).join(" ") ||
      "Every wrapped call has settled, so it waits for something else, such as a lock that is never released."
    );
  }

  /** Whether fake time can be moved on now. During a call of `clock.advance`, only that call may move it. */
  get #mayMoveTime(): boolean {
    return this.#advances.length > 0 || (this.#timeline.advancing === 0 && this.#fakeTimers.canFire);
  }

  #moveTime(): void {
    this.#action = "timer";
    if (this.#advances.length > 0) return this.#advances.shift()?.();
    const clock = fakeClock();
    const before = clock?.now ?? 0;
    let ms = 0;
    // Add the time step before the timer fires, so that it is listed ahead of the timer's effects.
    if (this.#timeline.showsResults) this.#timeline.addLater("time", () => `+${ms} ms`);
    try {
      this.#fakeTimers.fire();
    } catch (thrown) {
      // An error from a real timer reaches no caller, so raise this one as an unhandled rejection.
      void Promise.reject(thrown);
    }
    ms = (clock?.now ?? 0) - before;
  }

  /**
   * Chooses what happens next, and does it. `ready` has the held calls that could go on now. The choices are to:
   * - hand one of them its result, or make it if `mayArriveLate` delayed it
   * - let a timer fire first
   * - start the next call under `linearizable`.
   */
  async #decide(ready: readonly HeldCall[]): Promise<void> {
    const [timeline, overlap] = [this.#timeline, this.#overlap];
    const mayFault = this.#faults < MOST_FAULTS;
    const hasTimer = this.#advances.length > 0 || (timeline.advancing === 0 && this.#activity.hasTimer);
    const mayWait =
      hasTimer && (ready.length === 0 || (mayFault && ready.every(({ mayBeSlow }) => mayBeSlow)));
    const count = ready.length + Number(mayWait);
    const choice = overlap?.mayOverlap ? overlap.pickOr(count) : this.#decisions.pick(count);
    const call = ready.at(choice);
    this.#action = "release";
    if (choice === count) return overlap?.startNext();
    if (call === undefined) {
      if (ready.length > 0) timeline.add("wait", () => "for a timer");
      this.#faults += Math.sign(ready.length);
      return this.#mayMoveTime ? this.#moveTime() : this.#activity.nextTimer();
    }
    if (call.arrive) return (timeline.add("arrive", call.label), call.arrive());
    this.#held.splice(this.#held.indexOf(call), 1);
    const { isError, value } = call.result as NonNullable<HeldCall["result"]>;
    const isInjected = mayFault && call.mayReject && !isError && this.#decisions.pick(2) === 1;
    if (isInjected) this.#faults++;
    const ending = (): string =>
      isInjected ? ", by the scheduler" : timeline.showsResults ? resultText(value) : "";
    timeline.add(isError || isInjected ? "reject" : "resolve", () => call.label() + ending());
    if (isInjected) call.reject(new Error(`The scheduler made ${call.label().replace(/^#\d+ /, "")} fail.`));
    else call[isError ? "reject" : "resolve"](value);
  }

  /** How long to wait for the `pending` calls, before going on without them. */
  #patienceWith(pending: readonly HeldCall[]): number {
    const [activity, { blocked, latency }] = [this.#activity, this.#experience];
    if (pending.every(({ isPassedOver }) => isPassedOver)) return activity.mayBeOutside ? 2 * latency : 0;
    if (activity.isBusy) return PATIENCE.passOver[1];
    const isOutside = activity.mayBeOutside;
    if (pending.every(({ name, isPassedOver }) => isPassedOver || blocked.has(name)))
      return isOutside ? 2 * latency : 0;
    return this.#mayMoveTime && !isOutside ? 0 : PATIENCE.passOver[Number(isOutside)];
  }

  /** How long to wait, when no step is possible, before treating the case as deadlocked. */
  #patienceAtStandstill(hasPending: boolean): number {
    const { hasDeadlocked, latency } = this.#experience;
    const isOutside = this.#activity.isBusy || this.#activity.mayBeOutside;
    if (this.#fakeTimers.isSpent) return 0;
    if (hasDeadlocked && this.#tally.isShrinking && !this.#activity.isBusy)
      return PATIENCE.shrinking + 2 * latency;
    // Under `linearizable`, do not wait: a call may be blocked until a later call starts, as `take` is until `put`.
    if (this.#overlap && !isOutside) return 0;
    return PATIENCE[hasPending ? "deadlockInCall" : "deadlock"][Number(isOutside)];
  }

  /** Takes the next step, unless there is reason to go on waiting. Returns whether it took one. */
  async #step(waited: number): Promise<boolean> {
    const [activity, overlap] = [this.#activity, this.#overlap];
    const ready = this.#held.filter(({ result, arrive }) => result ?? arrive);
    const pending = this.#held.filter((call) => !ready.includes(call));
    const isRunning = this.#runs.size > 0 || this.#advances.length > 0;
    // Until the property calls `Scheduler.run`, it may still be starting wrapped calls, so wait while a real timer or
    // I/O is pending.
    const isDue = isRunning || ready.some(({ isLeftOver }) => isLeftOver);
    if (!isDue && activity.isBusy && waited < PATIENCE.passOver[1]) return false;
    if (overlap?.isIdle) return (overlap.startNext(), true);
    const hasOption = ready.length > 0 || this.#mayMoveTime;
    if (pending.length > 0 && hasOption && waited < this.#patienceWith(pending)) return false;
    for (const call of hasOption ? pending : []) call.isPassedOver = true;
    const needsTime = pending.some(({ name }) => this.#experience.blocked.get(name) !== "release");
    if (this.#mayMoveTime && needsTime) this.#moveTime();
    else if (ready.length > 0 || (isRunning && this.#mayMoveTime)) await this.#decide(ready);
    else if (overlap?.mayOverlap && pending.length === 0 && activity.pendingTimers.length > 0)
      await this.#decide([]);
    else if (
      this.#runs.size === 0 ||
      this.#timeline.advancing > 0 ||
      waited < this.#patienceAtStandstill(pending.length > 0)
    )
      return false;
    else if (overlap) overlap.onStandstill();
    else this.#failRuns();
    return true;
  }

  /**
   * The scheduler's main loop. It takes one step each time that the program can make no more progress. It is active
   * even outside `Scheduler.run`, so that a wrapped call that the property awaits directly still settles.
   */
  async #releaseAll(): Promise<void> {
    if (this.#isReleasing) return;
    this.#isReleasing = true;
    let since = now();
    for (
      await quiet();
      !this.#tally.hasEnded && this.#held.length + this.#runs.size + this.#advances.length > 0;
      await quiet()
    ) {
      this.#action = undefined;
      if (await this.#step(now() - since)) since = now();
      else await pause();
    }
    [this.#isReleasing, this.#action] = [false, undefined];
  }

  #failRuns(): void {
    this.#experience.hasDeadlocked = true;
    const cause = this.#describeDeadlock();
    for (const fail of this.#runs) fail(cause);
    this.#runs.clear();
  }
}
