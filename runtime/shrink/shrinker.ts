import { nodesOf, replaced, type Node, type Plan, type Replacement, type Span } from "../choices/span.js";
import { compare, measure, type Measure } from "./order.js";

/** A case that has been generated from a plan, and can be run. */
export interface Candidate {
  readonly span: Span;
  /** True if the plan made no valid value. */
  readonly rejected: boolean;
  /** True if the case makes more choices while it runs, which are added to `span`. */
  readonly late: boolean;
}

export enum Verdict {
  /** The candidate shows the bug and is simpler, so it is the new best case. */
  Kept,
  /** The candidate does not show the bug. */
  Lost,
  /** The candidate is invalid or no simpler, so a search learns nothing about the values near it. */
  Void,
}

/**
 * Shrinking as a coroutine. It yields a candidate for its driver to run, and receives whether the candidate failed. It
 * yields `undefined` to let the driver check the time. The driver can stop early by not resuming it.
 */
export type Shrinking<Result = void> = Generator<Candidate | undefined, Result, boolean>;

/** Tries one kind of simplification throughout the best case. */
export type Pass = (shrinker: Shrinker) => Shrinking;

const MAX_REMEMBERED = 50_000_000;

/** The simplest failing case so far, and the means to try a simpler one. */
export class Shrinker<C extends Candidate = Candidate> {
  /** Every span of the best case, each before its children. */
  nodes: Node[];
  /** How often the best case has been replaced. */
  steps = 0;
  private measure: Measure;
  private readonly tried = new Map<string, Verdict>();
  private remembered = 0;

  constructor(
    public best: C,
    private readonly prepare: (plans: readonly Plan[]) => C | undefined,
    /** When fuzzing, plans a repair of a candidate that has just passed, such as fixing its checksum or length. */
    private readonly repair?: (span: Span) => Plan,
  ) {
    this.nodes = nodesOf(best.span);
    this.measure = measure(best.span);
  }

  /** Yields the nodes whose span passes `test`. If the best case changes, iteration goes on from the same position. */
  *each(test: (span: Span) => boolean): Iterable<Node> {
    for (let at = 0; at < this.nodes.length; at++) if (test(this.nodes[at].span)) yield this.nodes[at];
  }

  /** Finds the node of the best case at the same path as `node`, which may come from an earlier best case. */
  current(node: Node): Node | undefined {
    if (node.parent === undefined) return this.nodes[0];
    const parent = this.current(node.parent);
    const span = parent?.span.children[node.position];
    return span && span.strategy.constructor === node.span.strategy.constructor
      ? { ...node, span, parent }
      : undefined;
  }

  *keeps(...edits: Replacement[]): Shrinking<boolean> {
    return (yield* this.attempt(edits)) === Verdict.Kept;
  }

  /** Applies `edits` to the tree that their nodes belong to, and tries the result. */
  *attempt(edits: readonly Replacement[]): Shrinking<Verdict> {
    const plan = replaced(edits);
    let candidate = this.prepare(plan?.children ?? []);
    if (candidate === undefined || candidate.rejected) return yield* skip(Verdict.Void);
    const before = measure(candidate.span);
    const { late, span } = this.best;
    // A late case's draws are known only after it runs, so its cache key includes the plan.
    const key = late ? `${before.key} ${planKey(plan)}` : before.key;
    if (late ? key.endsWith(` ${planKey(span)}`) : compare(before, this.measure) >= 0)
      return yield* skip(Verdict.Void);
    if (this.tried.has(key)) return yield* skip(this.tried.get(key) as Verdict);
    let failed = yield candidate;
    const repaired = failed ? undefined : this.repair?.(candidate.span);
    const second = repaired && this.prepare(repaired.children);
    if (second && !second.rejected) failed = yield (candidate = second);
    const after = failed && (candidate.late || second ? measure(candidate.span) : before);
    const kept = after && compare(after, this.measure) < 0;
    const verdict = failed || candidate.rejected ? Verdict.Void : Verdict.Lost;
    if ((this.remembered += key.length) < MAX_REMEMBERED) this.tried.set(key, verdict);
    if (!kept) return verdict;
    this.best = candidate;
    this.measure = after;
    this.nodes = nodesOf(candidate.span);
    this.steps++;
    return Verdict.Kept;
  }
}

function* skip(verdict: Verdict): Shrinking<Verdict> {
  yield undefined;
  return verdict;
}

function planKey(plan: Plan): string {
  if (plan === undefined) return "";
  const choice =
    typeof plan.choice === "string"
      ? JSON.stringify(plan.choice)
      : Object.is(plan.choice, -0)
        ? "-0"
        : (plan.choice ?? "");
  return `${choice}(${plan.children.map(planKey).join()})`;
}
