/** Tracks the real timers that a case starts, and any other work, such as I/O, that finishes outside the process. */
import type { AsyncHook } from "node:async_hooks";
import { afterTick, nodeModule, now, ownTimers, realProcess } from "../../platform.js";
import { fakeClock } from "./fake-clock.js";
import { pause } from "./timer-loop.js";

/**
 * Runs `action` in a new task of the event loop. A browser lacks `setImmediate`, and its timers are slow or may be
 * faked, so a `MessageChannel` is used there.
 */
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
/** The most turns of the event loop to wait for immediates, since code may poll with them until time passes. */
const MOST_TURNS = 50;

/** The immediates that were set under a `Clock`. Node sets `_destroyed` on one that has run or been cleared. */
export const immediates = new Set<NodeJS.Immediate & { _destroyed?: boolean }>();

export function hasImmediate(): boolean {
  for (const one of immediates) if (one._destroyed !== false) immediates.delete(one);
  return immediates.size > 0;
}

/** Resolves once all pending microtasks have run, and under a `Clock` all pending immediates too. */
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

/** The kinds of resource that count as I/O. Ports and pipes are excluded, since the test runner uses its own. */
const INPUT_OUTPUT = /^(?:FSReq|FileHandle|CloseReq|TCP|Connect|GetAddr|Process|Write)/;

/** A timer with Node's private fields: whether it has fired or been cleared, its delay, and an interval's period. */
type Timer = NodeJS.Timeout & { _destroyed?: boolean; _idleTimeout?: number; _repeat?: number | null };

/** The kinds of async resource that need nothing from outside the process. */
const INSIDE = new Set(["PROMISE", "Immediate", "TickObject", "Microtask", VIRTUAL_TIMER]);

const watching = new Set<Activity>();
/** Reports new async resources. It slows every promise, so it is enabled only while a case with a scheduler runs. */
let hook: AsyncHook | undefined;

export class Activity {
  private timers: Timer[] = [];
  private hasGoneOutside = false;
  private inputOutputBefore = 0;

  /** Starts tracking, and returns a function that stops it. */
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

  /**
   * Whether the case has started work outside the process, or could have on an open socket. The work may have ended.
   */
  get mayBeOutside(): boolean {
    return this.hasGoneOutside || countResources(/^TCPSocket/) > 0;
  }

  /**
   * Whether a real timer or I/O is known to be pending. Much I/O cannot be detected, so true is a reason to wait
   * longer, but false is no reason to stop waiting.
   */
  get isBusy(): boolean {
    return (
      this.pendingTimers.length > 0 ||
      (this.hasGoneOutside && countResources(INPUT_OUTPUT) > this.inputOutputBefore)
    );
  }

  /**
   * Resolves once a real timer has fired. An interval is never marked as finished, so the wait ends after one period.
   */
  async nextTimer(): Promise<void> {
    const { pendingTimers } = this;
    const deadline = now() + Math.min(...pendingTimers.map((timer) => timer._repeat ?? Infinity));
    while (pendingTimers.length > 0 && pendingTimers.every((timer) => !timer._destroyed) && now() <= deadline)
      await pause();
  }

  /** Describes a pending real timer for the deadlock message, or returns `undefined` if there is none. */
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
