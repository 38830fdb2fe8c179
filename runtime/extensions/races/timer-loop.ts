import { startTimer } from "../../platform.js";
import type { Steps } from "../../run/steps.js";
import type { FakeClock } from "./fake-clock.js";

/** How many timers may fire at one instant, beyond those that were pending when it began. */
const MOST_AT_ONE_INSTANT = 1_000_000;

export function pause(ms = 1): Promise<void> {
  return new Promise((resolve) => startTimer(resolve, ms));
}

/** What a loop is waiting for, and how. */
export interface Wait {
  isOver(): boolean;
  /** Lets the code go on after a timer has fired. */
  rest?(): Steps<void>;
  /** While this is false, no timer fires. */
  mayFire?(): boolean;
  /** With no timer to fire: whether to wait on in real time, as for a file that is being read. */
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

  /** It has reached a limit, and fires no more. */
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
