/** One version of the export, and what it does with an input. */
import {
  afterTick,
  type BaseStrategy,
  Builder,
  CaseTimeout,
  isThenable,
  now,
  type Registration,
  remake,
  type Span,
  type Steps,
  undoPollution,
  useRegistry,
  withTimeout,
} from "../../../runtime/commands.js";
import type { Probes } from "../../probes/probes.js";
import type { Schema } from "../../../runtime/schema.js";
import { callbackLog, schemasFor } from "./inputs.js";
import { Modules } from "./modules.js";
import { HUNG, type Input, type Assignment, type SideName } from "../assignment.js";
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
export interface CallResult {
  kind: "returned" | "threw" | "hung";
  text: string;
}

const GIVEN_UP: CallResult = { kind: "hung", text: HUNG };

export interface Observation {
  /** Of the first call, and then of each call on its result. None follows one that hung. */
  outcomes: CallResult[];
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
    private readonly assignment: Assignment,
    readonly name: SideName,
    private readonly world: World,
    private readonly probes: Probes,
    private readonly hasProbes: boolean,
  ) {
    this.hidden = { privates: new Set(assignment.privates), renamed: new Set(assignment.renamed) };
  }

  /** Runs its modules, again if they have run, so that they forget whatever they keep. */
  load(): void {
    const version = this.assignment[this.name];
    const modules = new Modules(version.modules, this.hasProbes);
    this.world.reset();
    this.enter();
    for (const file of version.registrations) modules.load(file);
    [, this.subject] = modules.find(version.subject);
    if (this.subject === undefined)
      throw new Error(`it has no export \`${version.subject.names[0]}\` when it runs`);
    const old = this.name === "old" ? modules : new Modules(this.assignment.old.modules, false);
    this.schemas = schemasFor(this.assignment, (link) => {
      const [owner, value] = version.links[link].isOld
        ? old.find(this.assignment.old.links[link])
        : modules.find(version.links[link]);
      // A static factory may say `new this()`.
      return typeof value === "function" && !value.prototype ? value.bind(owner) : value;
    });
    this.strategy = new Builder(this.schemas).build(this.assignment.root);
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
    const { members, isNew } = this.assignment.entries[entry];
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
    outcomes: CallResult[],
    patience: Patience,
  ): Steps<unknown> {
    let value: unknown;
    let outcome: CallResult;
    try {
      value = yield* this.settled(action(), patience);
      yield* this.world.timers(MOST_TIMERS).run({ isOver: () => false });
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
    function* rest(): Steps<void> {
      yield new Promise<void>(afterTick);
    }
    yield* rest();
    const timers = this.world.timers(MOST_TIMERS * 20);
    yield* timers.run({ isOver: () => result !== undefined, rest, isPatient: () => now() <= deadline });
    if (result === undefined) throw GIVEN_UP;
    return result();
  }
}
