import { editionNumbered } from "../editions.js";
import { Dictionary } from "../propose/dictionary.js";
import type { BaseStrategy } from "../choices/strategy.js";
import type { PropertyName, SchemaId, Site } from "../schema.js";
import { domainOf, type Domain } from "../search/domain.js";
import { builderFor } from "../strategies/build.js";
import type { TestCase } from "../types/test-case.js";
import type { Case } from "./case.js";
import type { Settings } from "./options.js";
import { inheritedKeys } from "./pollution.js";
import { Observations } from "./observations.js";
import { Leftovers } from "./timeout.js";
import type { RunningTest } from "./running-test.js";
import { EXTENSIONS } from "../extensions.js";
import type { Hooks } from "./hooks.js";
import { State } from "../choices/state.js";

export type PropertyFunction = (...args: unknown[]) => unknown;

const domains = new WeakMap<object, Domain>();

/** The user's function in one run, with what the transformer says of its parameters. */
export class Property {
  readonly test: RunningTest | undefined;
  readonly identity: PropertyName;
  /** The strategies of the parameters that come from schemas, in order. */
  readonly strategies: readonly BaseStrategy<unknown>[];
  /** The positions of the parameters that come from schemas, and of the parameters whose default is a `draw`. */
  readonly generated: number[] = [];
  readonly drawn: number[] = [];
  readonly observations: Observations | undefined;
  /** The running case, if it has effects that must be undone, such as a fake clock. */
  readonly withEffects = new Set<Case>();
  readonly leftovers = new Leftovers();
  /** The keys added to `Object.prototype` before the run or by its hooks, which do not count as pollution. */
  inherited = inheritedKeys();
  private knownDomain: Domain | undefined = undefined;
  /** Data that extensions keep for the whole run. */
  readonly state = new State();
  /** Whether each rejection captures a stack. That is slow, so it is set only when a run is close to giving up. */
  locatesRejections = false;
  readonly body: PropertyFunction;

  constructor(
    body: PropertyFunction,
    readonly site: Site,
    readonly settings: Readonly<Settings>,
    readonly hooks: Hooks = {},
  ) {
    const { aroundBody } = hooks;
    this.body = aroundBody ? (...args) => aroundBody(() => body(...args)) : body;
    const builder = builderFor(site);
    this.test = EXTENSIONS.runners.runningTest(editionNumbered(site.file.edition).runsHooksForEachCase);
    this.identity = site.file.properties[site.property as number];
    site.parameters.forEach(
      (from, at) => from === "case" || (from === "draw" ? this.drawn : this.generated).push(at),
    );
    this.strategies = this.generated.map((at) => builder.build(site.parameters[at] as SchemaId));
    this.observations = settings.observe ? new Observations(this) : undefined;
  }

  /** The names of all the parameters, generated or not. */
  get names(): readonly string[] {
    return this.identity.parameters;
  }

  get domain(): Domain {
    return (this.knownDomain ??= this.findDomain());
  }

  private findDomain(): Domain {
    const { site, strategies } = this;
    const key = site.locals ? site : this.identity;
    if (!domains.has(key)) {
      const names = this.generated.map((at) => this.names[at]);
      const dictionary = new Dictionary(site.literals, site.file.literals, names, EXTENSIONS.regex.writerFor);
      const joint = site.isLinked ? EXTENSIONS.refs.drawTogether(strategies) : undefined;
      domains.set(
        key,
        domainOf({ strategies, joint }, dictionary, strategies.length < site.parameters.length),
      );
    }
    return domains.get(key) as Domain;
  }

  /**
   * Builds the full argument list from `values`, one for each strategy. A parameter whose default is a `draw` takes its
   * value from `drawn`, or else is left `undefined` so that the default runs.
   */
  argumentsOf(values: unknown[], owner: { testCase: TestCase }, drawn?: unknown[]): unknown[] {
    const { parameters, rest } = this.site;
    if (values.length === parameters.length && !rest) return values;
    const [generated, draws] = [values.values(), (drawn ?? []).values()];
    const args = parameters.map((from) =>
      from === "case" ? owner.testCase : (from === "draw" ? draws : generated).next().value,
    );
    return rest ? [...args.slice(0, -1), ...(args.at(-1) as unknown[])] : args;
  }
}
