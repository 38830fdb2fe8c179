/** One version of the export, and what it does with an input. */
import { remake } from "../choices/source.js";
import type { Span } from "../choices/span.js";
import type { BaseStrategy } from "../choices/strategy.js";
import type { Probes } from "../fuzz/probes.js";
import { afterTick, now, startTimer } from "../platform.js";
import { undoPollution } from "../run/pollution.js";
import type { Steps } from "../run/steps.js";
import { CaseTimeout, withTimeout } from "../run/timeout.js";
import type { Schema } from "../schema.js";
import { Builder } from "../strategies/build.js";
import { type Registration, useRegistry } from "../strategies/registry.js";
import { isThenable } from "../values/made.js";
import { callbackLog, schemasFor } from "./inputs.js";
import { Modules } from "./modules.js";
import { HUNG, type Input, type Plan, type SideName } from "./plan.js";
import { errorText, MOST_DRAINED, Snapshot } from "./snapshot.js";
import type { World } from "./world.js";

/** The most timers that run after a call, since an interval has no last one. */
const MOST_TIMERS = 50;
const MOST_LOGGED = 500;

/** How much a side may do with one input. */
export interface Patience {
  /** Turns of loops and calls of functions, where there are probes to count them. */
  steps: number;
  /** In milliseconds: how long the code may run, and how long a promise is waited for once no timer is left. */
  time: number;
  wait: number;
}

/** What came of one call. */
export interface Outcome {
  kind: "returned" | "threw" | "hung";
  text: string;
}

const GIVEN_UP: Outcome = { kind: "hung", text: HUNG };

export interface Observation {
  /** Of the first call, and then of each call on its result. None follows one that hung. */
  outcomes: Outcome[];
  /** The arguments of all of them, afterwards. */
  args: string;
  callbacks: string[];
  /** Some callback gives different results in turn, so results differ wherever the calls to it do. */
  isOrderly: boolean;
}

export class Side {
  schemas!: Schema[];
  private subject!: unknown;
  private strategy!: BaseStrategy<unknown>;
  private readonly registry = new Map<string, Registration>();
  private readonly hidden: Record<"privates" | "renamed", Set<string>>;

  constructor(
    private readonly plan: Plan,
    readonly name: SideName,
    private readonly world: World,
    private readonly probes: Probes,
    private readonly hasProbes: boolean,
  ) {
    this.hidden = { privates: new Set(plan.privates), renamed: new Set(plan.renamed) };
  }

  /** Runs its modules, again if they have run, so that they forget whatever they keep. */
  load(): void {
    const version = this.plan[this.name];
    const modules = new Modules(version.modules, this.hasProbes);
    this.world.reset();
    this.enter();
    for (const file of version.registrations) modules.load(file);
    [, this.subject] = modules.find(version.subject);
    if (this.subject === undefined)
      throw new Error(`it has no export \`${version.subject.names[0]}\` when it runs`);
    const old = this.name === "old" ? modules : new Modules(this.plan.old.modules, false);
    this.schemas = schemasFor(this.plan, (link) => {
      const [owner, value] = version.links[link].isOld
        ? old.find(this.plan.old.links[link])
        : modules.find(version.links[link]);
      // A static factory may say `new this()`.
      return typeof value === "function" && !value.prototype ? value.bind(owner) : value;
    });
    this.strategy = new Builder(this.schemas).build(this.plan.root);
  }

  /** Makes its registrations the ones that hold. */
  enter(): void {
    useRegistry(this.registry);
  }

  *observe(span: Span, patience: Patience): Steps<Observation> {
    const observation: Observation = { outcomes: [], args: "", callbacks: [], isOrderly: false };
    const steps = this.run(span, observation, patience);
    let hasHung = false;
    this.enter();
    this.world.reset();
    this.probes.stepsLeft = patience.steps;
    try {
      const next = (): IteratorResult<Promise<unknown>> =>
        patience.time === Infinity
          ? steps.next()
          : (withTimeout(() => steps.next(), patience.time) as IteratorResult<Promise<unknown>>);
      for (let step = next(); !step.done; step = next()) yield step.value;
    } catch (thrown) {
      hasHung = CaseTimeout.is(thrown);
      // The arguments could not be made with this side's classes, or reading a result threw.
      if (!hasHung) observation.outcomes.push({ kind: "threw", text: `throws ${errorText(thrown)}` });
    }
    if (hasHung && observation.outcomes.at(-1)?.kind !== "hung") observation.outcomes.push(GIVEN_UP);
    if (undoPollution([])) observation.args += ", and it writes to Object.prototype";
    this.probes.stepsLeft = Infinity;
    return observation;
  }

  private *run(span: Span, observation: Observation, patience: Patience): Steps<void> {
    const { outcomes, callbacks } = observation;
    const { world, hidden } = this;
    const [entry, args, calls] = remake(this.strategy, span).value as Input;
    const { members, isNew } = this.plan.entries[entry];
    // A callback is often given the whole list with each item, and copying that each time would be slow.
    const ofCallbacks = new Snapshot(
      hidden.renamed,
      new Map(args.map((arg, at) => [arg, `arguments[${at}]`])),
      false,
    );
    callbackLog.note = (number, given, isOrderly) => {
      observation.isOrderly ||= isOrderly;
      const time = world.elapsed > 0 ? ` at ${world.elapsed} ms` : "";
      if (callbacks.length < MOST_LOGGED)
        callbacks.push(
          `callback${number || ""}(${given.map((arg) => ofCallbacks.of(arg)).join(", ")})${time}`,
        );
    };
    const owner = members.slice(0, -1).reduce((outer, name) => Object(outer)[name], this.subject);
    const callee = (members.length > 0 ? Object(owner)[members[members.length - 1]] : owner) as () => unknown;
    // A class is compared by what its methods do, however it keeps its state.
    const fields = isNew ? hidden.privates : hidden.renamed;
    const first = (): unknown =>
      isNew
        ? Reflect.construct(callee, args)
        : Reflect.apply(callee, members.length > 0 ? owner : undefined, args);
    const target = yield* this.call(first, new Snapshot(fields), outcomes, patience);
    const ofResults = new Snapshot(fields, new Map([[target, "this"]]));
    for (const { method, args: own } of outcomes[0].kind === "returned" ? calls : []) {
      if (outcomes.at(-1)?.kind === "hung") return;
      const call = (): unknown =>
        Reflect.apply(method ? Object(target)[method] : target, method ? target : undefined, own);
      yield* this.call(call, ofResults, outcomes, patience);
    }
    if (outcomes.at(-1)?.kind === "hung") return;
    if (calls.length > 0 && typeof target === "object" && outcomes[0].kind === "returned")
      yield* this.call(() => target, new Snapshot(fields), outcomes, patience);
    observation.args = new Snapshot(hidden.renamed, undefined, false).of([
      ...args,
      ...calls.flatMap((call) => call.args),
    ]);
  }

  /** Makes one call, lets its timers run, and adds what came of it to `outcomes`. */
  private *call(
    action: () => unknown,
    snapshot: Snapshot,
    outcomes: Outcome[],
    patience: Patience,
  ): Steps<unknown> {
    let value: unknown;
    let outcome: Outcome;
    try {
      value = yield* this.settled(action(), patience);
      for (let left = MOST_TIMERS; left > 0 && this.world.runTimer();) left--;
      const isStream = typeof value === "object" && value !== null && Symbol.asyncIterator in value;
      const text = isStream
        ? `async iterator of ${snapshot.of(yield* this.drain(value as AsyncIterable<unknown>, patience))}`
        : snapshot.of(value);
      outcome = { kind: "returned", text };
    } catch (thrown) {
      outcome = thrown === GIVEN_UP ? GIVEN_UP : { kind: "threw", text: `throws ${errorText(thrown)}` };
    }
    outcomes.push(this.probes.stepsLeft < 0 ? GIVEN_UP : outcome);
    return value;
  }

  private *drain(iterable: AsyncIterable<unknown>, patience: Patience): Steps<unknown[]> {
    const [iterator, items] = [iterable[Symbol.asyncIterator](), [] as unknown[]];
    while (items.length < MOST_DRAINED) {
      const { done, value } = (yield* this.settled(iterator.next(), patience)) as IteratorResult<unknown>;
      if (done) break;
      items.push(value);
    }
    return items;
  }

  /** What `value` comes to, if it is a promise. Throws `GIVEN_UP` if it does not settle. */
  private *settled(value: unknown, { wait }: Patience): Steps<unknown> {
    if (!isThenable(value)) return value;
    let result: (() => unknown) | undefined;
    Promise.resolve(value).then(
      (own) => (result = () => own),
      (thrown: unknown) =>
        (result = () => {
          throw thrown;
        }),
    );
    const deadline = now() + wait;
    for (let timers = 0; ;) {
      yield new Promise((resolve) => afterTick(() => resolve(undefined)));
      if (result) return result();
      if (timers++ < MOST_TIMERS * 20 && this.world.runTimer()) continue;
      if (now() > deadline) throw GIVEN_UP;
      // It may be reading a file.
      yield new Promise((resolve) => startTimer(() => resolve(undefined), 1));
    }
  }
}
