/**
 * The property that a comparison tests: both sides behave the same on an input. Each distinct difference counts as a
 * separate bug.
 */
import {
  type Case,
  Constant,
  cut,
  hasExtremes,
  type Node,
  nodesOf,
  now,
  show,
  type Span,
  type Steps,
} from "../../../runtime/commands.js";
import type { Probes } from "../../probes/probes.js";
import { status, watch } from "../../workers/child/job.js";
import { LONGEST_CASE } from "../../workers/protocol.js";
import { callText } from "./inputs.js";
import { AGAIN, type Difference, type Assignment, type CaseCounts } from "../assignment.js";
import type { Observation, Patience, Side } from "./side.js";
import { differenceOf, type Found, whereTheyDiffer } from "./differences.js";
import { forReader, withoutAsides } from "./snapshot.js";

/** The limits for a first attempt. They are low, since most cases that run long would do so on both sides. */
const QUICK: Patience = { steps: 100_000, time: 100, wait: 5 };
/**
 * `QUICK` without the time limit, which costs more to enforce than most calls take. It is used until cases turn out to
 * be slow. The step limit still stops a loop, and the command kills a process that is stuck elsewhere, as in a regex.
 */
const UNTIMED: Patience = { ...QUICK, time: Infinity };
const LONGEST_UNTIMED = 1500;
/**
 * The limits for a retry after only one side hit the first attempt's limits. If the arguments are small, code that
 * takes this many steps is probably hung rather than busy.
 */
const PATIENT: Patience = { steps: 3_000_000, time: 1000, wait: 300 };
const LARGE = 1000;
/**
 * How many large inputs may be retried to check for a hang. They may need any number of steps, so only a time limit can
 * detect the hang, which makes each retry slow.
 */
const MOST_TIMED = 2;
const MOST_OF_A_KIND = 3;
const MAX_SHOWN = 2000;

const hasHung = ({ outcomes }: Observation): boolean => outcomes.at(-1)?.kind === "hung";

function isLarge(span: Span): boolean {
  const nodes = nodesOf(span);
  return (
    nodes.length > LARGE ||
    nodes.some(({ span: { choice } }) => {
      const size = typeof choice === "string" ? choice.length : Math.abs(Number(choice));
      return (size > LARGE && size < Infinity) || (size > 0 && size < 1 / LARGE);
    })
  );
}

export class Judge {
  readonly tally: CaseCounts = { returned: 0, threw: 0, slow: 0, unstable: 0, historic: 0 };
  /**
   * Maps a label, such as "result, extreme", to the differences found so far with that label. Each difference is
   * recorded as the indexes of the hunks (ranges of changed lines) that its case ran.
   */
  private readonly known = new Map<string, number[][]>();
  private readonly differences = new WeakMap<object, { found: Found; label: string; hunks: number[] }>();
  private slowCases = 0;
  /** The large inputs, as text, that may be retried under a time limit alone to check for a hang. */
  private readonly timed = new Set<string>();

  constructor(
    private readonly assignment: Assignment,
    private readonly sides: readonly Side[],
    private readonly probes: Probes,
    /**
     * True if this worker reruns the inputs that a search found, to confirm them. Each input then counts as a separate
     * difference.
     */
    private readonly isConfirming: boolean,
    /** True if calls need a time limit, because there are no probes to count steps or because cases have been slow. */
    private isWary: boolean,
    /** In seconds: how long the search must have run before a large input may be retried to check for a hang. */
    private readonly timesAfter: number,
  ) {}

  private *observe(span: Span, patience: Patience): Steps<Observation[]> {
    const observations: Observation[] = [];
    for (const side of this.sides) observations.push(yield* side.observe(span, patience));
    this.sides[0].enter();
    return observations;
  }

  /** Runs a case in a process that has only one side, and returns the outcome of the last call as text. */
  *describe(tried: Case): Steps<string> {
    const [{ outcomes }] = yield* this.observe(tried.span.children[0], PATIENT);
    return cut(forReader(outcomes[outcomes.length - 1].text), MAX_SHOWN);
  }

  /** Throws if the sides differ. */
  *check(tried: Case): Steps<void> {
    try {
      yield* this.compare(tried);
    } finally {
      for (const side of this.sides) side.showsField = undefined;
      watch.longestCase = this.isWary ? LONGEST_CASE : LONGEST_UNTIMED;
    }
  }

  /** Raises the running case's time limit, so that the command does not kill this process as hung. */
  private takeTime(tried: Case): void {
    watch.longestCase = LONGEST_CASE;
    tried.property.hooks.onInput?.(tried);
  }

  private *compare(tried: Case): Steps<void> {
    const { tally } = this;
    const [span] = tried.span.children;
    const { isShrinking } = tried.source.tally;
    let patience = this.isConfirming ? PATIENT : this.isWary ? QUICK : UNTIMED;
    const started = now();
    let observations = yield* this.observe(span, patience);
    // Wait for a third slow case, since one may be slow only because it ran first or the machine was busy.
    this.isWary ||= now() - started > QUICK.time && ++this.slowCases > 2;
    let found = differenceOf(observations[0], observations[1]);
    if (found && found.kind !== "hang" && this.hideOldDifferences(span)) {
      observations = yield* this.observe(span, patience);
      found = differenceOf(observations[0], observations[1]);
    }
    if (found?.kind === "hang" && !this.isConfirming) {
      const error = this.errorFor(found, tried);
      if (this.isKnown(error) && !isShrinking) throw error;
      if (isLarge(span) && !this.mayBeTimed(tried)) return this.giveUp();
      this.takeTime(tried);
      patience = isLarge(span) ? { ...PATIENT, steps: Infinity } : PATIENT;
      observations = yield* this.observe(span, patience);
      found = differenceOf(observations[0], observations[1]);
    }
    if (observations.every(hasHung) && !(found && found.calls < observations[0].outcomes.length))
      return this.giveUp();
    const hasReturned = observations.some(({ outcomes }) => outcomes[0].kind === "returned");
    tally[hasReturned ? "returned" : "threw"]++;
    if (!hasReturned) tally.error = forReader(observations[1].outcomes[0].text);
    if (found === undefined) return;
    const error = this.errorFor(found, tried);
    if (found.kind === "hang" || (this.isKnown(error) && !isShrinking)) throw error;
    if (!this.assignment.keepsState && (yield* this.isRepeated(span, observations, patience))) throw error;
    // A counter or a cache can make a result depend on earlier cases, so reload both sides and run the case again.
    yield* this.reload(tried);
    observations = yield* this.observe(span, patience);
    const afresh = differenceOf(observations[0], observations[1]);
    // Reloading removed the difference, so count it as `historic`, unless it was in printed output. A dependency may
    // print a warning only once, and so for only one side.
    if (afresh === undefined) return void (tally.historic += Number(found.kind !== "output"));
    yield* this.reload(tried);
    if (!(yield* this.isRepeated(span, observations, patience))) tally.unstable++;
    else if (afresh.kind !== "hang") throw this.errorFor(afresh, tried);
  }

  /**
   * Makes snapshots leave out any field of an argument that differed between the sides even before the call, as when
   * the argument's constructor changed. Such a field is hidden until its value changes, or always if one side lacks it.
   * Returns whether there are any such fields.
   */
  private hideOldDifferences(span: Span): boolean {
    const [before, after] = this.sides.map((side) => side.fieldsBefore(span));
    const textsOf = (fields: typeof before, key: string | symbol): string[] | undefined =>
      fields.get(key)?.map(withoutAsides);
    const keys = [...before.keys(), ...after.keys()].filter(
      (key) => String(textsOf(before, key)) !== String(textsOf(after, key)),
    );
    for (const [at, side] of this.sides.entries())
      side.showsField = (key, text) =>
        !keys.includes(key) ||
        (before.has(key) &&
          after.has(key) &&
          !textsOf([before, after][at], key)?.includes(withoutAsides(text)));
    return keys.length > 0;
  }

  private *isRepeated(span: Span, observations: readonly Observation[], patience: Patience): Steps<boolean> {
    const again = yield* this.observe(span, patience);
    return again.every((one, at) => differenceOf(observations[at], one) === undefined);
  }

  private *reload(tried: Case): Steps<void> {
    for (const side of this.sides.toReversed()) {
      this.takeTime(tried);
      yield* side.load();
    }
  }

  /** Counts the case as slow and clears its feedback, so that the search does not generate more cases like it. */
  private giveUp(): void {
    this.tally.slow++;
    this.probes.comparisons = [];
    for (const { counts } of this.probes.files.values()) counts.fill(0, 1);
  }

  private mayBeTimed(tried: Case): boolean {
    const text = show(tried.inputs()[0]);
    // Retry a large input only after `timesAfter` seconds, so that small inputs get the first chance to show a hang.
    if (this.timed.size < MOST_TIMED && status.elapsed > this.timesAfter && !tried.source.tally.isShrinking)
      this.timed.add(text);
    return this.timed.has(text);
  }

  /**
   * Returns the error to throw for a difference. The search reports one bug for each error name, so two differences
   * share a name if they probably have one cause. That is assumed if both are of the same kind, and the later case ran
   * all the changed code that the earlier one ran.
   */
  private errorFor(found: Found, tried: Case): Error {
    const label = `${found.kind}${hasExtremes(tried.span) ? ", extreme" : ""}${this.repeats(tried, found) ? ", repeated" : ""}`;
    const hunks = [...this.probes.files.values()].flatMap(({ counts, focus, offset }) =>
      focus.flatMap((probes, at) => (probes.some((probe) => counts[probe] > 0) ? offset + at : [])),
    );
    const known = this.known.get(label) ?? [];
    const earlier = known.findIndex((others) => others.every((hunk) => hunks.includes(hunk)));
    const number = earlier < 0 ? Math.min(known.length, MOST_OF_A_KIND - 1) : earlier;
    const name = this.isConfirming ? this.callOf(tried, found.calls) : `${label} ${number}`;
    // The error has no message or stack, so that its name alone identifies the bug.
    const error = Object.assign(Object.create(Error.prototype) as Error, { name, stack: "" });
    this.differences.set(error, { found, label, hunks });
    return error;
  }

  /**
   * Whether the difference appeared after the first call, in an input that calls the export more than once. That does
   * not prove that the repeated call is needed.
   */
  private repeats(tried: Case, { calls }: Found): boolean {
    const isAgain = ({ span: { strategy } }: Node): boolean =>
      strategy instanceof Constant && strategy.value === AGAIN;
    return this.assignment.keepsState && calls > 1 && nodesOf(tried.span).some(isAgain);
  }

  private isKnown(error: Error): boolean {
    const { label = "" } = this.differences.get(error) ?? {};
    return Number(error.name.slice(label.length)) < (this.known.get(label)?.length ?? 0);
  }

  callOf(tried: Case, calls: number): string {
    const [{ strategy, span }] = tried.inputs();
    return callText(this.assignment, strategy.stored(span), calls);
  }

  /** Records the difference of a fully shrunk case as known, and returns its description. */
  learn(tried: Case): Difference | undefined {
    const error = tried.cause as Error;
    const { found, label = "", hunks = [] } = this.differences.get(error) ?? {};
    if (found === undefined) return undefined;
    if (!this.isKnown(error)) this.known.set(label, [...(this.known.get(label) ?? []), hunks]);
    const [before, after] = whereTheyDiffer(forReader(found.old), forReader(found.new)).map((text) =>
      cut(text, MAX_SHOWN),
    );
    return {
      kind: found.kind,
      call: this.callOf(tried, found.calls),
      old: before,
      new: after,
      isExtreme: hasExtremes(tried.span),
      isRepeated: this.repeats(tried, found),
    };
  }
}
