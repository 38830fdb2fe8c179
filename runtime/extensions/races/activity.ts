/** Watches a case's real timers, and whatever else it starts that only the outside world can finish. */
import type { AsyncHook } from "node:async_hooks";
import { afterTick, nodeModule, now, ownTimers, realProcess } from "../../platform.js";
import { fakeClock } from "./fake-clock.js";
import { pause } from "./timer-loop.js";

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

/** The kind of async resource that carries a virtual timer's context. */
export const VIRTUAL_TIMER = "VirtualTimer";
/** Code may poll with immediates until time has passed, so they are waited for only this many turns. */
const MOST_TURNS = 50;

/** The immediates that were set under a `Clock`. Node marks one that has run or been cleared. */
export const immediates = new Set<NodeJS.Immediate & { _destroyed?: boolean }>();

export function hasImmediate(): boolean {
  for (const one of immediates) if (one._destroyed !== false) immediates.delete(one);
  return immediates.size > 0;
}

/** Settles once every promise that can go on by itself has, and under a `Clock` every immediate too. */
export function quiet(): Promise<void> {
  return new Promise((resolve) => {
    const wait = (turn: number): void =>
      nextTask(() => (turn < MOST_TURNS && hasImmediate() ? wait(turn + 1) : resolve()));
    wait(0);
  });
}

function countResources(kinds: RegExp): number {
  return (realProcess()?.getActiveResourcesInfo?.() ?? []).filter((kind) => kinds.test(kind)).length;
}

/** The runner's own ports and pipes come and go, and are left out. */
const INPUT_OUTPUT = /^(?:FSReq|FileHandle|CloseReq|TCP|Connect|GetAddr|Process|Write)/;

/** Node marks a timer that has fired or been cleared, and notes its delay and an interval's period. */
type Timer = NodeJS.Timeout & { _destroyed?: boolean; _idleTimeout?: number; _repeat?: number | null };

/** The kinds of async resource that need nothing from outside the process. */
const INSIDE = new Set(["PROMISE", "Immediate", "TickObject", "Microtask", VIRTUAL_TIMER]);

const watching = new Set<Activity>();
/** It slows every promise in the process, so it is on only while a case with a scheduler runs. */
let hook: AsyncHook | undefined;

export class Activity {
  private timers: Timer[] = [];
  private hasGoneOutside = false;
  private inputOutputBefore = 0;

  /** Returns what stops the watch. */
  watch(): () => void {
    this.inputOutputBefore = countResources(INPUT_OUTPUT);
    hook ??= nodeModule("async_hooks")?.createHook({
      init(_id, kind, _trigger, resource) {
        if (INSIDE.has(kind)) return;
        for (const activity of watching) {
          if (kind === "Timeout") activity.timers.push(resource as Timer);
          else activity.hasGoneOutside = true;
        }
      },
    });
    if (watching.add(this).size === 1) hook?.enable();
    return () => void (watching.delete(this) && watching.size === 0 && hook?.disable());
  }

  /** The real timers that the case is waiting for. */
  get pendingTimers(): Timer[] {
    const isTheCases = (timer: Timer): boolean =>
      !ownTimers.has(timer) && timer !== fakeClock()?.attachedInterval;
    this.timers = this.timers.filter((timer) => !timer._destroyed && isTheCases(timer));
    return this.timers.filter((timer) => timer.hasRef());
  }

  get hasTimer(): boolean {
    return Boolean(fakeClock()?.countTimers()) || this.pendingTimers.length > 0;
  }

  /** The case has started some work outside the process, or could have on an open socket. That may be over by now. */
  get mayBeOutside(): boolean {
    return this.hasGoneOutside || countResources(/^TCPSocket/) > 0;
  }

  /** A real timer or some I/O is seen to be under way. Much I/O is not seen, so this only ever lengthens a wait. */
  get isBusy(): boolean {
    return (
      this.pendingTimers.length > 0 ||
      (this.hasGoneOutside && countResources(INPUT_OUTPUT) > this.inputOutputBefore)
    );
  }

  /** Settles once a real timer has fired. An interval never ends, so it is given one period. */
  async nextTimer(): Promise<void> {
    const { pendingTimers } = this;
    const deadline = now() + Math.min(...pendingTimers.map((timer) => timer._repeat ?? Infinity));
    while (pendingTimers.length > 0 && pendingTimers.every((timer) => !timer._destroyed) && now() <= deadline)
      await pause();
  }

  /** The real timer that a case which got no further was waiting for, in words. */
  describeTimer(): string | undefined {
    const { pendingTimers } = this;
    const interval = pendingTimers.find(({ _repeat }) => _repeat);
    if (interval)
      return `An interval of ${interval._repeat} ms never ends. Clear it, or give \`run\` the promise to wait for.`;
    return (
      pendingTimers[0] &&
      `A real timer of ${pendingTimers[0]._idleTimeout} ms is pending. Take a \`Clock\` parameter, so that it takes no time.`
    );
  }
}
