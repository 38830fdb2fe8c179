import { startTimer } from "../../platform.js";
import type { Steps } from "../../run/steps.js";
import type { FakeClock } from "./fake-clock.js";

/**
 * How many timers may fire while the clock stands at one time, not counting those that were pending when it reached
 * that time. This stops a timer that keeps setting itself again with no delay.
 */
const MOST_AT_ONE_INSTANT = 1_000_000;

export function pause(ms = 1): Promise<void> {
  return new Promise((resolve) => startTimer(resolve, ms));
}

/** The callbacks that tell a `TimerLoop` when to stop, and how to wait until then. */
export interface Wait {
  isOver(): boolean;
  /** Runs after each timer or pause, to let the code under test make progress. */
  rest?(): Steps<void>;
  /** While this is false, no timer fires. */
  mayFire?(): boolean;
  /** Called when no timer can fire. Returns whether to keep waiting in real time, for example for a file read. */
  isPatient?(): boolean;
}

/** Fires fake timers one at a time. An interval has no last timer, so the loop has limits. */
export class TimerLoop {
  private fired = 0;
  private instant = { time: NaN, left: 0 };

  constructor(
    private readonly clockOf: () => FakeClock | undefined,
    /** The most timers that it fires. */
    private readonly most: number,
  ) {}

  /** Whether the loop has reached a limit, after which it fires no more timers. */
  get isSpent(): boolean {
    return this.fired >= this.most || this.instant.left < 0;
  }

  get canFire(): boolean {
    return !this.isSpent && Boolean(this.clockOf()?.countTimers());
  }

  /** Moves the clock to its next timer, and runs that. It throws what the timer throws. */
  fire(): void {
    const clock = this.clockOf() as FakeClock;
    if (clock.now !== this.instant.time)
      this.instant = { time: clock.now, left: clock.countTimers() + MOST_AT_ONE_INSTANT };
    this.fired++;
    this.instant.left--;
    clock.next();
  }

  /** Fires timers until the wait is over. Returns false if it gives up first. */
  *run({ isOver, rest, mayFire, isPatient }: Wait): Steps<boolean> {
    while (!isOver()) {
      if (this.canFire && (mayFire?.() ?? true)) this.fire();
      else if (isPatient?.()) yield pause();
      else return false;
      if (rest) yield* rest();
    }
    return true;
  }
}
