import type { Plan } from "../../choices/span.js";
import { now, showProgress } from "../../platform.js";
import type { Doubt } from "../../report/failure.js";
import { shrink } from "../../shrink/passes.js";
import { Shrinker } from "../../shrink/shrinker.js";
import { putPollutionBack, setPollutionAside } from "../../values/pollution.js";
import { describeThrown } from "../../values/thrown.js";
import { Case } from "../case.js";
import type { Property } from "../property.js";
import type { Steps } from "../steps.js";
import { Skip } from "../outcome.js";
import { Rejection } from "../../choices/rejection.js";

const QUIET_MS = 1000;
const SKIPPED = new Rejection("`skip`");

/** The budget of calls and time for shrinking, shared by all the bugs of a run. */
export class Allowance {
  calls = 0;
  /** The latest shrinker, which has the best case so far. */
  shrinker: Shrinker<Case> | undefined;
  private longestCall = 0;
  private readonly started = now();
  private lastShown = this.started + QUIET_MS;

  constructor(
    private readonly maxCalls: number,
    private readonly deadline: number,
  ) {}

  /** Why shrinking must stop, or `undefined` if it may continue. It reserves the time for two more calls. */
  get spent(): string | undefined {
    if (this.calls >= this.maxCalls) return `at the \`maxShrinks\` limit of ${this.maxCalls} calls`;
    const time = now();
    return time + 2 * this.longestCall > this.deadline
      ? `at its time limit, after ${Math.round(time - this.started)} ms`
      : undefined;
  }

  *run(tried: Case): Steps<Case> {
    const before = now();
    tried.source.tally.isShrinking = true;
    putPollutionBack();
    yield* tried.run();
    setPollutionAside();
    // Treat a skip during shrinking as a rejection, so that it does not hide the original failure.
    if (tried.outcome instanceof Skip) {
      tried.property.test?.undoSkip();
      tried.outcome = SKIPPED;
    }
    if (!tried.hasNoArguments) this.calls++;
    const after = now();
    this.longestCall = Math.max(this.longestCall, after - before);
    if (after > this.lastShown + 200) {
      this.lastShown = after;
      showProgress(
        `arbitype: shrinking, ${this.calls} calls in ${Math.round((after - this.started) / 1000)} s`,
      );
    }
    return tried;
  }

  close(): void {
    if (this.lastShown > this.started + QUIET_MS) showProgress("");
  }
}

export interface Minimum {
  case: Case;
  steps: number;
  doubt: Doubt | undefined;
  /** Why shrinking stopped early. */
  stopped: string | undefined;
}

/** Shrinks a failure, accepting only cases with the same bug. `meet` is called with each case that has another bug. */
export function* minimise(
  property: Property,
  first: Case,
  allowance: Allowance,
  meet: (other: Case) => void,
): Steps<Minimum> {
  const following = (plans: readonly Plan[]): Case =>
    Case.following(property, plans, { isOrdinary: first.source.isOrdinary });
  const again = (tried: Case): Steps<Case> => allowance.run(following(tried.span.children));
  const unshrunk = { case: first, steps: 0, doubt: undefined, stopped: undefined };
  let shrinker: Shrinker<Case> | undefined;
  let stopped: string | undefined;
  try {
    if (allowance.spent) return { ...unshrunk, stopped: allowance.spent };
    const confirmed = yield* again(first);
    const wanted = confirmed.bug;
    if (wanted !== first.bug) return { ...unshrunk, doubt: wanted === undefined ? "flaky" : "inconstant" };

    // Shrink `confirmed`, not `first`, since its generated indexes and functions have recorded how they were used.
    shrinker = allowance.shrinker = new Shrinker(confirmed, following, property.hooks.guide?.repair);
    const shrinking = shrink(shrinker);
    for (let step = shrinking.next(); !step.done && !(stopped = allowance.spent);) {
      const tried = step.value as Case | undefined;
      const isDisturbed = property.leftovers.running > 0;
      const shown = tried && (yield* allowance.run(tried)).bug;
      if (tried && shown !== undefined && shown !== wanted && !isDisturbed) meet(tried);
      step = shrinking.next(shown === wanted);
    }
    const { best, steps } = shrinker;
    const isFlaky = steps > 0 && !stopped && (yield* again(best)).bug === undefined;
    return { case: best, steps, doubt: isFlaky ? "flaky" : undefined, stopped };
  } catch (thrown) {
    stopped = `on an error in the shrinker (${describeThrown(thrown, "It")})`;
    return { ...unshrunk, case: shrinker?.best ?? first, steps: shrinker?.steps ?? 0, stopped };
  }
}
