/** `s.linearizable`: overlapping calls must return the same results as some one-at-a-time order of those calls. */
import type { Timeline } from "./timeline.js";
import { afterMicrotasks, now } from "../../platform.js";
import type { Scheduler } from "../../types/scheduler.js";
import { checkFunction, refuse } from "../../values/arguments.js";
import { cut } from "../../values/print.js";
import { type Activity, quiet } from "./activity.js";
import { fakeClock } from "./fake-clock.js";
import { type Observed, Overlap, perform, type Runnable } from "./overlap.js";
import { PENDING, TimeStamps } from "./results.js";
import type { Decisions } from "./schedule.js";
import { PATIENCE } from "./waiting.js";
import { pause, TimerLoop } from "./timer-loop.js";
import { drive } from "../../run/steps.js";

type Make = Parameters<Scheduler["linearizable"]>[1];

const MOST_TIMERS = 1000;
/**
 * How much later a delayed replay starts, and how much longer each of its calls takes, in milliseconds. The delays
 * reveal which results contain the time.
 */
const DELAY = { start: 1001, call: 1 };

export interface Scheduling {
  scheduler: Scheduler;
  timeline: Timeline;
  activity: Activity;
  pick: Decisions["pick"];
  /** Asks the scheduler to run the calls of `overlap`. Resolves once no call is left that can start or end. */
  drive(overlap: Overlap): Promise<void>;
  /** Called when the check passes, with each call's result or error as text. */
  onPass(outcomes: string[]): void;
}

class Replays {
  /** The replay that matched for longest: its calls up to and including the first mismatch, and that call's outcome. */
  closest = { order: [] as number[], outcome: "" };
  private readonly stamps = new TimeStamps();

  constructor(
    private readonly calls: readonly Runnable[],
    private readonly make: Make,
    private readonly observed: readonly Observed[],
    private readonly activity: Activity,
    /** What a fake clock showed when the overlapping run began. */
    private readonly start: number | undefined,
  ) {}

  /** Waits until `hasEnded` returns true, or until no timer or I/O is left that could make it true. */
  private async settle(hasEnded: () => boolean): Promise<void> {
    const { activity } = this;
    if (!hasEnded()) await new Promise<void>(afterMicrotasks);
    if (hasEnded()) return;
    const since = now();
    const patience = (): number =>
      activity.isBusy ? PATIENCE.deadlock[1] : activity.mayBeOutside ? PATIENCE.deadlock[0] : 0;
    await quiet();
    await drive(
      new TimerLoop(fakeClock, MOST_TIMERS).run({
        isOver: hasEnded,
        *rest() {
          if (!hasEnded()) yield quiet();
        },
        mayFire: () => !activity.isBusy,
        isPatient: () => now() - since < patience(),
      }),
    );
  }

  /** Runs the calls in `order` one at a time on a new target, until `isEnough` is true. Returns their outcomes. */
  async run(
    order: readonly number[],
    isEnough: (at: number, outcome: string) => boolean,
    isDelayed = false,
  ): Promise<string[]> {
    const clock = fakeClock();
    if (this.start !== undefined) {
      clock?.reset();
      clock?.setSystemTime(this.start + (isDelayed ? DELAY.start : 0));
    }
    let made: PromiseSettledResult<object> | undefined;
    void Promise.allSettled([this.make((target) => target)]).then(([result]) => (made = result));
    await this.settle(() => made !== undefined);
    if (made?.status !== "fulfilled")
      throw made?.reason ?? new Error("The `make` of `linearizable` never settled.");
    const outcomes: string[] = [];
    for (const at of order) {
      let outcome = PENDING;
      perform(this.calls[at], made.value, (own) => (outcome = own));
      if (isDelayed) clock?.setSystemTime(clock.now + DELAY.call);
      await this.settle(() => outcome !== PENDING);
      // Work that a call leaves behind is done before the next begins, as it is in the overlapping run.
      await new Promise<void>(afterMicrotasks);
      if (isEnough(at, outcomes[outcomes.push(outcome) - 1])) break;
    }
    return outcomes;
  }

  /**
   * The calls that may come next after `order`. A call qualifies if no other remaining call ended before it started.
   * The likeliest, which is the call that ended earliest, comes first.
   */
  private nextAfter(order: readonly number[]): number[] {
    const { observed } = this;
    const taken = new Set(order);
    const left = [...observed.keys()].filter((at) => !taken.has(at));
    const firstEnd = Math.min(...left.map((at) => observed[at].end));
    return left
      .filter((at) => observed[at].start < firstEnd)
      .sort((a, b) => observed[a].end - observed[b].end || a - b);
  }

  /** Extends the prefix `start` to a full order, by taking the likeliest next call each time. */
  completed(start: readonly number[]): number[] {
    const order = [...start];
    while (order.length < this.observed.length) order.push(this.nextAfter(order)[0]);
    return order;
  }

  /** Under a fake clock, finds the parts of results that depend on the time. Returns whether it found any new ones. */
  async findTimeStamps(): Promise<boolean> {
    if (this.start === undefined) return false;
    const order = this.completed(this.closest.order);
    const [first, second] = [await this.run(order, () => false), await this.run(order, () => false, true)];
    const again = await this.run(order, () => false);
    const learnt = order.filter(
      (at, place) =>
        first[place] === again[place] &&
        this.stamps.learn(this.calls[at].method, first[place], second[place]),
    );
    if (learnt.length > 0) this.closest = { order: [], outcome: "" };
    return learnt.length > 0;
  }

  /**
   * Searches depth first for an order that reproduces the observed results, and returns whether there is one. A target
   * cannot be copied, so each order is run from the start, up to its first wrong result.
   */
  async findOrder(): Promise<boolean> {
    for (let order = this.completed([]); ;) {
      const isWrong = (at: number, outcome: string): boolean => {
        const { method } = this.calls[at];
        return (
          this.stamps.without(method, outcome) !== this.stamps.without(method, this.observed[at].outcome)
        );
      };
      const outcomes = await this.run(order, isWrong);
      let place = outcomes.length - 1;
      if (place < 0 || !isWrong(order[place], outcomes[place])) return true;
      if (place >= this.closest.order.length)
        this.closest = { order: order.slice(0, place + 1), outcome: outcomes[place] };
      let other: number | undefined;
      for (; place >= 0 && other === undefined; place--) {
        const options = this.nextAfter(order.slice(0, place));
        other = options.at(options.indexOf(order[place]) + 1);
      }
      if (other === undefined) return false;
      order = this.completed([...order.slice(0, place + 1), other]);
    }
  }
}

export async function checkLinearizable(
  calls: readonly Runnable[],
  make: Make,
  scheduling: Scheduling,
): Promise<void> {
  const { scheduler, timeline, activity } = scheduling;
  if (!Array.isArray(calls) || !calls.every((call) => typeof call?.on === "function"))
    refuse("The first argument of `linearizable`", "a parameter of type `Calls`", calls);
  checkFunction(make, "The second argument of `linearizable`");
  const wrap: Scheduler["wrap"] = (target, options) => {
    if (options?.mayReject)
      throw new TypeError(
        "`linearizable` takes no `mayReject`, since no one-at-a-time run has those errors. Test them with `s.run`.",
      );
    return scheduler.wrap(target, options);
  };
  const start = fakeClock()?.now;
  timeline.showsResults = true;
  const target = await scheduler.run(Promise.resolve(make(wrap)));
  const overlap = new Overlap(calls, target, scheduling.pick);
  await scheduling.drive(overlap);
  const { observed } = overlap;
  const replays = new Replays(calls, make, structuredClone(observed), activity, start);
  timeline.isMuted = true;
  try {
    do if (await replays.findOrder()) return scheduling.onPass(observed.map(({ outcome }) => outcome));
    while (await replays.findTimeStamps());
    const order = replays.completed(replays.closest.order);
    const first = await replays.run(order, () => false);
    // Let real time pass between the two replays, so that a result that contains the time differs.
    await pause(3);
    const second = await replays.run(order, () => false);
    const at = first.findIndex((outcome, place) => outcome !== second[place]);
    throw at < 0
      ? raceError(calls, observed, replays.closest)
      : inconstancyError(calls[order[at]], first[at], second[at]);
  } finally {
    timeline.isMuted = false;
  }
}

function raceError(
  calls: readonly Runnable[],
  observed: readonly Observed[],
  { order, outcome }: Replays["closest"],
): Error {
  const nameOf = (at: number): string => `call ${at + 1} (${calls[at].method})`;
  const last = order[order.length - 1];
  const overlaps = observed.flatMap(({ start }, at) => {
    const others = [...observed.keys()].filter((other) => other < at && observed[other].end > start);
    return others.length > 0 ? `\n  ${nameOf(at)} overlapped ${others.map(nameOf).join(" and ")}` : [];
  });
  const cause =
    overlaps.length > 0
      ? overlaps.join("")
      : "\n  No calls overlapped, so one leaves work running after it has ended.";
  return Object.assign(
    new Error(
      `No one-at-a-time order of these calls gives the same results.${cause}\n` +
        `  ${nameOf(last)} gave ${cut(observed[last].outcome, 200)}, and in the nearest order it gives ${cut(outcome, 200)}`,
    ),
    { name: "Race" },
  );
}

function inconstancyError({ method }: Runnable, first: string, second: string): Error {
  return new Error(
    `\`linearizable\` cannot check this class, since its results differ from run to run even one call at a time: \`${method}\` gave ${cut(first, 100)} and then ${cut(second, 100)}.\n` +
      "Have `make` start from new state and fix any random source, take a `Clock` for the time, or leave the method out of `Calls`.",
  );
}
