import { print } from "../../values/print.js";
import { describeThrown, isError } from "../../values/thrown.js";
import type { Span } from "../../choices/span.js";
import type { Source } from "../../choices/source.js";

/** What happened in one case, in order: calls, results, steps of time and the scheduler's decisions. */
export class Timeline {
  /**
   * The span of the method call, from a `Calls` parameter, that the property made last. The scheduler's and the clock's
   * choices from then on belong to that call, so shrinking deletes them along with it.
   */
  call: Span | undefined = undefined;
  /** The `Scheduler` or `Clock` strategy whose parameter shows this timeline in a report. */
  owner: object | undefined = undefined;
  /**
   * Whether to print the results of wrapped calls. Results help the reader only if the timeline shows more than the
   * scheduler's decisions, such as steps of a `Clock` or method calls from `Calls`.
   */
  showsResults = false;
  /** True while `linearizable` replays calls for its check. `add` records nothing then. */
  isMuted = false;
  /** How many calls of `clock.advance` are in progress. While there are any, the scheduler does not move the clock. */
  advancing = 0;
  /**
   * Set by a scheduler. Returns a promise that resolves when time may pass, or `undefined` if time may pass at once.
   */
  beforeTime: (() => Promise<void> | undefined) | undefined = undefined;
  /** How many method calls from a `Calls` parameter the property has made. */
  calls = 0;
  private readonly events: (() => string)[] = [];

  /**
   * `isReported` returns true if this case may appear in the report. Its values are then printed at once, before they
   * can be mutated.
   */
  constructor(private readonly isReported: () => boolean) {}

  /** Memoises `make`. It is called lazily unless the case may be reported, since most cases pass and need no text. */
  text(make: () => string): () => string {
    let text = this.isReported() ? make() : undefined;
    return () => (text ??= make());
  }

  add(verb: string, what: () => string): void {
    if (!this.isMuted) this.addLater(verb, this.text(what));
  }

  /** Like `add`, for an event whose text is not known yet. `what` is called only when `lines` is read. */
  addLater(verb: string, what: () => string): void {
    this.events.push(() => `${verb.padEnd(7)} ${what()}`);
  }

  get lines(): string[] {
    return this.events.map((event) => event());
  }
}

/** The slot for the current case's timeline. It is empty until the case draws a scheduler or a clock. */
export function timelineSlot({ state, tally }: Source): { timeline?: Timeline } {
  return state.of(tally, () => ({}));
}

/** A call's arguments, in brackets. */
export function argumentsText(args: readonly unknown[]): string {
  return `(${args.map((arg) => print(arg, 60)).join(", ")})`;
}

/** Formats a result or an error as a suffix for its call, such as `: 42`. The suffix is empty for `undefined`. */
export function resultText(value: unknown): string {
  return value === undefined
    ? ""
    : `: ${isError(value) ? describeThrown(value).split("\n")[0] : print(value, 80)}`;
}
