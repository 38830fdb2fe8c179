import { print } from "../../values/print.js";
import { describeThrown, isError } from "../../values/thrown.js";
import type { Span } from "../../choices/span.js";
import type { Source } from "../../choices/source.js";

/** What happened in one case, in order: calls, results, steps of time and the scheduler's decisions. */
export class Timeline {
  /** The generated call that was made last. A later choice belongs to it, and is deleted with it. */
  call: Span | undefined = undefined;
  /** The strategy under whose parameter a report prints it. */
  owner: object | undefined = undefined;
  /** It has more than a scheduler's decisions, so the results of wrapped calls help to follow it. */
  showsResults = false;
  /** Calls are being repeated for a check, and are no part of what happened. */
  isMuted = false;
  /** How many calls of `clock.advance` are under way. The scheduler leaves the clock to those. */
  advancing = 0;
  /** Set by a scheduler. Its promise settles once time may pass. */
  beforeTime: (() => Promise<void> | undefined) | undefined = undefined;
  /** How many generated calls have been made. */
  calls = 0;
  private readonly events: (() => string)[] = [];

  /** A case that `isReported` may be the one in the report, so its values are printed before they can change. */
  constructor(private readonly isReported: () => boolean) {}

  /** Most cases pass, and their text is never made. */
  text(make: () => string): () => string {
    let text = this.isReported() ? make() : undefined;
    return () => (text ??= make());
  }

  add(verb: string, what: () => string): void {
    if (!this.isMuted) this.addLater(verb, this.text(what));
  }

  /** The same, for an event whose text is known only afterwards. */
  addLater(verb: string, what: () => string): void {
    this.events.push(() => `${verb.padEnd(7)} ${what()}`);
  }

  get lines(): string[] {
    return this.events.map((event) => event());
  }
}

/** Holds the timeline of the case that `source` draws, once it has a scheduler or a clock. */
export function timelineSlot({ state, tally }: Source): { timeline?: Timeline } {
  return state.of(tally, () => ({}));
}

/** A call's arguments, in brackets. */
export function argumentsText(args: readonly unknown[]): string {
  return `(${args.map((arg) => print(arg, 60)).join(", ")})`;
}

/** A result or an error, to follow the text of its call. */
export function resultText(value: unknown): string {
  return value === undefined
    ? ""
    : `: ${isError(value) ? describeThrown(value).split("\n")[0] : print(value, 80)}`;
}
