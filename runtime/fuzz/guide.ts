import { Source } from "../choices/source.js";
import { distanceGoal, distanceOf, Feedback } from "./feedback.js";
import type { Guide } from "../search/search.js";
import type { Plan, Span } from "../choices/span.js";
import type { Comparison } from "./probes.js";
import { equalitiesIn, repaired } from "./repair.js";
import type { States } from "./states.js";
import { Substitution } from "./substitution.js";
import { type Champion, Pool } from "../search/pool.js";

/** Steers a search by what the code under test did with each case. */

/** Cases that are grown from a champion before the next one has its turn. */
const CASES_PER_TURN = 24;
/** A larger champion gets fewer in proportion, or a few slow ones would take all the time. */
const USUAL_BULK = 100;
/** The pairs of operands that each test shows: in the first run of a turn, at the least, and between them all. */
const OPERANDS = { studied: 48, least: 2, shared: 400 };
/** A checksum may cover a length, which was itself just repaired. */
const MOST_REPAIRS = 3;

/** A champion's turn, with what the code did when it ran again. */
interface Turn {
  champion: Champion;
  left: number;
  substitution: Substitution;
  /** The comparisons that it did not meet, by site. The first list has the sites that no case has met. */
  unmet: [Comparison[][], Comparison[][]];
  met: Set<number>;
  /** All of them, in order. */
  made: readonly Comparison[];
}

/** Long texts make a case large too. */
function bulkOf({ choice, children }: Span): number {
  return children.reduce(
    (bulk, child) => bulk + bulkOf(child),
    1 + (typeof choice === "string" ? choice.length : 0),
  );
}

/** A guess at what a missed key should hold. In `a.b?.c === 1`, the miss of `b` is followed by that of `c`, and then by the 1. */
function valueWanted(made: readonly Comparison[], at: number, dice: Source): unknown {
  const next = made.at(at + 1);
  if (next === undefined || next.seen !== undefined || dice.chance(0.2)) return undefined;
  return next.kind === "key"
    ? { [String(next.wanted)]: valueWanted(made, at + 1, dice) ?? null }
    : next.wanted;
}

export class CodeGuide implements Guide {
  isStudying = false;
  private turn: Turn | undefined = undefined;
  private repair: Plan = undefined;
  private repairs = 0;
  private isFromTurn = false;

  constructor(
    private readonly feedback: Feedback,
    private readonly states: States,
  ) {}

  get isBusy(): boolean {
    return this.repair !== undefined;
  }

  propose(pool: Pool, dice: Source): Plan {
    const { turn, repair } = this;
    this.repair = undefined;
    this.repairs = repair ? this.repairs + 1 : 0;
    this.isFromTurn = true;
    if (repair) return repair;
    if (turn && turn.left-- > 0)
      return (dice.chance(0.5) && this.fromOperands(turn, dice)) || pool.grow(dice, turn.champion);

    const champion = pool.nextChampion();
    this.turn = {
      champion,
      left: Math.ceil(CASES_PER_TURN * Math.min(1, USUAL_BULK / bulkOf(champion.root))),
      substitution: new Substitution(champion.root),
      unmet: [[], []],
      met: new Set(),
      made: [],
    };
    this.isStudying = true;
    this.feedback.reset(OPERANDS.studied);
    return champion.root;
  }

  private fromOperands({ unmet: [never, here], substitution, made }: Turn, dice: Source): Plan {
    const pick = (): Comparison => dice.pick(dice.pick(never.length > 0 && dice.chance(0.5) ? never : here));
    if (here.length === 0) return undefined;
    const comparison = pick();
    const { kind, wanted } = comparison;
    const step = dice.pick([0, 0, 0, 1, -1]);
    const exact =
      kind === "whole"
        ? substitution.swap(comparison, dice, step)
        : kind === "key" &&
          substitution.withKey(wanted, dice, valueWanted(made, made.indexOf(comparison), dice));
    if (exact && dice.chance(0.8)) return exact;
    // A separator is of no use without the word after it.
    const word = dice.chance(0.3)
      ? `${pick().wanted}${wanted}`
      : typeof wanted === "number"
        ? wanted + step
        : wanted;
    return substitution.withWord(word, dice);
  }

  review(pool: Pool, root: Span | undefined, dice: Source): void {
    const { feedback, turn } = this;
    if (root) {
      const won = new Map<number, number>();
      feedback.read(bulkOf(root), this.states.reachedBy(root, feedback.comparisons), (goal, score) => {
        if (score > pool.bestScore(goal) && !(score <= (won.get(goal) as number))) won.set(goal, score);
      });
      if (won.size > 0) pool.crown(root, won);
      if (turn && this.isStudying) this.study(turn, pool);
      else if (turn && this.isFromTurn && this.repairs < MOST_REPAIRS)
        this.repair = dice.chance(0.7) ? repaired(root, feedback.comparisons, turn.met, dice) : undefined;
    }
    this.isStudying = this.isFromTurn = false;
    feedback.reset(Math.max(OPERANDS.least, Math.floor(OPERANDS.shared / Math.max(4, feedback.reached / 2))));
  }

  private study(turn: Turn, pool: Pool): void {
    const sites = new Map<number, Comparison[]>();
    for (const comparison of this.feedback.comparisons) {
      const { site, kind } = comparison;
      // A text that has one separator may need another.
      if (distanceOf(comparison) > 0 || kind === "part")
        sites.set(site, [...(sites.get(site) ?? []), comparison]);
    }
    turn.made = this.feedback.comparisons;
    turn.met = equalitiesIn(turn.made);
    const never = [...sites].filter(([site]) => pool.bestScore(distanceGoal(site)) <= -1);
    turn.unmet = [never.map(([, comparisons]) => comparisons), [...sites.values()]];
  }
}
