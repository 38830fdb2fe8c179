/** One version of the export, and what it does with an input. */
import {
  afterTick,
  type BaseStrategy,
  Builder,
  CaseTimeout,
  isPlainObject,
  isThenable,
  now,
  type Registration,
  remake,
  type Span,
  type Steps,
  tagOf,
  undoPollution,
  useRegistry,
  withTimeout,
} from "../../../runtime/commands.js";
import type { Probes } from "../../probes/probes.js";
import type { Schema } from "../../../runtime/schema.js";
import { callbackLog, schemasFor } from "./inputs.js";
import { Modules, unloadable } from "./modules.js";
import { AGAIN, HUNG, type Input, type Assignment, SETTER, type SideName } from "../assignment.js";
import { MOST_DRAINED } from "./bodies.js";
import { guard } from "./guard.js";
import { lendTestApi } from "./set-up.js";
import { bodyMark, errorText, type FieldFilter, Snapshot } from "./snapshot.js";
import type { World } from "./world.js";

/** The most timers that are fired after a call. Without a limit, an interval would never stop. */
const MOST_TIMERS = 50;
const MOST_LOGGED = 500;
/** The limits for loading a module. */
const LOADING: Patience = { steps: Infinity, time: 60_000, wait: 60_000 };
/** In milliseconds: the least time to wait for a body's contents, since a `Blob` is read on another thread. */
const LONGEST_READ = 100;

/** The limits on running one input on one side. */
export interface Patience {
  /** The most loop iterations and function calls. It applies only if there are probes to count them. */
  steps: number;
  /**
   * In milliseconds: `time` is how long the code may run, and `wait` is how long to await a promise once no timer is
   * left.
   */
  time: number;
  wait: number;
}

/** The outcome of one call. */
export interface CallResult {
  kind: "returned" | "threw" | "hung";
  text: string;
}

const GIVEN_UP: CallResult = { kind: "hung", text: HUNG };

export interface Observation {
  /** The outcome of the first call, then of each later call. The list ends at a call that hung. */
  outcomes: CallResult[];
  /** A snapshot of the arguments of all the calls, taken after the last call. */
  args: string;
  callbacks: string[];
  printed: string;
  /** The export's own fields that held a primitive once it had loaded, such as a class's static constants. */
  statics: Map<string, string>;
  /**
   * True if a generated callback that cycles through several results was called. If the sides call it differently, say
   * in another order, they get different values from it, so their own results may differ for that reason alone.
   */
  isOrderly: boolean;
}

export class Side {
  schemas!: Schema[];
  /** Why a set-up file of the tests was left out. */
  setUpFailure: { file: string; thrown: unknown } | undefined = undefined;
  /** If set, decides which fields of instances appear in this side's snapshots. */
  showsField: FieldFilter | undefined = undefined;
  /**
   * The export's module may fail if loaded first, as in an import cycle. These are the modules to try loading ahead of
   * it, one per attempt, where `undefined` means none. Once an attempt works, only its entry is kept.
   */
  private entrances: (string | undefined)[];
  private subject!: unknown;
  private statics!: Observation["statics"];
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
    this.entrances = [undefined, ...assignment[name].entrances];
  }

  private *loadAll(modules: Modules, files: readonly (string | undefined)[]): Steps<void> {
    try {
      for (const file of files)
        if (file)
          yield* this.settled(
            withTimeout(() => modules.load(file), LOADING.time),
            LOADING,
          );
    } catch (thrown) {
      throw thrown === GIVEN_UP ? new Error("It never finishes loading.") : thrown;
    }
  }

  /**
   * Returns a new `Modules` in which the tests' set-up files have run. A set-up file may need the real runner, so if
   * one fails, this starts again without that file and those after it.
   */
  private *setUp(): Steps<Modules> {
    const modules = new Modules(this.assignment[this.name].modules, this.hasProbes);
    const { files } = this.assignment.setUp;
    const takeBack = lendTestApi();
    for (const file of files.slice(0, this.setUpFailure && files.indexOf(this.setUpFailure.file))) {
      try {
        yield* this.loadAll(modules, [file]);
      } catch (thrown) {
        this.setUpFailure = { file, thrown };
        takeBack();
        return yield* this.setUp();
      } finally {
        guard.attempt = undefined;
      }
    }
    takeBack();
    return modules;
  }

  /** Loads the export's modules, starting from each of `entrances` in turn. If all fail, throws the first error. */
  private *modulesLoaded(): Steps<Modules> {
    const { registrations, subject, links } = this.assignment[this.name];
    const failures: unknown[] = [];
    for (const entrance of this.entrances) {
      const modules = yield* this.setUp();
      try {
        yield* this.loadAll(modules, [
          entrance,
          ...registrations,
          ...[subject, ...links].map(({ file }) => file),
        ]);
        this.entrances = [entrance];
        return modules;
      } catch (thrown) {
        failures.push(thrown);
        if (guard.attempt || unloadable.size > 0) break;
      }
    }
    throw failures[0];
  }

  /** Loads this side's modules from scratch, which discards any state from an earlier load. */
  *load(): Steps<void> {
    const version = this.assignment[this.name];
    this.world.reset();
    this.enter();
    const modules = yield* this.modulesLoaded();
    [, this.subject] = modules.find(version.subject);
    if (this.subject === undefined)
      throw new Error(`it has no export \`${version.subject.names[0]}\` when it runs`);
    this.statics = new Snapshot(this.hidden.privates).primitivesOf(Object(this.subject) as object);
    const old = this.name === "old" ? modules : new Modules(this.assignment.old.modules, false);
    const borrowed = this.assignment.old.links.filter((_, link) => version.links[link].isOld);
    yield* this.loadAll(
      old,
      borrowed.map(({ file }) => file),
    );
    this.schemas = schemasFor(this.assignment, (link) => {
      const [owner, value] = version.links[link].isOld
        ? old.find(this.assignment.old.links[link])
        : modules.find(version.links[link]);
      // Bind a static factory to its class, since it may call `new this()`.
      return typeof value === "function" && !value.prototype ? value.bind(owner) : value;
    });
    this.strategy = new Builder(this.schemas).build(this.assignment.root);
  }

  /** Makes generated values use this side's `register` calls, rather than the other side's. */
  enter(): void {
    useRegistry(this.registry);
  }

  *observe(span: Span, patience: Patience): Steps<Observation> {
    const observation: Observation = {
      outcomes: [],
      args: "",
      callbacks: [],
      printed: "",
      statics: this.statics,
      isOrderly: false,
    };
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
    return { ...observation, printed: this.world.printed };
  }

  /**
   * Maps each field name of the instances in an input's arguments to the texts of its values, before any call is made.
   */
  fieldsBefore(span: Span): Map<string | symbol, string[]> {
    const fields = new Map<string | symbol, string[]>();
    const snapshot = new Snapshot(this.hidden.renamed, undefined, false);
    snapshot.showsField = (key, text) => Boolean(fields.set(key, [...(fields.get(key) ?? []), text]));
    this.enter();
    this.world.reset();
    try {
      snapshot.of(remake(this.strategy, span).value);
    } catch {
      // Ignore the error, since `observe` reports it.
    }
    return fields;
  }

  private snapshot(...args: ConstructorParameters<typeof Snapshot>): Snapshot {
    return Object.assign(new Snapshot(...args), { showsField: this.showsField });
  }

  /** Returns the snapshot of `value`, with the contents of any `Response`, `Blob` or stream read and filled in. */
  private *textOf(value: unknown, snapshot: Snapshot, patience: Patience): Steps<string> {
    let text = snapshot.of(value);
    for (const [number, read] of snapshot.bodies.splice(0).entries()) {
      let contents: string;
      try {
        contents = snapshot.of(
          yield* this.settled(read(), { ...patience, wait: Math.max(patience.wait, LONGEST_READ) }),
        );
      } catch (thrown) {
        contents = thrown === GIVEN_UP ? "/* never ends */" : `/* throws ${errorText(thrown)} */`;
      }
      text = text.replace(bodyMark(number), () => contents);
    }
    return text;
  }

  private *run(span: Span, observation: Observation, patience: Patience): Steps<void> {
    const { outcomes, callbacks } = observation;
    const { world, hidden } = this;
    const [entry, args, calls] = remake(this.strategy, span).value as Input;
    const { members, isNew, isAsync, isSync } = this.assignment.entries[entry];
    // When a callback is passed one of the export's own arguments, log it as `arguments[0]`, say, rather than in full.
    // A callback often gets the whole list with each item, as in `map`, and a snapshot of it each time would be slow.
    const ofCallbacks = this.snapshot(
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
    // If the export is a class, hide all private fields, since it is compared by what its methods do and not by how it
    // stores state. Otherwise hide only the private fields that one side lacks.
    const fields = isNew ? hidden.privates : hidden.renamed;
    const callWith = (own: unknown[]): unknown =>
      isNew
        ? Reflect.construct(callee, own)
        : Reflect.apply(callee, members.length > 0 ? owner : undefined, own);
    // Reading a getter may change the result, as when it caches a value in a field. So if methods will be called on the
    // result, read its getters only after the last of those calls.
    const isCalledOn = calls.some(({ method }) => method !== AGAIN);
    const ofTarget = isCalledOn ? this.snapshot(fields).ofFieldsAlone() : this.snapshot(fields);
    let isPromise = false;
    const first = (): unknown => {
      const result = callWith(args);
      isPromise = isThenable(result);
      return result;
    };
    const target = yield* this.call(first, ofTarget, outcomes, patience);
    if (outcomes[0].kind !== "hung" && (isPromise ? isSync : isAsync))
      outcomes[0].text += isPromise ? " /* in a promise */" : " /* with no promise */";
    const ofResults = this.snapshot(fields, new Map([[target, "this"]]));
    for (const { method, args: own } of outcomes[0].kind === "returned" ? calls : []) {
      if (outcomes.at(-1)?.kind === "hung") return;
      const call = (): unknown => {
        if (method === AGAIN) return callWith(own);
        if (method.startsWith(SETTER)) return void (Object(target)[method.slice(SETTER.length)] = own[0]);
        return Reflect.apply(method ? Object(target)[method] : target, method ? target : undefined, own);
      };
      yield* this.call(call, ofResults, outcomes, patience);
    }
    if (outcomes.at(-1)?.kind === "hung") return;
    const mayHaveChanged = isCalledOn || isPlainObject(target) || Array.isArray(target);
    if (calls.length > 0 && mayHaveChanged && typeof target === "object" && outcomes[0].kind === "returned")
      yield* this.call(() => target, this.snapshot(fields), outcomes, patience);
    const all = [...args, ...calls.flatMap((call) => call.args)];
    observation.args = yield* this.textOf(all, this.snapshot(hidden.renamed, undefined, false), patience);
  }

  /** Makes one call, lets its timers run, and appends its outcome to `outcomes`. */
  private *call(
    action: () => unknown,
    snapshot: Snapshot,
    outcomes: CallResult[],
    patience: Patience,
  ): Steps<unknown> {
    let value: unknown;
    let outcome: CallResult;
    const started = this.world.elapsed;
    try {
      value = yield* this.settled(action(), patience);
      const waited = this.world.elapsed - started;
      yield* this.world.timers(MOST_TIMERS).run({ isOver: () => false });
      const isStream =
        typeof value === "object" &&
        value !== null &&
        Symbol.asyncIterator in value &&
        tagOf(value) !== "ReadableStream";
      const text = isStream
        ? `async iterator of ${snapshot.of(yield* this.drain(value as AsyncIterable<unknown>, patience))}`
        : yield* this.textOf(value, snapshot, patience);
      outcome = { kind: "returned", text: waited > 1 ? `${text} /* after ${waited} ms */` : text };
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

  /** Awaits `value` if it is a promise, firing fake timers meanwhile. Throws `GIVEN_UP` if it does not settle. */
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
