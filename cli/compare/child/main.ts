/**
 * The entry point of a worker of `arbitype compare`. It does one task for one export, as a worker of `arbitype fuzz`
 * would. It is called a guarded process, since `setGuard` restricts what the compared code may do in it.
 */
import path from "node:path";
import { deserialize } from "node:v8";
import {
  accepts,
  Builder,
  Case,
  describeThrown,
  drive,
  Handle,
  isError,
  now,
  type Steps,
  watchBackground,
} from "../../../runtime/commands.js";
import { fileOf, fs, job, publish, status, valuesOf } from "../../workers/child/job.js";
import { Probes } from "../../probes/probes.js";
import { PROBES_GLOBAL, PROBES_VARIABLE, type Task } from "../../workers/protocol.js";
import { perform } from "../../workers/child/tasks.js";
import type { Site } from "../../../runtime/schema.js";
import { guard, setGuard } from "./guard.js";
import { withSimplestCallbacks } from "./inputs.js";
import { Judge } from "./judge.js";
import {
  type CaseCounts,
  DIFFERENCES,
  type Input,
  type Assignment,
  ASSIGNMENT_VARIABLE,
  SIDE_VARIABLE,
  SIDES,
} from "../assignment.js";
import { unloadable } from "./modules.js";
import { installDom } from "./set-up.js";
import { Side } from "./side.js";
import { World } from "./world.js";

/** In milliseconds: roughly how long shrinking may spend on reloading modules, if each step has to reload them. */
const RELOADING = 5000;
const SHRINKS = { least: 100, most: 3000 };

const { env, exit } = process;
const assignment = deserialize(fs.readFileSync(env[ASSIGNMENT_VARIABLE] as string)) as Assignment;
const task = job.task as Task & { target: string };
const probes = new Probes();

/** Makes the search favour the functions that contain a changed line. */
function focus(): void {
  for (const name of SIDES) {
    for (const [file, first, last] of assignment[name].hunks) {
      const probed = probes.files.get(`${name} ${file}`);
      probed?.focusOn(probed.branches.filter(([, , line]) => line >= first && line <= last));
    }
  }
}

/**
 * Converts the examples to inputs. If an example does not fit the schema, its last arguments are dropped until it does.
 */
function examplesFor({ schemas }: Side): Input[][] {
  const strategy = new Builder(schemas).build(assignment.root);
  return assignment.examples.map(withSimplestCallbacks).flatMap((args) => {
    const starts = args.map((_, at) => args.slice(0, args.length - at));
    const inputs = starts.flatMap((start) => assignment.entries.map((_, entry): Input => [entry, start, []]));
    return inputs
      .filter((input) => accepts(strategy, input))
      .slice(0, 1)
      .map((input) => [input]);
  });
}

function describeLoadError({ name, setUpFailure }: Side, thrown: unknown): string {
  const whole = (error: unknown): string => describeThrown(error, "It").replaceAll("\n", "\n    ");
  const frames = isError(thrown) ? (thrown.stack?.match(/^ +at .*/gm) ?? []) : [];
  // Report only the file, since the stack's line numbers refer to compiled code.
  const [file] = frames
    .flatMap((frame) => /(?:\(|at (?:async )?)((?:\/|\w:).*?):\d+:\d+/.exec(frame)?.[1] ?? [])
    .filter((one) => one in assignment[name].modules);
  return (
    `does not load on the ${name} side: ${whole(thrown)}` +
    (file ? `\n    in ${path.relative(".", file)}` : "") +
    (setUpFailure
      ? `\n  Before that, ${path.relative(".", setUpFailure.file)} failed: ${whole(setUpFailure.thrown)}`
      : "")
  );
}

function* compare(): Steps<void> {
  const corpus = task.kind === "search" ? Object.values(task.corpus ?? {}) : [];
  setGuard([fileOf(""), ...corpus].map((folder) => path.resolve(folder)));
  for (const [name, value] of Object.entries(assignment.setUp.env)) env[name] ??= value;
  if (assignment.setUp.dom) installDom(assignment.setUp.dom);
  // Forget any forbidden action that the guard has recorded so far. A DOM library may try to load native code, and
  // works without it.
  guard.attempt = undefined;
  const world = new World();
  // Ignore errors that the code raises in the background. They are not compared, and must not interrupt a case.
  for (const event of ["unhandledRejection", "uncaughtException"]) process.on(event, () => {});
  watchBackground(() => {});
  Object.defineProperty(globalThis, PROBES_GLOBAL, { value: probes });
  const names = SIDES.filter((name) => name === (env[SIDE_VARIABLE] || name));
  const hasProbes = Boolean(env[PROBES_VARIABLE]);
  const isWary = !hasProbes || (task.kind === "search" && task.fatal.length > 0);
  const sides = names.map((name) => new Side(assignment, name, world, probes, hasProbes));
  const judge = new Judge(
    assignment,
    sides,
    probes,
    task.kind === "confirm",
    isWary,
    task.kind === "search" ? task.seconds / 2 : 0,
  );
  const { tally } = Object.assign(status, { tally: judge.tally });
  const skip = (reason: string): never => {
    tally.skipped = reason;
    return end();
  };
  let loadTime = 0;
  for (const side of sides.toReversed()) {
    const started = now();
    try {
      yield* side.load();
    } catch (thrown) {
      tally.isBroken = guard.attempt === undefined;
      if (tally.isBroken) skip(describeLoadError(side, thrown));
    }
    if (guard.attempt) skip(`is in a module that ${guard.attempt} as it loads`);
    loadTime = now() - started;
  }
  const affordable = assignment.keepsState
    ? Math.max(SHRINKS.least, Math.round(RELOADING / loadTime))
    : Infinity;
  focus();
  const body = (): unknown => {
    const tried = Case.current as Case;
    // Each example runs twice: with its values as written, then as choices. Skip the first, since each side needs the
    // choices to build its own copy of the arguments.
    if (tried.options.given) return undefined;
    return drive(
      (function* (): Steps<void> {
        try {
          if (sides.length === 1) tally.outcome = yield* judge.describe(tried);
          else yield* judge.check(tried);
        } finally {
          if (guard.attempt) skip(guard.attempt);
        }
      })(),
    );
  };
  const identity = { title: assignment.name, code: "", parameters: ["input"] };
  const file = {
    path: assignment.name,
    schemas: sides[0].schemas,
    literals: assignment.literals.far,
    properties: [identity],
  };
  const site: Site = { file, parameters: [assignment.root], property: 0, literals: assignment.literals.near };
  const options = {
    persist: false,
    extremes: assignment.extremes,
    examples: task.kind === "search" ? examplesFor(sides[0]) : [],
    maxShrinks: task.kind === "confirm" ? 0 : Math.min(SHRINKS.most, affordable),
  };
  const handle = new Handle(body, options, site, { explains: false });
  const onMinimum = (tried: Case): void => {
    const difference = judge.learn(tried);
    if (difference && task.kind === "confirm")
      fs.appendFileSync(fileOf(DIFFERENCES), `${JSON.stringify(difference)}\n`);
  };
  if (task.kind === "shrink") {
    const values = valuesOf(task.fatal[task.fatal.length - 1], handle);
    const fatal = values && handle.open().caseOf(values);
    tally.call = fatal && judge.callOf(fatal, Infinity);
  }
  yield* perform(handle, task, { onMinimum });
}

function end(): never {
  const { tally } = status as { tally?: CaseCounts };
  if (tally) tally.unloadable = [...unloadable];
  status.state = "ended";
  publish();
  return exit();
}

void (async () => drive(compare()))()
  .catch((thrown: unknown) => (status.error ??= (thrown as Error).message))
  .then(end);
