import type { Recorder } from "../choices/recorder.js";
import { Rejection } from "../choices/rejection.js";
import { remake, Source } from "../choices/source.js";
import type { Plan, Span } from "../choices/span.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { bugOf } from "../values/thrown.js";
import { Failure, rootOf, type Outcome, type Subject } from "./property.js";
import { settled, type Steps } from "./steps.js";
import { Case } from "./test-case.js";

/** One value of a case, under the name that a report gives it. */
export interface Input {
  name: string;
  strategy: BaseStrategy<unknown>;
  span: Span;
  /** Its position among the property's parameters, unless it was drawn in the body. */
  parameter: number | undefined;
}

/** A recorded case. */
export class Trial {
  readonly span: Span;
  readonly running: Case;
  outcome: Outcome;
  private readonly values: unknown[] | Rejection;

  /** Generates the arguments from `source`, which must be recording, unless `given` has them already. */
  constructor(
    private readonly subject: Subject,
    readonly source: Source,
    seed: number,
    given?: { values: unknown[]; running: Case; outcome: Outcome },
  ) {
    this.running = given?.running ?? new Case(source, seed);
    this.values = given?.values ?? subject.generate(source);
    this.outcome = this.values instanceof Rejection ? this.values : given?.outcome;
    this.span = rootOf((source.recorder as Recorder).roots);
  }

  static following(subject: Subject, plans: readonly Plan[], seed: number): Trial {
    return new Trial(subject, Source.following(plans), seed);
  }

  get rejected(): boolean {
    return this.outcome instanceof Rejection;
  }

  /** Choices are made while the property runs, so `span` is complete only afterwards. */
  get late(): boolean {
    return this.source.late;
  }

  get cause(): unknown {
    return (this.outcome as Failure).cause;
  }

  /** Which bug it showed, if any. */
  get bug(): string | undefined {
    return this.outcome instanceof Failure ? bugOf(this.outcome.cause) : undefined;
  }

  *run(): Steps<this> {
    if (!(this.values instanceof Rejection))
      this.outcome = yield* settled(this.subject.call(this.values, this.running));
    return this;
  }

  /** The generated parameters, and then the draws. */
  inputs(): Input[] {
    const { strategies, names, site } = this.subject;
    const positionsOf = (kind: string): number[] =>
      site.parameters.flatMap((parameter, at) =>
        typeof parameter === kind || parameter === kind ? [at] : [],
      );
    const [generated, drawn] = [positionsOf("number"), positionsOf("draw")];
    return this.span.children.map((span, at) => {
      const later = at - strategies.length;
      const draw = this.running.draws?.[later];
      const parameter = draw ? drawn.at(later) : generated[at];
      const name =
        parameter === undefined ? (draw?.name ?? `draw ${later - drawn.length + 1}`) : names[parameter];
      return { name, strategy: draw?.strategy ?? strategies[at], span, parameter };
    });
  }

  /** The arguments as they were generated, whatever the property did to them. */
  counterexample(): unknown[] {
    const values = this.inputs().map(({ strategy, span }) => remake(strategy, span).value);
    const { length } = this.subject.strategies;
    return this.subject.argumentsOf(values.slice(0, length), this.running, values.slice(length));
  }
}
