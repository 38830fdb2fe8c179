import { accepts, Fitting, Misfit } from "../choices/fitting.js";
import { asRejection, Rejection } from "../choices/rejection.js";
import { FUEL, type Source } from "../choices/source.js";
import { checkStrategy, type BaseStrategy } from "../choices/strategy.js";
import type { Strategy } from "../types/strategy.js";
import type { TestCase } from "../types/test-case.js";
import { checkNumber, checkShare, refuse } from "../values/arguments.js";
import { print } from "../values/print.js";

/** A value that was drawn while the property ran. */
export interface Draw {
  readonly strategy: BaseStrategy<unknown>;
  readonly name: string | undefined;
}

export interface StoredDraw {
  value: unknown;
  /** Its parameter's name. */
  name?: string;
  /** The name that `draw` was given. */
  label?: string | undefined;
  isTaken?: boolean;
}

/** In place of a stored value, for a parameter that is newer than the failure. It gets its simplest value. */
export const MISSING = Symbol("missing");

/** What a case has told the run about itself. */
export class Remarks {
  readonly notes: string[] = [];
  readonly labels = new Set<string>();
  /** The share that each `cover` asks for. */
  readonly covers = new Map<string, number>();
  score: number | undefined;
}

/** One call of the property. */
export class Case implements TestCase {
  /** The case that was entered last. It is left in place, since storing it for each call is slow. */
  static latest: Case | undefined = undefined;

  /** The case whose property is on the stack. */
  static get current(): Case | undefined {
    return Case.latest?.isOnStack ? Case.latest : undefined;
  }

  isOnStack = false;

  /** Kept only while recording. */
  draws: Draw[] | undefined = undefined;
  remarks: Remarks | undefined = undefined;
  /** Set even if the property catches the rejection. */
  rejection: Rejection | undefined = undefined;
  /** Stored values for the draws, in their old order. */
  pending: StoredDraw[] | undefined = undefined;
  /** Why one of those could not be used. */
  misfit: string | undefined = undefined;
  finished = false;
  /** How many spans the parameters took, once there has been a draw. */
  private given: number | undefined = undefined;

  constructor(
    readonly source: Source,
    /** The run's seed, from which a nested run takes its own. */
    readonly seed: number,
  ) {}

  private get said(): Remarks {
    if (this.finished) throw new Error("A `TestCase` was used after its case ended. Await whatever uses it.");
    return (this.remarks ??= new Remarks());
  }

  draw<T>(strategy: Strategy<T>, name?: string): T {
    if (this.finished) void this.said;
    const drawable = checkStrategy(strategy, "The argument of `draw`");
    const { source } = this;
    const { recorder } = source;
    source.late = true;
    source.fuel = FUEL;
    recorder?.decider?.widen(drawable.count);
    this.given ??= recorder?.roots.length;
    const stored = this.storedFor(drawable, name);
    try {
      if (stored)
        recorder?.improvise(stored.value === MISSING ? undefined : drawable.fit(stored.value, new Fitting()));
      const value = drawable.generate(source);
      if (recorder) (this.draws ??= []).push({ strategy: drawable, name });
      return value;
    } catch (thrown) {
      this.dropUnfinishedDraw();
      if (thrown instanceof Misfit) this.misfit = thrown.explain(name ?? stored?.name ?? "draw(...)");
      throw (this.rejection = thrown instanceof Misfit ? new Rejection("`draw`") : asRejection(thrown));
    }
  }

  /** The first stored draw of that name, or else the one that had this position. */
  private storedFor(strategy: BaseStrategy<unknown>, name = ""): StoredDraw | undefined {
    const same = this.pending?.find(({ label = "", isTaken }) => !isTaken && label === name);
    if (same) return Object.assign(same, { isTaken: true });
    // It may belong to a draw that is yet to come, so it stays, and need not fit.
    const other = this.pending?.[this.draws?.length ?? 0];
    return other && other.value !== MISSING && accepts(strategy, other.value) ? other : undefined;
  }

  /** A draw that threw, or that a timeout cut short, leaves spans that belong to no value. */
  dropUnfinishedDraw(): void {
    const { recorder } = this.source;
    if (recorder === undefined || this.given === undefined) return;
    recorder.unwind();
    recorder.roots.splice(this.given + (this.draws?.length ?? 0));
  }

  note(...parts: unknown[]): void {
    const { notes } = this.said;
    if (this.source.recorder)
      notes.push(parts.map((part) => (typeof part === "string" ? part : print(part))).join(" "));
  }

  label(name: string): void {
    this.said.labels.add(typeof name === "string" ? name : refuse("A label", "a string", name));
  }

  cover(share: number, condition: unknown, name: string): void {
    if (typeof name !== "string") refuse("The name of a `cover`", "a string", name);
    this.said.covers.set(name, checkShare(share, "The share of a `cover`"));
    if (condition) this.label(name);
  }

  target(score: number): void {
    this.said.score = checkNumber(score, "The score of `target`");
    this.source.unrepeatable = true;
  }
}

/** As a parameter's default value, gives that parameter its own strategy, which may use earlier parameters. */
export function draw<T>(strategy: Strategy<T>): T {
  if (Case.current) return Case.current.draw(strategy);
  throw new Error(
    "`draw` works in a property's parameters, and in its body up to the first `await`. After that, take a `TestCase` parameter and call its `draw`.",
  );
}

/** How many runs are close to giving up. Only then is a stack worth its cost at each rejection. */
export const tracing = { runs: 0 };

/** Rejects the case unless `condition` holds. A rejected case neither passes nor fails. */
export function assume(condition: unknown): asserts condition {
  if (condition) return;
  const rejection = new Rejection("`assume`", tracing.runs > 0 ? new Error() : undefined);
  if (Case.current) Case.current.rejection = rejection;
  throw rejection;
}
