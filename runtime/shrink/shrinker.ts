import { nodesOf, replaced, type Node, type Plan, type Replacement, type Span } from "../choices/span.js";
import { compare, measure, type Measure } from "./order.js";

/** A case that has been generated from a plan, and can be run. */
export interface Candidate {
  readonly span: Span;
  /** The plan made no valid value. */
  readonly rejected: boolean;
  /** Running it adds to `span`. */
  readonly late: boolean;
}

export enum Verdict {
  /** It shows the bug, and is simpler. */
  Kept,
  /** It does not show the bug. */
  Lost,
  /** It is invalid or no simpler, which says nothing of its neighbours. */
  Void,
}

/**
 * Shrinking as a coroutine. It yields a candidate to be run and is told whether that failed, or yields nothing,
 * to let its driver look at the clock. The driver stops it early by no longer resuming it.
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
    /** Under fuzzing: the candidate that just passed, with its checksum or its length set right. */
    private readonly repair?: (span: Span) => Plan,
  ) {
    this.nodes = nodesOf(best.span);
    this.measure = measure(best.span);
  }

  /** The nodes whose span passes `test`. It keeps its place when the best case changes under it. */
  *each(test: (span: Span) => boolean): Iterable<Node> {
    for (let at = 0; at < this.nodes.length; at++) if (test(this.nodes[at].span)) yield this.nodes[at];
  }

  /** The present counterpart of a node of an earlier best case. */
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

  /** Tries the tree that the edits' nodes belong to, with the edits made. */
  *attempt(edits: readonly Replacement[]): Shrinking<Verdict> {
    const plan = replaced(edits);
    let candidate = this.prepare(plan?.children ?? []);
    if (candidate === undefined || candidate.rejected) return yield* skip(Verdict.Void);
    const before = measure(candidate.span);
    const { late, span } = this.best;
    // What a property draws is known only by running it, so until then the plan has to stand for it.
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
