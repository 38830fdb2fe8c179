/** The cases that run before the search: stored failures and `examples`. */
import type { Line } from "../regressions/format.js";
import type { Store } from "../regressions/store.js";
import { print } from "../values/print.js";
import { Fitting, Misfit } from "../choices/fitting.js";
import { Made } from "../values/made.js";
import { namesOf, positionsIn } from "../values/names.js";
import { Case, MISSING } from "./test-case.js";
import { FRESH, type Plan } from "../choices/span.js";
import { Recorder } from "../choices/recorder.js";
import { Breakdown } from "../choices/rejection.js";
import { Source } from "../choices/source.js";
import { settled, type Steps } from "./steps.js";
import { Failure, type Subject } from "./property.js";
import { Trial } from "./case.js";

/** The stored form of a drawn parameter whose case failed before it was drawn. */
export const NOT_DRAWN = new Made("not drawn", []);

/** A trial that follows `values`, one for each parameter, and then `draws`. Or why they do not fit. */
function fit(
  subject: Subject,
  values: unknown[],
  draws: unknown[],
  seed: number,
  fitting: Fitting,
): Trial | string {
  const { site, strategies, names } = subject;
  const plans: Plan[] = [];
  const pending: Case["pending"] = [];
  for (const [position, parameter] of site.parameters.entries()) {
    const value = values[position];
    if (value === MISSING && parameter !== "case") fitting.changes++;
    if (parameter === "draw") pending.push({ value, name: names[position] });
    if (typeof parameter !== "number") continue;
    try {
      plans.push(value === MISSING ? undefined : strategies[plans.length].fit(value, fitting));
    } catch (thrown) {
      return thrown instanceof Misfit
        ? thrown.explain(names[position])
        : `reading \`${names[position]}\` threw ${String(thrown)}`;
    }
  }
  const trial = Trial.following(subject, plans, seed);
  trial.running.pending = [
    ...pending,
    ...draws.map((value, at) => ({ value, label: namesOf.get(draws)?.[at] })),
  ];
  if (trial.outcome instanceof Breakdown) return `making it again threw ${print(trial.outcome.origin, 200)}`;
  return trial.rejected ? "a filter or a constructor now rejects it" : trial;
}

/** Parameters are matched by name where the names allow, and by position otherwise. */
function inOrder(line: Line, names: readonly string[]): unknown[] {
  const { values = [], owner } = line;
  return positionsIn(owner.parameters ?? [], names).map((at) => {
    const value = at >= 0 && at < values.length ? values[at] : MISSING;
    return value instanceof Made && value.maker === NOT_DRAWN.maker ? MISSING : value;
  });
}

/** Runs a stored value. It gives nothing if the value no longer fits. */
export function* replayLine(
  subject: Subject,
  line: Line,
  store: Store,
  seed: number,
): Steps<Trial | undefined> {
  const fitting = new Fitting();
  const trial = fit(subject, inOrder(line, subject.names), line.draws, seed, fitting);
  if (!store.claims(line) && fitting.changes > 0) return undefined;
  const reason = typeof trial === "string" ? trial : (yield* trial.run()).running.misfit;
  if (reason === undefined) return trial as Trial;
  if (store.claims(line))
    store.warnAt(line.number, `This failure is kept but no longer fits its property: ${reason}.`);
  return undefined;
}

/** An example that failed, but that no choices lead to. */
export interface UnfitExample {
  args: readonly unknown[];
  inputs: [name: string, text: string][];
  cause: unknown;
  reason: string;
}

/** Runs an example as it is given. If that fails, gives the same case as choices, so that it can shrink. */
export function* runExample(
  subject: Subject,
  args: readonly unknown[],
  seed: number,
): Steps<Trial | UnfitExample | undefined> {
  const { parameters, rest } = subject.site;
  const given = [...args];
  // An example may leave out the `TestCase`, which it has no way to supply.
  if (parameters.includes("case") && (rest || given.length < parameters.length))
    given.splice(parameters.indexOf("case"), 0, undefined);
  if (rest) given.push(given.splice(parameters.length - 1));
  const values = parameters.map((parameter, at) =>
    parameter === "draw" && given[at] === undefined ? MISSING : given[at],
  );
  // Both before the call, since the property may change its input.
  const trial = fit(subject, values, [], seed, new Fitting());
  const inputs = subject.names.flatMap((name, at): UnfitExample["inputs"] =>
    parameters[at] === "case" ? [] : [[name, print(given[at])]],
  );
  const source = new Source().begin(seed, 0, 0);
  source.recorder = new Recorder(source, FRESH);
  const only = (kind: string): unknown[] =>
    given.filter((_, at) => typeof parameters[at] === kind || parameters[at] === kind);
  const outcome = yield* settled(subject.call(only("number"), new Case(source, seed), only("draw")));
  if (!(outcome instanceof Failure)) return undefined;
  if (typeof trial !== "string" && (yield* trial.run()).outcome instanceof Failure) return trial;
  const reason =
    typeof trial === "string"
      ? trial
      : (trial.running.misfit ?? "it does not fail once it is rebuilt from its type");
  return { args, inputs, cause: outcome.cause, reason };
}
