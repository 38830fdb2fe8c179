/** Counts, through the probes in a property's body, the cases in which each assertion ran and each call refused. */
import type { Listener, Site, Watched } from "../../schema.js";
import { refusalOf } from "./refusals.js";

/** An assertion or a success in a smaller share of the cases is too rare. */
const RARE = 0.05;
/** With fewer cases than this, such a share says nothing. */
const LEAST_CASES = 20;
/** So many cases are a real test, whatever their share. */
const ENOUGH = 100;
const MOST_ASSERTIONS = 3;

/** What a place did in a case, where that was no refusal. */
const RAN = "ran";

/** One watched place, in one run. */
class Place {
  /** The passed cases in which it ran and did not refuse. */
  successes = 0;
  /** Each refusal with its number of passed cases. There is seldom more than one. */
  readonly refusals: { words: string; cases: number }[] = [];
  /** The passed cases that came to it. */
  reached = 0;
  /** In the running case: what it did each time, or `RAN` if that varied. */
  private outcome: string | undefined = undefined;
  /** In the running case: the times that a `try` began and its `catch` did not follow. */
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
  /** The places that have not yet shown enough successes. Only these cost any time. */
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

  /** Ends the running case. One that was rejected, or that was no part of the search, does not count. */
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

  /** Another run of the same property is under way, and the probes cannot tell their cases apart. So neither counts. */
  private giveUp(): void {
    for (const { id } of this.site.watch?.watched ?? []) this.listeners[id] = undefined;
    this.places = [];
  }

  /** The end of a sentence for each place that was hardly tried. With `isExhausted`, every value was. */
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
    // A later call is often refused only because the first was.
    return [...refusals.slice(0, 1), ...assertions.slice(0, MOST_ASSERTIONS)];
  }
}
