import type { AsyncHook } from "node:async_hooks";
import { afterTick, nodeModule, now, ownTimers, realProcess, startTimer } from "../../platform.js";

/** Tells a program that is waiting for the outside world from one that can go no further. */

/** The clock behind the fake timers of Vitest, Jest and Sinon. */
interface FakeClock {
  countTimers(): number;
  next(): void;
}

function fakeClock(): FakeClock | undefined {
  return (globalThis.setTimeout as { clock?: FakeClock }).clock;
}

function resources(): string[] {
  return realProcess()?.getActiveResourcesInfo?.() ?? [];
}

/** A browser has no `setImmediate`, and its timers are slow and may be faked. */
const nextTask: (action: () => void) => void = nodeModule("timers")
  ? afterTick
  : (action) => {
      const { port1, port2 } = new MessageChannel();
      Object.assign(port1, {
        onmessage() {
          port1.close();
          action();
        },
      });
      port2.postMessage(0);
    };

/** Settles once every promise that can go on by itself has. */
export function quiet(): Promise<void> {
  return new Promise((resolve) => nextTask(resolve));
}

export function pause(): Promise<void> {
  return new Promise((resolve) => startTimer(resolve, 1));
}

/** Requests and handles of the outside world. The runner's own ports and pipes come and go, and are left out. */
function countInputOutput(): number {
  return resources().filter((kind) =>
    /^(?:FSReq|FileHandle|CloseReq|TCP|Connect|GetAddr|Process|Write)/.test(kind),
  ).length;
}

/** Node marks a timer that has fired or been cleared, and notes an interval's period. */
type Timer = NodeJS.Timeout & { _destroyed?: boolean; _repeat?: number | null };

/** The timers that were started during each running case. A count would not do, as the runner's own expire meanwhile. */
const timersByCase = new Map<{ readonly hasEnded: boolean }, Timer[]>();
let timerHook: AsyncHook | undefined;

function forgetEndedCases(): void {
  for (const running of timersByCase.keys()) if (running.hasEnded) timersByCase.delete(running);
  if (timersByCase.size === 0) timerHook?.disable();
}

function watchTimers(running: { readonly hasEnded: boolean }): readonly Timer[] {
  forgetEndedCases();
  const started: Timer[] = [];
  timersByCase.set(running, started);
  timerHook ??= nodeModule("async_hooks")?.createHook({
    init(_id, kind, _trigger, resource) {
      forgetEndedCases();
      if (kind === "Timeout") for (const timers of timersByCase.values()) timers.push(resource as Timer);
    },
  });
  timerHook?.enable();
  return started;
}

export class Activity {
  private readonly inputOutputBefore = countInputOutput();
  private readonly timers: readonly Timer[];

  constructor(running: { readonly hasEnded: boolean }) {
    this.timers = watchTimers(running);
  }

  private get pendingTimers(): Timer[] {
    return this.timers.filter((timer) => !timer._destroyed && timer.hasRef() && !ownTimers.has(timer));
  }

  /** A real or a fake one is pending. */
  get hasTimer(): boolean {
    return this.pendingTimers.length > 0 || Boolean(fakeClock()?.countTimers());
  }

  /** Settles once a pending timer has fired. An interval never ends, so it is given one period. */
  async nextTimer(): Promise<void> {
    if (this.advanceFakeTime()) return;
    const { pendingTimers } = this;
    const deadline = now() + Math.min(...pendingTimers.map((timer) => timer._repeat ?? Infinity));
    while (pendingTimers.every((timer) => !timer._destroyed) && now() <= deadline) await pause();
  }

  /** A real timer or some I/O has been started since it was made, and is not over. */
  get isBusy(): boolean {
    return this.pendingTimers.length > 0 || countInputOutput() > this.inputOutputBefore;
  }

  /** Fires the next fake timer, if there is one. */
  advanceFakeTime(): boolean {
    const clock = fakeClock();
    if (!clock?.countTimers()) return false;
    clock.next();
    return true;
  }
}
