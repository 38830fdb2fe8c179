/**
 * Uses the probes in a property's body to count the cases in which each assertion ran, and those in which each call
 * refused its input, as by returning `null` or throwing. Each probed assertion, call or `try` is called a place.
 */
import type { Listener, Site, Watched } from "../../schema.js";
import { refusalOf } from "./refusals.js";

/** An assertion that runs, or a call that succeeds, in less than this share of the cases is reported. */
const RARE = 0.05;
/** With fewer cases than this, the shares mean too little to report. */
const LEAST_CASES = 20;
/** A place that succeeds in this many cases is not reported as rare, even if they are a tiny share of the run. */
const ENOUGH = 100;
const MOST_ASSERTIONS = 3;

/** The outcome of a place that ran and did not refuse its input. */
const RAN = "ran";

/** The counts for one probed assertion, call or `try`, in one run. */
class Place {
  /** The number of passed cases in which this place ran and did not refuse. */
  successes = 0;
  /**
   * Each way in which this place refused its input, such as "answered 400", and in how many passed cases it did. There
   * is seldom more than one way.
   */
  readonly refusals: { words: string; cases: number }[] = [];
  /** The number of passed cases that reached this place. */
  reached = 0;
  /**
   * The result in the running case: a refusal such as "answered 400" if the place refused in that same way every time,
   * and otherwise `RAN`. It is `undefined` until the case reaches the place.
   */
  private outcome: string | undefined = undefined;
  /** How many times in the running case the `try` was entered without its `catch` running. */
  private uncaught = 0;

  constructor(readonly watched: Watched) {}

  readonly listener: Listener = (value) => {
    const { kind } = this.watched;
    if (kind === "try") this.outcome = (this.uncaught += value ? 1 : -1) > 0 ? RAN : "threw";
    else if (this.outcome === RAN) return;
    else {
      const outcome = (kind === "call" && refusalOf(value)) || RAN;
      this.outcome = outcome === (this.outcome ?? outcome) ? outcome : RAN;
    }
  };

  endCase(hasPassed: boolean): void {
    const { outcome } = this;
    this.outcome = undefined;
    this.uncaught = 0;
    if (!hasPassed || outcome === undefined) return;
    this.reached++;
    if (outcome === RAN) return void this.successes++;
    for (const refusal of this.refusals) if (refusal.words === outcome) return void refusal.cases++;
    this.refusals.push({ words: outcome, cases: 1 });
  }
}

export class BodyWatch {
  /** The places with fewer than `enough` successes so far. The others lose their listeners, so they cost no time. */
  private places: Place[];
  private readonly listeners: Record<number, Listener | undefined>;
  private readonly enough: number;

  constructor(
    private readonly site: Site,
    cases: number,
  ) {
    const { watched = [], listeners } = site.watch ?? {};
    this.listeners = listeners ?? {};
    this.places = listeners ? watched.map((one) => new Place(one)) : [];
    this.enough = Math.min(ENOUGH, cases * RARE);
    for (const { watched, listener } of this.places) this.listeners[watched.id] = listener;
  }

  /** Ends the running case. `counts` is false for a case that did not pass or was not part of the search. */
  endCase(counts: boolean): void {
    for (const place of this.places) {
      const { id, kind } = place.watched;
      if (this.listeners[id] !== place.listener) return this.giveUp();
      place.endCase(counts);
      if (place.successes < (kind === "edge" ? 1 : this.enough)) continue;
      this.listeners[id] = undefined;
      this.places = this.places.filter((other) => other !== place);
    }
  }

  /** Stops counting for both runs when two runs of a property overlap, since the probes cannot tell them apart. */
  private giveUp(): void {
    for (const { id } of this.site.watch?.watched ?? []) this.listeners[id] = undefined;
    this.places = [];
  }

  /**
   * A warning for each place that was hardly tested, worded to follow "passed, but". `isExhausted` is true if the run
   * tried every value of the domain.
   */
  findings(passed: number, isExhausted: boolean): string[] {
    if (passed < LEAST_CASES) return [];
    const at = ({ line }: Watched): string => `at ${this.site.file.path}:${line}`;
    const isCall = ({ watched }: Place): boolean => watched.name !== undefined;
    const refusals = this.places.filter(isCall).flatMap(({ watched, refusals, reached }) => {
      const commonest = refusals.find(({ cases }) => cases >= reached * (1 - RARE));
      if (isExhausted || commonest === undefined || reached < LEAST_CASES) return [];
      return (
        `\`${watched.name}\` ${at(watched)} ${commonest.words} in ${commonest.cases} of ${reached} cases. ` +
        "Build inputs that it accepts, with a narrower type or `examples`, or assert that it refuses."
      );
    });
    const assertions = this.places
      .filter((place) => !isCall(place) && place.successes < (isExhausted ? 1 : passed * RARE))
      .map(
        ({ watched, successes }) =>
          `the assertion ${at(watched)} ran in ${successes} of ${passed} cases. ` +
          "Build inputs that get to it, with a narrower type or `examples`.",
      );
    // Report only the first call that refuses its input, since later calls often refuse only because it did.
    return [...refusals.slice(0, 1), ...assertions.slice(0, MOST_ASSERTIONS)];
  }
}
