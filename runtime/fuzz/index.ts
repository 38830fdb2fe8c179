/** What becomes of a run under `arbitype fuzz`. It is loaded only then. */
import { hashText, hex32 } from "../propose/random.js";
import { failureOf } from "../report/failure.js";
import { appendFileSync, existsSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { describeThrown } from "../values/thrown.js";
import { unpolluted } from "../values/pollution.js";
import { Worker } from "./worker.js";
import { Probes } from "./probes.js";
import type { Steps } from "../run/steps.js";
import { Run, type RunResult } from "../run/run.js";
import { Property } from "../run/property.js";
import { vitestWorker } from "../run/runners.js";
import { type Assignment, currentJob, FILES, type Job, PROBES_GLOBAL, type Target } from "./protocol.js";

const job = currentJob() as Job;
const runs = new Map<string, number>();

function testFile(): string | undefined {
  const { expect } = globalThis as { expect?: { getState?(): { testPath?: string } } };
  const ofNode = process.env.NODE_TEST_CONTEXT ? process.argv[1] : undefined;
  return vitestWorker()?.filepath ?? expect?.getState?.().testPath ?? ofNode;
}

function targetOf({ identity, site }: Property): Target {
  const { title, parameters } = identity;
  const { path, properties } = site.file;
  const place = JSON.stringify([testFile(), site.file.location, site.property]);
  const run = runs.set(place, (runs.get(place) ?? 0) + 1).get(place);
  const namesake = properties.filter((other) => other.title === title).indexOf(identity);
  const name = title
    .replace(/[^\w]+/g, "-")
    .slice(0, 60)
    .toLowerCase();
  const key = `${path.replace(/\.\.|:/g, "__")}/${name}-${hex32(hashText(`${title} ${namesake} ${run} ${testFile()?.split(/[\\/]/).at(-1)}`))}`;
  const number = [namesake > 0 && `property ${namesake + 1}`, run !== 1 && `run ${run}`]
    .filter(Boolean)
    .join(", ");
  return {
    id: `${place} ${run}`,
    title: number ? `${title} (${number})` : title,
    testFile: testFile(),
    path,
    key,
    parameters,
  };
}

function* fuzz(run: Run, target: Target, assignment: Assignment): Steps<RunResult> {
  const probes = runInThisContext(PROBES_GLOBAL) as Probes;
  probes.liftTimeouts();
  const { settings } = run.property;
  // Workers differ even where the seed is fixed. `cases` is left to pace the edges.
  settings.seed = (settings.seed + assignment.worker + (assignment.earlier?.cases ?? 0)) >>> 0;
  Object.assign(settings, { cases: 2000, maxRejects: Infinity, timeLimit: Infinity, verbose: false });
  run.context.deadline = undefined;
  const worker = new Worker(assignment, target, run.property, probes);
  try {
    const result = yield* run.steps(worker);
    const { report, problem, exhausted } = result;
    const failure = report && unpolluted(() => failureOf({ ...report, seed: undefined }, new Error()));
    worker.finish(exhausted, failure?.stack?.replace(/^PropertyFailure: /, "") ?? problem?.message);
    return result;
  } catch (thrown) {
    worker.finish(false, describeThrown(thrown, "The run"));
    throw thrown;
  }
}

/** Lists the run, fuzzes it, or passes over it because this process is for another. */
export function* steer(run: Run): Steps<RunResult> {
  const target = targetOf(run.property);
  if ("list" in job) appendFileSync(job.list, `${JSON.stringify(target)}\n`);
  // A runner with several projects may come to one property twice.
  else if (job.assignment.target === target.id && !existsSync(job.assignment.prefix + FILES.status))
    return yield* fuzz(run, target, job.assignment);
  return { cases: 0, distinct: 0, exhausted: false, seed: run.property.settings.seed };
}
