/** The cases that run before the search: stored failures and `examples`. */
import type { Fitting } from "../choices/fitting.js";
import { Breakdown, type Rejection } from "../choices/rejection.js";
import { Source } from "../choices/source.js";
import type { Plan } from "../choices/span.js";
import type { Line, Regression } from "../regressions/format.js";
import type { Store } from "../regressions/store.js";
import { FreshCases } from "../search/fresh.js";
import { Made } from "../values/made.js";
import { named, namesOf, positionsIn } from "../values/names.js";
import { print } from "../values/print.js";
import { Case } from "./case.js";
import { hasExtremes } from "./investigation/extremes.js";
import { Failure, type Skip } from "./outcome.js";
import type { Property } from "./property.js";
import type { Steps } from "./steps.js";
import { fitNamed, MISSING, StoredDraws, type StoredDraw } from "./stored-draws.js";

/** Stored for a parameter whose default is a `draw`, if the case failed before that draw was made. */
const NOT_DRAWN = new Made("not drawn", []);

/** Builds a case from `values`, one for each parameter, and then `draws`. If they do not fit, returns the reason. */
function fit(property: Property, values: unknown[], draws: unknown[], kind: Fitting["kind"]): Case | string {
  const { site, strategies, names } = property;
  const plans: Plan[] = [];
  const pending: StoredDraw[] = [];
  let lost = 0;
  for (const [position, parameter] of site.parameters.entries()) {
    const value = values[position];
    if (parameter === "draw") pending.push({ value, name: names[position] });
    if (typeof parameter !== "number") continue;
    const fitted =
      value === MISSING
        ? { plan: undefined }
        : fitNamed(strategies[plans.length], value, names[position], kind);
    if (!("plan" in fitted) && (kind !== "partial" || ++lost === site.parameters.length))
      return fitted.misfit;
    plans.push("plan" in fitted ? fitted.plan : undefined);
  }
  pending.push(...draws.map((value, at) => ({ value, label: namesOf.get(draws)?.[at] })));
  const tried = Case.following(property, plans, { storedDraws: new StoredDraws(pending, kind) });
  if (tried.outcome instanceof Breakdown) return `making it again threw ${print(tried.outcome.origin, 200)}`;
  return tried.rejected ? "a filter or a constructor now rejects it" : tried;
}

export type StoredValues = Pick<Line, "values" | "draws" | "owner">;

/** Puts a line's values in the order of `names`, matching by name where possible and by position otherwise. */
function inOrder(line: StoredValues, names: readonly string[]): unknown[] {
  const { values = [], owner } = line;
  return positionsIn(owner.parameters ?? [], names).map((at) => {
    const value = at >= 0 && at < values.length ? values[at] : MISSING;
    return value instanceof Made && value.maker === NOT_DRAWN.maker ? MISSING : value;
  });
}

/** Builds the case for a stored line, or returns why it does not fit. Its draws are checked only when it runs. */
export function caseOfLine(property: Property, line: StoredValues): Case | string {
  return fit(property, inOrder(line, property.names), line.draws, "stored");
}

/** The stored forms of a case's parameters and draws, for a line of a regression file. */
export function storedForm(tried: Case): Pick<Regression, "values" | "draws"> {
  const inputs = tried.inputs().map((input) => ({ ...input, value: input.strategy.stored(input.span) }));
  const values = tried.property.site.parameters.map((from): unknown => (from === "case" ? null : NOT_DRAWN));
  for (const { parameter, value } of inputs) if (parameter !== undefined) values[parameter] = value;
  const drawn = inputs.filter(({ parameter }) => parameter === undefined);
  const labels = drawn.map(({ label }) => label ?? "");
  return {
    values,
    draws: named(
      drawn.map(({ value }) => value),
      labels.some(Boolean) ? labels : undefined,
    ),
  };
}

/** Runs a stored line. Returns `undefined` if it no longer fits, or has an extreme value while `isOrdinary`. */
export function* replayLine(
  property: Property,
  line: Line,
  store: Store,
  isOrdinary: boolean,
): Steps<Case | undefined> {
  if (!line.values)
    return yield* new Case(property, FreshCases.again(property.domain, line.from, isOrdinary), {
      isOrdinary,
    }).run();
  let tried = caseOfLine(property, line);
  if (isOrdinary && typeof tried !== "string" && hasExtremes(tried.span)) {
    // If `extremes` is on, `isOrdinary` means that an extreme value has failed already. Skip the line with no warning.
    if (property.settings.extremes) return undefined;
    tried = "it has an extreme value, and `extremes` is false";
  }
  const reason = typeof tried === "string" ? tried : (yield* tried.run()).options.storedDraws?.misfit;
  if (reason === undefined) return tried as Case;
  // Do not warn if only a draw misfits and `isShared` is set: it may fit another run, such as another table row's.
  if (store.claims(line) && (typeof tried === "string" || !property.site.isShared))
    store.warnAt(line.number, `This failure is kept but no longer fits its property: ${reason}.`);
  return undefined;
}

/** An example that failed, but cannot be shrunk because the failure cannot be rebuilt from choices. */
export interface UnfitExample {
  args: readonly unknown[];
  inputs: [name: string, text: string][];
  cause: unknown;
  reason: string;
}

/**
 * Runs an example as given. If it fails, returns the same case rebuilt from choices, so that it can shrink. If it
 * passes, `onPass` gets the rebuilt case, which has not run, and the reason why any part could not be rebuilt.
 */
export function* runExample(
  property: Property,
  args: readonly unknown[],
  onPass: (seed: Case | undefined, misfit: string | undefined) => void,
): Steps<Case | UnfitExample | Rejection | Skip | undefined> {
  const { parameters, rest } = property.site;
  const given = [...args];
  // An example may leave out the `TestCase`, which it has no way to supply.
  if (parameters.includes("case") && (rest || given.length < parameters.length))
    given.splice(parameters.indexOf("case"), 0, undefined);
  if (rest) given.push(given.splice(parameters.length - 1));
  const values = parameters.map((parameter, at) =>
    parameter === "draw" && given[at] === undefined ? MISSING : given[at],
  );
  // Fit and print the arguments before the call, since the property may mutate them.
  const tried = fit(property, values, [], "example");
  const seed =
    typeof tried === "string" || property.drawn.length > 0 ? fit(property, values, [], "partial") : tried;
  const inputs = property.names.flatMap((name, at): UnfitExample["inputs"] =>
    parameters[at] === "case" ? [] : [[name, print(given[at])]],
  );
  const pick = (positions: number[]): unknown[] => positions.map((at) => given[at]);
  const options = { given: { values: pick(property.generated), drawn: pick(property.drawn) } };
  const ran = yield* new Case(property, Source.fresh(property.settings.seed, 0, 0), options).run();
  const { outcome } = ran;
  if (typeof tried !== "string") property.observations?.add(tried, "example", ran);
  if (outcome === undefined)
    onPass(typeof seed === "string" ? undefined : seed, typeof tried === "string" ? tried : undefined);
  if (!(outcome instanceof Failure)) return outcome;
  if (typeof tried !== "string" && (yield* tried.run()).outcome instanceof Failure) return tried;
  const reason =
    typeof tried === "string"
      ? tried
      : (tried.options.storedDraws?.misfit ?? "it does not fail once it is rebuilt from its type");
  return { args, inputs, cause: outcome.cause, reason };
}
