/** Performs a worker's task (search, confirm, shrink or control) on the run that the task targets. */
import { runInThisContext } from "node:vm";
import {
  CaseTimeout,
  describeThrown,
  failureOf,
  type Handle,
  now,
  type Opening,
  Rejection,
  type Report,
  type Run,
  type RunResult,
  Skip,
  type Steps,
  unpolluted,
} from "../../../runtime/commands.js";
import { forgiveTimeout } from "../../../runtime/extensions/runners/vitest-internals.js";
import { Heartbeat, inputOf, publish, status, valuesOf } from "./job.js";
import type { Probes } from "../../probes/probes.js";
import {
  PROBES_GLOBAL,
  type ConfirmTask,
  type ControlTask,
  type SearchTask,
  type ShrinkTask,
  type Task,
  type Totals,
} from "../protocol.js";
import { TimedSearch } from "./timed-search.js";

/** In milliseconds. While a hanging input is being shrunk, a case that takes this long also counts as a hang. */
const SHORT_HANG = 1000;

/** The failure report or other problem that a task found in the property, if any. */
type Complaint = Pick<RunResult, "report" | "problem">;

export function describeResult({ report, problem }: Complaint): string | undefined {
  const failure = report && unpolluted(() => failureOf(report, new Error()));
  return failure?.stack?.replace(/^PropertyFailure: /, "") ?? problem?.message;
}

/** Opens a run of the task's property. `check` sees each input's text before it runs, and may throw to end the case. */
type Open = (opening: Opening, check?: (input: string) => void) => Run;

/** The property that a task is about. */
interface TaskProperty {
  handle: Handle;
  open: Open;
  /** The seed of the property's first, unfuzzed run. */
  seed: number;
}

function* search({ handle, open, seed }: TaskProperty, task: SearchTask, probes: Probes): Steps<Complaint> {
  const { extremes } = handle.settings;
  const guide: TimedSearch = new TimedSearch(task, probes, extremes, (stored) => run.caseOf(stored));
  const settings = {
    // Each worker gets a different seed, even if the user has fixed the property's seed.
    seed: (seed + 1 + task.worker + task.earlier.cases) >>> 0,
    // `guide` decides when the search ends, so `cases` is not a limit. It only sets the length of the cycle over which
    // the chance of edge values varies.
    cases: 2000,
    maxRejects: Infinity,
    timeLimit: Infinity,
    verbose: false,
    // Under `arbitype compare`, `guide` decides when to try extreme values. `extremes` is off there, so that a failure
    // at an extreme value does not start a second search among ordinary values.
    extremes: extremes && !task.isComparison,
  };
  const run = open(
    { settings, guide, onMinimum: (tried, steps) => guide.addFinding(tried, steps) },
    (input) => {
      if (task.fatal.includes(input)) throw new Rejection("A known hang or crash");
      guide.beforeCase();
    },
  );
  const first = yield* run.search();
  let result = first;
  while (task.keepsGoing && result.report && !guide.hasEnough()) result = yield* run.search();
  guide.finish(result.exhausted, first.report?.ordinaryPassed);
  return first;
}

function* confirm({ handle, open, seed }: TaskProperty, { findings, bugs }: ConfirmTask): Steps<Complaint> {
  const met = (status.bugs = [] as string[]);
  const reports: Report[] = [];
  const run = open({ storesNothing: false, onMinimum: ({ bug }) => void (bug && met.push(bug)) });
  for (const [at, input] of findings.inputs.entries()) {
    const values = valuesOf(input, handle);
    const tried = values && (yield* run.replay(values));
    const bug = tried?.bug;
    if (tried === undefined || bug === undefined || met.includes(bug)) continue;
    const shown = [...bugs, ...met];
    met.push(bug);
    if (shown.includes(bug)) continue;
    const report = yield* run.shrink(tried, {
      from: { seed, index: 0, edgeBias: 0 },
      origin: findings.cases[at],
      ignored: shown,
    });
    report.bugs[0].steps += findings.steps[at];
    reports.push(report);
  }
  const all = reports.flatMap((report) => report.bugs);
  return { report: reports[0] && { ...reports[0], bugs: all, ordinaryPassed: findings.ordinaryPassed } };
}

/**
 * Shrinks an input that hangs or crashes. An input that is already known to be fatal fails without being run. Any other
 * input is run, and either passes or takes this process down too.
 */
function* shrink(
  { handle, open, seed }: TaskProperty,
  { fatal, isHang, seconds }: ShrinkTask,
): Steps<Complaint> {
  const settings = isHang && handle.settings.timeout === Infinity ? { timeout: SHORT_HANG } : {};
  const run = open({ settings, explains: false, deadline: now() + seconds * 1000 }, (input) => {
    if (fatal.includes(input)) throw new CaseTimeout(SHORT_HANG);
  });
  const values = valuesOf(fatal[fatal.length - 1], handle);
  const tried = values && (yield* run.replay(values));
  if (tried?.bug) {
    const report = yield* run.shrink(tried, {
      from: { seed, index: 0, edgeBias: 0 },
      origin: 1,
      ignored: "others",
    });
    status.inputs = report.bugs[0].inputs;
  }
  return { problem: new Error("A case hung or ended its process.") };
}

function* control({ open }: TaskProperty, { seconds }: ControlTask): Steps<Complaint> {
  const started = now();
  yield* open({}).search();
  const result = yield* open({}).search();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.max(0, started + seconds * 1000 - now()));
  return result;
}

/** Extra options that a command can pass to `perform` with any kind of task. */
export interface Extras extends Pick<Opening, "onMinimum"> {
  /** The seed of the property's first, unfuzzed run. */
  seed?: number;
  /**
   * The totals of the property's first, unfuzzed run, such as its number of cases. The test receives these in place of
   * the task's totals, since it may assert on them.
   */
  totals?: Totals | undefined;
}

/**
 * Returns the `Probes` from the process's main realm. `globalThis` would not do, as Jest runs each test in its own
 * realm.
 */
export function probesOfProcess(): Probes {
  return runInThisContext(PROBES_GLOBAL) as Probes;
}

export function* perform(handle: Handle, task: Task & { target: string }, extras: Extras): Steps<RunResult> {
  const probes = probesOfProcess();
  probes.liftTimeouts();
  forgiveTimeout();
  if (task.kind === "search") Object.assign(status, task.earlier);
  publish();
  // A control task writes no `Heartbeat` file, because it ends with a long wait that would look like a hang.
  const heartbeat = task.kind === "control" ? undefined : new Heartbeat(task.target);
  const { seed = handle.settings.seed } = extras;
  const open: Open = (opening, check) =>
    handle.open({
      deadline: undefined,
      storesNothing: true,
      ...opening,
      settings: { seed, ...opening.settings },
      onInput(tried) {
        const input = inputOf(tried);
        check?.(input);
        heartbeat?.beat(tried, input);
      },
      onMinimum(tried, steps) {
        extras.onMinimum?.(tried, steps);
        opening.onMinimum?.(tried, steps);
      },
    });
  const subject = { handle, open, seed };
  try {
    const { report, problem } =
      task.kind === "search"
        ? yield* search(subject, task, probes)
        : task.kind === "confirm"
          ? yield* confirm(subject, task)
          : task.kind === "shrink"
            ? yield* shrink(subject, task)
            : yield* control(subject, task);
    // Leave the seed out of the report, since a guided search cannot be repeated from a seed.
    status.report = describeResult({ report: report && { ...report, seed: undefined }, problem });
    return { cases: status.cases, distinct: 0, exhausted: false, seed: 0, ...extras.totals, report, problem };
  } catch (thrown) {
    status.error ??= describeThrown(thrown instanceof Skip ? thrown.thrown : thrown, "arbitype");
    throw thrown;
  } finally {
    heartbeat?.stop();
    status.state = "ended";
    publish();
  }
}
