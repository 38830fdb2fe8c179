/** What a process does with the one run that its task is about. */
import { runInThisContext } from "node:vm";
import { Rejection } from "../choices/rejection.js";
import { now } from "../platform.js";
import { failureOf, type Report } from "../report/failure.js";
import type { Context, Run, RunResult } from "../run/run.js";
import { forgiveTimeout } from "../run/vitest-internals.js";
import type { Steps } from "../run/steps.js";
import { CaseTimeout } from "../run/timeout.js";
import { unpolluted } from "../values/pollution.js";
import { describeThrown } from "../values/thrown.js";
import { caseOfInput, publish, status, watchCases } from "./job.js";
import type { Probes } from "./probes.js";
import {
  PROBES_GLOBAL,
  type ConfirmTask,
  type ControlTask,
  type SearchTask,
  type ShrinkTask,
  type Task,
  type Totals,
} from "./protocol.js";
import { Worker } from "./worker.js";

/** In milliseconds. While a hang is shrunk, a case that takes so long counts as hanging too. */
const SHORT_HANG = 1000;

/** What a task has to say against the property. */
type Complaint = Pick<RunResult, "report" | "problem">;

export function describeResult({ report, problem }: Complaint): string | undefined {
  const failure = report && unpolluted(() => failureOf(report, new Error()));
  return failure?.stack?.replace(/^PropertyFailure: /, "") ?? problem?.message;
}

function listen({ context }: Run, onMinimum: NonNullable<Context["onMinimum"]>): void {
  const earlier = context.onMinimum;
  context.onMinimum = (...minimum) => (earlier?.(...minimum), onMinimum(...minimum));
}

function* search(run: Run, task: SearchTask, id: string, probes: Probes): Steps<Complaint> {
  const { property } = run;
  const { settings } = property;
  // Workers differ even where the seed is fixed. `cases` is left to pace the edges.
  settings.seed = (settings.seed + 1 + task.worker + task.earlier.cases) >>> 0;
  Object.assign(settings, { cases: 2000, maxRejects: Infinity, timeLimit: Infinity, verbose: false });
  const worker = new Worker(task, property, probes);
  // The worker says when extreme values are tried, so a failure at one starts no search for another.
  if (task.isComparison) settings.extremes = false;
  listen(run, (tried, steps) => worker.addFinding(tried, steps));
  const stopWatching = watchCases(property, id, (input) => {
    if (task.fatal.includes(input)) throw new Rejection("A known hang or crash");
    worker.beforeCase();
  });
  try {
    const first = yield* run.steps(worker);
    let result = first;
    while (task.keepsGoing && result.report && worker.goOn()) result = yield* run.steps(worker, []);
    worker.finish(result.exhausted, first.report?.ordinaryPassed);
    return first;
  } finally {
    stopWatching();
  }
}

function* confirm(run: Run, { findings, bugs }: ConfirmTask, id: string): Steps<Complaint> {
  const { property, context } = run;
  const met = (status.bugs = [] as string[]);
  const reports: Report[] = [];
  context.storesNothing = false;
  listen(run, ({ bug }) => void (bug && met.push(bug)));
  const stopWatching = watchCases(property, id);
  for (const [at, input] of findings.inputs.entries()) {
    const tried = caseOfInput(property, input);
    const bug = tried && (yield* tried.run()).bug;
    if (tried === undefined || bug === undefined || met.includes(bug)) continue;
    const shown = [...bugs, ...met];
    met.push(bug);
    if (shown.includes(bug)) continue;
    const from = { seed: property.settings.seed, index: 0, edgeBias: 0 };
    const report = yield* run.investigate(tried, { from, origin: findings.cases[at], ignored: shown });
    report.bugs[0].steps += findings.steps[at];
    reports.push(report);
  }
  stopWatching();
  const all = reports.flatMap((report) => report.bugs);
  return { report: reports[0] && { ...reports[0], bugs: all, ordinaryPassed: findings.ordinaryPassed } };
}

/** A known fatal input fails without being run. Any other either passes or takes the process with it. */
function* shrink(run: Run, { fatal, isHang, seconds }: ShrinkTask, id: string): Steps<Complaint> {
  const { property, context } = run;
  const { settings } = property;
  if (isHang && settings.timeout === Infinity) settings.timeout = SHORT_HANG;
  Object.assign(context, { explains: false, deadline: now() + seconds * 1000 });
  const stopWatching = watchCases(property, id, (input) => {
    if (fatal.includes(input)) throw new CaseTimeout(SHORT_HANG);
  });
  const tried = caseOfInput(property, fatal[fatal.length - 1]);
  const from = { seed: settings.seed, index: 0, edgeBias: 0 };
  const report =
    tried && (yield* tried.run()).bug
      ? yield* run.investigate(tried, { from, origin: 1, ignored: "others" })
      : undefined;
  stopWatching();
  status.inputs = report?.bugs[0].inputs;
  return { problem: new Error("A case hung or ended its process.") };
}

function* control(run: Run, { seconds }: ControlTask): Steps<Complaint> {
  const started = now();
  yield* run.steps();
  const result = yield* run.steps();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.max(0, started + seconds * 1000 - now()));
  return result;
}

/** The test gets the `totals` of the ordinary run, since it may assert on those. */
export function* perform(run: Run, task: Task & { target: string }, totals?: Totals): Steps<RunResult> {
  const probes = runInThisContext(PROBES_GLOBAL) as Probes;
  probes.liftTimeouts();
  forgiveTimeout();
  run.context.deadline = undefined;
  if (task.kind === "search") Object.assign(status, task.earlier);
  publish();
  try {
    const { target } = task;
    const { report, problem } =
      task.kind === "search"
        ? yield* search(run, task, target, probes)
        : task.kind === "confirm"
          ? yield* confirm(run, task, target)
          : task.kind === "shrink"
            ? yield* shrink(run, task, target)
            : yield* control(run, task);
    // No seed repeats a search that was guided.
    status.report = describeResult({ report: report && { ...report, seed: undefined }, problem });
    return { cases: status.cases, distinct: 0, exhausted: false, seed: 0, ...totals, report, problem };
  } catch (thrown) {
    status.error ??= describeThrown(thrown, "arbitype");
    throw thrown;
  } finally {
    status.state = "ended";
    publish();
  }
}
