/** What a process does with the one run that its task is about. */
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

/** In milliseconds. While a hang is shrunk, a case that takes so long counts as hanging too. */
const SHORT_HANG = 1000;

/** What a task has to say against the property. */
type Complaint = Pick<RunResult, "report" | "problem">;

export function describeResult({ report, problem }: Complaint): string | undefined {
  const failure = report && unpolluted(() => failureOf(report, new Error()));
  return failure?.stack?.replace(/^PropertyFailure: /, "") ?? problem?.message;
}

/** Opens a run of the task's property. `check` sees the text of each input before it runs, and may throw to end the case. */
type Open = (opening: Opening, check?: (input: string) => void) => Run;

/** The property that a task is about. */
interface TaskProperty {
  handle: Handle;
  open: Open;
  /** The seed of its ordinary run. */
  seed: number;
}

function* search({ handle, open, seed }: TaskProperty, task: SearchTask, probes: Probes): Steps<Complaint> {
  const { extremes } = handle.settings;
  const guide: TimedSearch = new TimedSearch(task, probes, extremes, (stored) => run.caseOf(stored));
  const settings = {
    // Workers differ even where the seed is fixed.
    seed: (seed + 1 + task.worker + task.earlier.cases) >>> 0,
    // With a guide, this only paces the edges.
    cases: 2000,
    maxRejects: Infinity,
    timeLimit: Infinity,
    verbose: false,
    // A comparison's guide says when extreme values are tried, so a failure at one starts no search for another.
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

/** A known fatal input fails without being run. Any other either passes or takes the process with it. */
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

/** What a command adds to any task. */
export interface Extras extends Pick<Opening, "onMinimum"> {
  /** The seed of the ordinary run. */
  seed?: number;
  /** Those of the ordinary run. The test gets these, since it may assert on them. */
  totals?: Totals | undefined;
}

/** Jest runs a test in a realm of its own, and the probes are in the process's. */
export function probesOfProcess(): Probes {
  return runInThisContext(PROBES_GLOBAL) as Probes;
}

export function* perform(handle: Handle, task: Task & { target: string }, extras: Extras): Steps<RunResult> {
  const probes = probesOfProcess();
  probes.liftTimeouts();
  forgiveTimeout();
  if (task.kind === "search") Object.assign(status, task.earlier);
  publish();
  // A control ends with a long wait, which is no hang.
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
    // No seed repeats a search that was guided.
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
