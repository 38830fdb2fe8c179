/** What a command, `arbitype fuzz` or `arbitype compare`, and the processes that it starts tell each other. */
import type { RunResult } from "../../runtime/commands.js";

/** Names the global, in the process's own realm, that holds the `Probes`. */
export const PROBES_GLOBAL = "__arbitypeProbes";
/** Holds a `Probing`, as JSON. Without it nothing is instrumented. */
export const PROBES_VARIABLE = "_ARBITYPE_PROBES";
/** Holds the folder of the process's job. */
export const JOB_VARIABLE = "_ARBITYPE_JOB";

/** The files in a job's folder. Each run that is under way also has one whose name ends in `input`. */
export const FILES = {
  job: "job",
  listed: "listed",
  status: "status",
  coverage: "coverage",
  uninstrumented: "uninstrumented",
  stop: "stop",
  log: "log",
  input: ".input",
};

/** In milliseconds: how long a case may take before it counts as hung, beyond any `timeout` of its own. */
export const LONGEST_CASE = 10_000;

/** A comparison that has not tried every input needs this many cases to be called the same. */
export const LEAST_COMPARED = 500;

export interface Probing {
  /** The packages to instrument beside the project. */
  include: string[];
  /** Every statement is counted too, for a report of lines. */
  countsLines?: boolean;
  /** Each call and each turn of a loop is a step, so that code can be stopped after so many. */
  countsSteps?: boolean;
}

/** `entry` is the probe of the function around it. A function has a name, and an arm of a condition has that condition's line. */
export type Branch = [
  kind: "function" | "then" | "else" | "loop" | "operand" | "case" | "catch" | "statement",
  probe: number,
  line: number,
  entry: number,
  name?: string,
  testLine?: number,
];

export interface FileCoverage {
  branches: Branch[];
  /** How often each branch was taken. */
  hits: number[];
  /** For each function's probe, the fewest other functions that a case entered before it. */
  order: Record<number, number>;
}

/** For each file that some case entered. */
export type Coverage = Record<string, FileCoverage>;

/** What the ordinary run of a property reached. Its `hits` count cases. */
export interface Reach {
  cases: number;
  coverage: Coverage;
  /** Cases of another property ran at the same time, and may have been counted. */
  isMixed: boolean;
}

/** One run of a property. A helper or a table may run the same property several times. */
export interface Target {
  id: string;
  title: string;
  /** The test file that ran the property, if the runner tells us. */
  testFile: string | undefined;
  /** The file with the call, in its package. */
  path: string;
  /** Its folder in the corpus, which outlives edits to its code and types. */
  key: string;
}

export type Totals = Pick<RunResult, "cases" | "distinct" | "exhausted" | "seed">;

/** A target with what came of its ordinary run. One that never ended has no `totals`. */
export interface Listed extends Target {
  seed: number;
  totals?: Totals;
  /** Why the run was no pass. */
  report?: string;
  bugs?: string[];
  /** A failure does not fail its test by itself, as with `check` and `test.fails`. */
  mayFail: boolean;
  isSkipped?: boolean;
  reach?: Reach | undefined;
}

export interface Counts {
  cases: number;
  branches: number;
  /** Seconds since the start: now, and when a branch was last new. */
  elapsed: number;
  lastNew: number;
}

/** What was found, to be confirmed by another process. An input is the text of a case's stored form. */
export interface Findings {
  inputs: string[];
  /** For the report: how many cases each took, its steps of shrinking, and the ordinary cases that passed. */
  cases: number[];
  steps: number[];
  ordinaryPassed?: number | undefined;
}

/** Looks for failures until its time is up. It stores none. */
export interface SearchTask {
  kind: "search";
  seconds: number;
  keepsGoing: boolean;
  /** It is a comparison, which tries small and ordinary values first, and counts what ran as its modules loaded. */
  isComparison?: boolean;
  /** Where the target's corpus is, and where a file is written before it is moved there. */
  corpus?: { folder: string; drafts: string };
  /** Of several on one target, the first also tidies the corpus. */
  worker: number;
  /** How far the process got that this one takes over from. */
  earlier: Counts;
  /** The inputs that are known to hang or to end the process. */
  fatal: string[];
}

/** Runs the inputs of a search again, and reports and stores those that fail in a way that is not among `bugs`. */
export interface ConfirmTask {
  kind: "confirm";
  findings: Findings;
  bugs: string[];
}

/** Shrinks the last of `fatal`, until it is minimal or a simpler input ends this process too. */
export interface ShrinkTask {
  kind: "shrink";
  fatal: string[];
  isHang: boolean;
  seconds: number;
}

/** Takes as long as a search did, with no case but those of the ordinary run. It shows whether the test can bear that. */
export interface ControlTask {
  kind: "control";
  seconds: number;
}

export type Task = SearchTask | ConfirmTask | ShrinkTask | ControlTask;

/** Every run but the task's target is an ordinary one. With no task, each is added to the file `listed`. */
export interface Job {
  task?: Task & { target: string };
  /** The runs that are known, by id. */
  listed: Record<string, Pick<Listed, "seed" | "totals">>;
  /** The ids of those whose ordinary run hung or ended its process. */
  broken: string[];
  /** The ordinary runs have probes, note what they reach, and write nothing of their own. */
  countsReach?: boolean;
}

export interface Status extends Counts {
  state: "searching" | "shrinking" | "ended";
  memory: number;
  isExhausted?: boolean;
  /** Its heap has grown so much that a new process should have the rest of the time. */
  isFull?: boolean;
  /** Why the run is no pass, and which bugs it met. */
  report?: string | undefined;
  bugs?: string[];
  findings?: Findings;
  /** The name and the printed value of each part of a fatal input. */
  inputs?: [name: string, text: string][];
  /** A package that is not followed, and in which most of the time went. */
  busiest?: string | undefined;
  /** A fault of arbitype's own, such as a file that it could not write. */
  error?: string;
}

export const NO_COUNTS: Counts = { cases: 0, branches: 0, elapsed: 0, lastNew: 0 };
