/** Arguments that are the results of earlier calls. */
import { inputsOf } from "../../choices/strategy.js";
import { isThenable, Made } from "../../values/made.js";
import type { Source } from "../../choices/source.js";
import { Grid } from "../../strategies/numbers/grid.js";
import { Integers } from "../../strategies/numbers/integers.js";
import { FRESH, type Plan, type Span } from "../../choices/span.js";

/** One call of a sequence. */
export class CallRecord {
  span: Span | undefined = undefined;
  /** True if a later call takes this call's result as an argument. */
  isUsed = false;
  isAsync = false;
  /** The variable name of this call's result in a report. */
  name = "";
  /** Maps each target to this call's result on it, or to a promise while that result is pending. */
  readonly results = new WeakMap<object, { value: unknown } | Promise<unknown>>();

  constructor(
    readonly method: string,
    /** The plan that this call followed. In a shrunk or mutated case, it is the call's span in the original case. */
    readonly plan: Plan,
  ) {}

  keep(target: object, result: unknown): void {
    if (!isThenable(result)) return void this.results.set(target, { value: result });

    const settle = (value: unknown): unknown => this.results.set(target, { value });
    this.results.set(
      target,
      Promise.resolve(result).then(settle, () => settle(undefined)),
    );
  }
}

/** The state that references read and update while one call's arguments are generated. */
export interface Referents {
  earlier: readonly CallRecord[];
  /** The object that was passed to `call.on`. Without it, a reference generates only a placeholder. */
  target?: object;
  /** True if a reference had no result to refer to. */
  isDangling?: boolean;
  pending?: Promise<unknown>;
  used?: CallRecord[];
}

/** The slot in `source` that holds the `Referents` of the call whose arguments are being drawn. */
function slotOf({ state }: Source): { referents: Referents } {
  return state.of(Reference, () => ({ referents: { earlier: [] } }));
}

export function withReferents<T>(source: Source, referents: Referents, draw: () => T): T {
  const slot = slotOf(source);
  const outer = slot.referents;
  slot.referents = referents;
  try {
    return draw();
  } finally {
    slot.referents = outer;
  }
}

const MOST_EARLIER = 1000;
/** The chance of referring to the latest result, since most programs use what they have just made. */
const LATEST = 0.4;

/**
 * An argument that is the result of an earlier call. Its choice is an index into the calls that it could refer to. Its
 * span also records the chosen call, so that it still refers to that call after others are deleted.
 */
export class Reference extends Integers {
  constructor(private readonly methods: readonly string[]) {
    super(new Grid({ min: 0n, max: BigInt(MOST_EARLIER) }));
    this.count = Infinity;
  }

  private positionOf(plan: Plan, candidates: readonly CallRecord[], source: Source): number {
    if (plan === FRESH)
      return source.chance(LATEST) ? candidates.length - 1 : source.below(candidates.length);
    const before = (plan?.kept as CallRecord | undefined)?.span;
    const moved = before ? candidates.findIndex((call) => call.plan === before) : -1;
    return moved >= 0 ? moved : Math.min(this.nearest(plan?.choice ?? 0), candidates.length - 1);
  }

  override generate(source: Source): number {
    const plan = source.takePlan();
    const { referents } = slotOf(source);
    const isRemade =
      source.tree.sharesKept && referents.earlier.length === 0 && plan?.kept instanceof CallRecord;
    const candidates = referents.earlier.filter(({ method }) => this.methods.includes(method));
    const choice = isRemade
      ? (plan.choice as number)
      : Math.max(0, this.positionOf(plan, candidates, source));
    const call = isRemade ? (plan.kept as CallRecord) : candidates.at(choice);
    (source.add(this, choice) as Span).kept = call;
    if (call) (referents.used ??= []).push(call);
    return this.resultOf(call, referents) as number;
  }

  override generateMany(source: Source, count: number): number[] {
    return Array.from({ length: count }, () => this.generate(source));
  }

  private resultOf(call: CallRecord | undefined, referents: Referents): unknown {
    const result = referents.target && call?.results.get(referents.target);
    if (result instanceof Promise) referents.pending = result;
    else if (call === undefined || (referents.target && (result?.value ?? null) === null))
      referents.isDangling = true;
    else return result ? result.value : placeholderOf(call);
    return undefined;
  }

  override stored(span: Span): unknown {
    return new Made("returned", [span.choice], () => (span.kept as CallRecord).name);
  }

  override fit(value: unknown): Plan {
    return super.fit(inputsOf(value, "returned")[0]);
  }
}

const placeholders = new WeakMap<CallRecord, object>();

/** The placeholder that `call.args` contains for a reference, since the real result depends on the target. */
function placeholderOf(call: CallRecord): object {
  if (!placeholders.has(call)) placeholders.set(call, { returnedBy: call.method });
  return placeholders.get(call) as object;
}
