/**
 * Makes a list of method calls on the object under test (the target), starting some before others have ended. It
 * records each call's result or error, and the order in which the calls start and end.
 */
import type { Source } from "../../choices/source.js";
import { isThenable } from "../../values/made.js";
import { PENDING, resultText } from "./results.js";
import type { Decisions } from "./schedule.js";

const MOST_AT_ONCE = 3;
/**
 * Two calls that overlap could have taken effect in either order, and `linearizable` may have to replay every possible
 * order. So calls stop overlapping before the number of possible orders would exceed this limit.
 */
const MOST_ORDERS = 100;
/**
 * The limit that replaces `MOST_ORDERS` when a call is blocked, so that later calls can start only by overlapping it.
 * Once this limit would be exceeded, the remaining calls are skipped.
 */
const MOST_FORCED_ORDERS = 1000;

const ODDS = {
  /**
   * The chance that calls may overlap from the first one, which finds races in the target's set-up. Otherwise a random
   * number of calls run one at a time first, to build up state.
   */
  fromStart: 0.4,
  overlap: 0.4,
};

export interface Runnable {
  readonly method: string;
  on(target: never): unknown;
}

export interface Observed {
  /** `start` and `end` are positions in the sequence of all the calls' starts and ends. */
  start: number;
  end: number;
  outcome: string;
}

/** Makes a call, and passes its outcome as text to `onEnd`: at once, or when its promise settles. */
export function perform(call: Runnable, target: object, onEnd: (outcome: string) => void): void {
  const returned = (value: unknown): void => onEnd(resultText(value, target));
  const threw = (thrown: unknown): void => onEnd(`throws ${resultText(thrown, target)}`);
  try {
    const result = call.on(target as never);
    if (isThenable(result)) result.then(returned, threw);
    else returned(result);
  } catch (thrown) {
    threw(thrown);
  }
}

export class Overlap {
  readonly observed: Observed[] = [];
  /** Settles once no call is left that can start or end. */
  readonly done: Promise<void>;
  private finish!: () => void;
  private events = 0;
  private running = 0;
  private orders = 1;
  /** In a fresh case, how many calls are made one at a time before any may overlap. */
  private sequential: number | undefined = undefined;

  constructor(
    private readonly calls: readonly Runnable[],
    private readonly target: object,
    private readonly pick: Decisions["pick"],
  ) {
    this.done = new Promise((resolve) => (this.finish = resolve));
  }

  /** Whether no call is running, so that the only possible step is to start the next call. */
  get isIdle(): boolean {
    return this.running === 0;
  }

  get mayOverlap(): boolean {
    const { running } = this;
    return running > 0 && running < MOST_AT_ONCE && this.hasNext(MOST_ORDERS);
  }

  private hasNext(mostOrders: number): boolean {
    return this.observed.length < this.calls.length && this.orders * (this.running + 1) <= mostOrders;
  }

  /** Picks one of the scheduler's `count` options, or returns `count` to mean "start the next call". */
  pickOr(count: number): number {
    return this.pick(count + 1, (source: Source) => {
      this.sequential ??= source.chance(ODDS.fromStart) ? 0 : source.below(this.calls.length);
      return this.observed.length >= this.sequential && source.chance(ODDS.overlap)
        ? count
        : source.below(count);
    });
  }

  /**
   * Starts the next call, and perhaps more in the same tick. That lets calls race even if they never await a function
   * that was passed to `wrap`.
   */
  startNext(): void {
    do {
      if (this.observed.length === this.calls.length) return this.finish();
      const observed = { start: this.events++, end: Infinity, outcome: PENDING };
      this.orders *= ++this.running;
      perform(this.calls[this.observed.push(observed) - 1], this.target, (outcome) => {
        Object.assign(observed, { end: this.events++, outcome });
        this.running--;
      });
    } while (this.mayOverlap && this.pickOr(1) === 1);
  }

  /**
   * Called when nothing is left to release, so the running calls are blocked. Starts the next call, which may unblock
   * them, or else finishes.
   */
  onStandstill(): void {
    if (this.hasNext(MOST_FORCED_ORDERS)) this.startNext();
    else this.finish();
  }
}
