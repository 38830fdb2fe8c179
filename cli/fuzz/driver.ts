/**
 * Handles each run in a process that `arbitype fuzz` or `arbitype reach` started. No other process loads this module.
 */
import { AsyncLocalStorage } from "node:async_hooks";
import { fileURLToPath } from "node:url";
import {
  Case,
  type Handle,
  hashText,
  hex32,
  type RunResult,
  Skip,
  type Steps,
} from "../../runtime/commands.js";
import { expectState } from "../../runtime/extensions/runners/jest-internals.js";
import { expectsFailure } from "../../runtime/extensions/runners/pending-run.js";
import { vitestWorker } from "../../runtime/extensions/runners/vitest-internals.js";
import { CaseCounter } from "../probes/case-counter.js";
import { fileOf, fs, Heartbeat, job } from "../workers/child/job.js";
import { FILES, type Listed, type Target } from "../workers/protocol.js";
import { describeResult, perform, probesOfProcess } from "../workers/child/tasks.js";

const READ_ONLY = { storesNothing: true, settings: { observe: false } };

const runs = new Map<string, number>();
/** `inProperty.getStore()` is true while a property's body is running, even after an `await`. */
const inProperty = new AsyncLocalStorage<true>();

function testFile(): string | undefined {
  const ofNode = process.env.NODE_TEST_CONTEXT ? process.argv[1] : undefined;
  return vitestWorker()?.filepath ?? expectState().testPath ?? ofNode;
}

function targetOf({ identity, site }: Handle): Target {
  const { title } = identity;
  const { path, properties, location = path } = site.file;
  // A host may report a module's location as a URL without probes and as a path with them, so convert it to a path.
  const module = (location.startsWith("file:") ? fileURLToPath(location) : location).replaceAll("\\", "/");
  const project = vitestWorker()?.config?.name;
  const place = JSON.stringify([testFile(), module, site.property, project]);
  const run = runs.set(place, (runs.get(place) ?? 0) + 1).get(place);
  const namesake = properties.filter((other) => other.title === title).indexOf(identity);
  const name = title
    .replace(/[^\w]+/g, "-")
    .slice(0, 60)
    .toLowerCase();
  const key = `${path.replace(/\.\.|:/g, "__")}/${name}-${hex32(hashText(`${title} ${namesake} ${run} ${testFile()?.split(/[\\/]/).at(-1)}`))}`;
  const number = [
    project && `project ${project}`,
    namesake > 0 && `property ${namesake + 1}`,
    run !== 1 && `run ${run}`,
  ]
    .filter(Boolean)
    .join(", ");
  return {
    id: `${place} ${run}`,
    title: number ? `${title} (${number})` : title,
    testFile: testFile(),
    path,
    key,
  };
}

/** Runs a property without fuzzing, and appends a record to the file `listed` when the run starts and when it ends. */
function* list(handle: Handle, target: Target, seed: number): Steps<RunResult> {
  const listed: Listed = {
    ...target,
    seed,
    mayFail: !handle.caller.explains || expectsFailure(),
  };
  const note = (more: Partial<Listed>): void =>
    fs.appendFileSync(fileOf(FILES.listed), `${JSON.stringify({ ...listed, ...more })}\n`);
  const bugs: string[] = [];
  const probes = job.countsReach ? probesOfProcess() : undefined;
  const counter = probes && new CaseCounter(probes);
  probes?.liftTimeouts(true);
  const run = handle.open({
    ...(probes ? READ_ONLY : { settings: { seed } }),
    aroundBody: (call) => inProperty.run(true, counter ? () => counter.around(call) : call),
    // Under `arbitype reach`, pass "" to skip serialising the input. Only `fuzz` needs it, to shrink a case that hung.
    onInput: (tried) => heartbeat.beat(tried, counter && ""),
    onMinimum: ({ bug }) => void (bug && bugs.push(bug)),
  });
  note({});
  const heartbeat = new Heartbeat(target.id);
  try {
    const result = yield* run.search();
    const { cases, distinct, exhausted } = result;
    note({
      totals: { cases, distinct, exhausted, seed },
      report: describeResult(result),
      bugs,
      reach: counter?.reach,
    });
    return result;
  } catch (thrown) {
    if (thrown instanceof Skip) note({ isSkipped: true });
    throw thrown;
  } finally {
    heartbeat.stop();
  }
}

/**
 * Returns true for the first caller only. Jest may run one property in several projects, but the task must run once.
 */
function claimTask(): boolean {
  try {
    fs.mkdirSync(fileOf("claimed"));
    return true;
  } catch {
    return false;
  }
}

export function* driver(handle: Handle): Steps<RunResult> {
  const { task, listed, broken } = job;
  // Only the first, unfuzzed run of the whole suite and a confirm task may store a failure.
  const storesNothing = task !== undefined;
  if (Case.current || inProperty.getStore())
    return yield* handle.open(job.countsReach ? READ_ONLY : { storesNothing }).search();
  const target = targetOf(handle);
  const { seed = handle.settings.seed, totals } =
    (listed[target.id] as (typeof listed)[string] | undefined) ?? {};
  if (task?.target === target.id && claimTask()) return yield* perform(handle, task, { seed, totals });
  if (broken.includes(target.id))
    throw new Error("This property was not run again, since it hung or ended its process.");
  return yield* task
    ? handle.open({ storesNothing, settings: { seed } }).search()
    : list(handle, target, seed);
}
