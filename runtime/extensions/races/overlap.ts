/** Makes a list of calls on one target, with some of them overlapping, and notes what each gave and when. */
import type { Source } from "../../choices/source.js";
import { isThenable } from "../../values/made.js";
import { PENDING, resultText } from "./results.js";
import type { Decisions } from "./schedule.js";

const MOST_AT_ONCE = 3;
/** Calls stop overlapping once they could be put in so many orders, each of which the check may have to run. */
const MOST_ORDERS = 100;
/** A call that waits for later ones overlaps them all. Past so many orders, the rest of the list is left out. */
const MOST_FORCED_ORDERS = 1000;

const ODDS = {
  /** The chance that overlaps begin with the first call, where set-up races, and not once some state has been built. */
  fromStart: 0.4,
  overlap: 0.4,
};

export interface Runnable {
  readonly method: string;
  on(target: never): unknown;
}

export interface Observed {
  /** As positions among all the starts and ends. */
  start: number;
  end: number;
  outcome: string;
}

/** Makes a call, and gives `onEnd` what came of it: at once, or when its promise settles. */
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
  /** In a fresh case, how many calls are made one at a time first. */
  private sequential: number | undefined = undefined;

  constructor(
    private readonly calls: readonly Runnable[],
    private readonly target: object,
    private readonly pick: Decisions["pick"],
  ) {
    this.done = new Promise((resolve) => (this.finish = resolve));
  }

  /** No call is running, so the next one can only start. */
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

  /** One of `count` other options, or else `count` itself, which is to start the next call now. */
  pickOr(count: number): number {
    return this.pick(count + 1, (source: Source) => {
      this.sequential ??= source.chance(ODDS.fromStart) ? 0 : source.below(this.calls.length);
      return this.observed.length >= this.sequential && source.chance(ODDS.overlap)
        ? count
        : source.below(count);
    });
  }

  /** Calls that start in one go race even where they await nothing that is wrapped. */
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

  /** Nothing is left to release, so the calls that are running wait for a later one, or for ever. */
  onStandstill(): void {
    if (this.hasNext(MOST_FORCED_ORDERS)) this.startNext();
    else this.finish();
  }
}
