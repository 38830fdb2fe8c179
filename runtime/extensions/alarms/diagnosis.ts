/** Finds out whether nearly every case fails, and which fields cause the failures. */
import { Leaf } from "../../choices/leaf.js";
import { Recorder } from "../../choices/recorder.js";
import { Source } from "../../choices/source.js";
import { FRESH, planOf, replaced, type Choice, type Plan } from "../../choices/span.js";
import { presetAt } from "../../propose/profile.js";
import type { Alarm, Narrowing } from "../../report/failure.js";
import { Case } from "../../run/case.js";
import type { Allowance } from "../../run/investigation/minimise.js";
import { inputsOf, partsOf, type Part } from "../../run/investigation/parts.js";
import type { Steps } from "../../run/steps.js";
import { guessesFor, type Guess } from "./guesses.js";

/** How many fresh cases are tried, and how many of them may pass. */
const FRESH_CASES = { tried: 30, mostPassing: 3 };
/** How many random values of a field are tried, and how many may pass if the field is still to be blamed. */
const VALUES = { tried: 8, odd: 2 };
const MOST_LEAVES = 40;
const MOST_NAMED = 4;

const leavesOf = (part: Part): Part[] =>
  part.span.strategy instanceof Leaf && part.span.strategy === part.strategy
    ? [part]
    : partsOf(part, true).flatMap(leavesOf);
const placeOf = ({ path }: Part): string => path.replace(/\[\d+\]/g, "[]");
const nameOf = ({ path }: Part): string => /(\w*)[\W\d]*$/.exec(path.replace(/\[\d+\]/g, ""))?.[1] ?? "";

export class Diagnosis {
  private samples = 0;

  constructor(
    private readonly minimum: Case,
    private readonly allowance: Allowance,
  ) {}

  /** Runs a case of ordinary values that follows `plan`. Returns `undefined` once the shrinking budget is spent. */
  private *attempt(plan: Plan): Steps<Case | undefined> {
    if (this.allowance.spent) return undefined;
    const sample = this.samples++;
    const source = new Source(new Recorder(plan)).restart(0, sample, presetAt(0, sample), 0);
    return yield* this.allowance.run(new Case(this.minimum.property, source, { isOrdinary: true }));
  }

  private valuesOf(guess: Guess, leaf: Part): Plan[] {
    const values = guess.strategy().sample(VALUES.tried, { seed: 1 }) as Choice[];
    return values.filter((value) => (leaf.strategy as Leaf<Choice>).has(value)).map(planOf);
  }

  private leavesIn(tried: Case): Part[] {
    return inputsOf(tried).flatMap(leavesOf).slice(0, MOST_LEAVES);
  }

  /** Tries each of `plans` in place of `leaf` and counts the failures, stopping once the count exceeds `most`. */
  private *failuresAmong(leaf: Part, plans: readonly Plan[], most = Infinity): Steps<number> {
    let count = 0;
    for (const plan of plans) {
      const tried = yield* this.attempt(replaced([[leaf.node, plan]]));
      if ((tried === undefined || tried.bug !== undefined) && ++count > most) break;
    }
    return count;
  }

  /**
   * Tries to make the minimal case pass by putting guessed values in its fields, and returns the passing case if it
   * finds one. A guess that leads to a new error counts as progress and is kept.
   */
  private *repaired(): Steps<Case | undefined> {
    let best = this.minimum;
    const likely = this.leavesIn(best).flatMap((leaf) => {
      const [guess] = guessesFor(leaf.strategy, nameOf(leaf));
      const plan = guess?.names.test(nameOf(leaf)) ? this.valuesOf(guess, leaf).at(-1) : undefined;
      return plan ? [[leaf.node, plan] as const] : [];
    });
    const byName = likely.length > 0 ? yield* this.attempt(replaced(likely)) : undefined;
    if (byName && !byName.rejected) best = byName;
    const seen = new Set([this.minimum.bug, best.bug]);
    for (let at = 0, leaf; best.bug !== undefined && (leaf = this.leavesIn(best)[at]); at++) {
      for (const guess of guessesFor(leaf.strategy, nameOf(leaf))) {
        const plan = this.valuesOf(guess, leaf).at(-1);
        const tried = plan && (yield* this.attempt(replaced([[leaf.node, plan]])));
        if (!tried || tried.rejected || seen.has(tried.bug)) continue;
        seen.add((best = tried).bug);
        // Start again from the first field. The code under test may validate an earlier field after this one.
        at = -1;
        break;
      }
    }
    return best.bug === undefined ? best : undefined;
  }

  /** Suggests a narrower type for `leaf`: the first guess whose sampled values never make the case fail. */
  private *narrowingOf(leaf: Part): Steps<Narrowing> {
    const { path, input } = leaf;
    for (const guess of guessesFor(leaf.strategy, nameOf(leaf))) {
      const plans = this.valuesOf(guess, leaf);
      if (plans.length === VALUES.tried && (yield* this.failuresAmong(leaf, plans, 0)) === 0)
        return { path, input, type: guess.type, within: leaf.within?.(guess.type) };
    }
    return { path, input, type: undefined, within: undefined };
  }

  *alarm(): Steps<Alarm | undefined> {
    const passing: Case[] = [];
    let failed = 0;
    for (let tried = 0; tried < FRESH_CASES.tried; tried++) {
      const fresh = yield* this.attempt(FRESH);
      if (fresh?.bug !== undefined) failed++;
      else if (fresh && !fresh.rejected) passing.push(fresh);
      if (fresh === undefined || passing.length > FRESH_CASES.mostPassing) return undefined;
    }
    if (failed < 9 * Math.max(1, passing.length)) return undefined;
    const passed = (yield* this.repaired()) ?? passing[0];
    const deciding = new Map<string, Narrowing>();
    for (const leaf of passed ? this.leavesIn(passed) : []) {
      if (deciding.size === MOST_NAMED || deciding.has(placeOf(leaf))) continue;
      const failures = yield* this.failuresAmong(leaf, Array<Plan>(VALUES.tried).fill(FRESH));
      if (failures >= VALUES.tried - VALUES.odd && !this.allowance.spent)
        deciding.set(placeOf(leaf), yield* this.narrowingOf(leaf));
    }
    return { failed, tried: failed + passing.length, deciding: [...deciding.values()] };
  }
}
