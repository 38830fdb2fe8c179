/** What becomes of a run in a process that `arbitype fuzz` started. It is loaded only then. */
import { AsyncLocalStorage } from "node:async_hooks";
import { fileURLToPath } from "node:url";
import { hashText, hex32 } from "../propose/random.js";
import { Case } from "../run/case.js";
import type { Property } from "../run/property.js";
import type { Run, RunResult } from "../run/run.js";
import { expectState } from "../run/jest-internals.js";
import { expectsFailure, isSkip } from "../run/runners.js";
import { vitestWorker } from "../run/vitest-internals.js";
import type { Steps } from "../run/steps.js";
import { fileOf, fs, job, watchCases } from "./job.js";
import { FILES, type Listed, type Target } from "./protocol.js";
import { describeResult, perform } from "./tasks.js";

const runs = new Map<string, number>();
/** Holds a value inside a property's body, even after an `await`. */
const inProperty = new AsyncLocalStorage<true>();

function testFile(): string | undefined {
  const ofNode = process.env.NODE_TEST_CONTEXT ? process.argv[1] : undefined;
  return vitestWorker()?.filepath ?? expectState().testPath ?? ofNode;
}

function targetOf({ identity, site }: Property): Target {
  const { title } = identity;
  const { path, properties, location = path } = site.file;
  // A host may give a module's place as a URL without probes, and as a path with them.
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

/** An ordinary run, which is noted when it starts and again when it ends. */
function* list(run: Run, target: Target): Steps<RunResult> {
  const { property, context } = run;
  const listed: Listed = {
    ...target,
    seed: property.settings.seed,
    mayFail: !context.explains || expectsFailure(),
  };
  const note = (more: Partial<Listed>): void =>
    fs.appendFileSync(fileOf(FILES.listed), `${JSON.stringify({ ...listed, ...more })}\n`);
  const bugs: string[] = [];
  const { body } = property;
  property.body = (...args) => inProperty.run(true, body, ...args);
  context.onMinimum = ({ bug }) => void (bug && bugs.push(bug));
  note({});
  const stopWatching = watchCases(property, target.id);
  try {
    const result = yield* run.steps();
    const { cases, distinct, exhausted, seed } = result;
    note({ totals: { cases, distinct, exhausted, seed }, report: describeResult(result), bugs });
    return result;
  } catch (thrown) {
    if (isSkip(thrown)) note({ isSkipped: true });
    throw thrown;
  } finally {
    stopWatching();
  }
}

/** Jest may come to one property in several projects, and only the first time is the task's. */
function claimTask(): boolean {
  try {
    fs.mkdirSync(fileOf("claimed"));
    return true;
  } catch {
    return false;
  }
}

export function* steer(run: Run): Steps<RunResult> {
  const { task, listed, broken } = job;
  // Only the ordinary run of all the tests, and the confirming of a failure, may store one.
  run.context.storesNothing = task !== undefined;
  if (Case.current || inProperty.getStore()) return yield* run.steps();
  const target = targetOf(run.property);
  const known = listed[target.id] as (typeof listed)[string] | undefined;
  if (known) run.property.settings.seed = known.seed;
  if (task?.target === target.id && claimTask()) return yield* perform(run, task, known?.totals);
  if (broken.includes(target.id))
    throw new Error("This property was not run again, since it hung or ended its process.");
  return yield* task ? run.steps() : list(run, target);
}
