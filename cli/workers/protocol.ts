/** The data that `arbitype fuzz` and `arbitype compare` exchange with the processes that they start. */
import type { RunResult } from "../../runtime/commands.js";

/** The name of the global that holds the `Probes`, in the process's main realm. */
export const PROBES_GLOBAL = "__arbitypeProbes";
/** The environment variable that holds a `Probing` as JSON. If it is not set, nothing is instrumented. */
export const PROBES_VARIABLE = "_ARBITYPE_PROBES";
/** The environment variable that holds the path of the folder where a process reads its `Job` and writes results. */
export const JOB_VARIABLE = "_ARBITYPE_JOB";

/**
 * The file names in a job's folder. `input` is only a suffix: each run in progress has its own `Heartbeat` file, whose
 * name ends in it.
 */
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

/** `arbitype compare` must run this many cases to report two versions as the same, unless it has tried every input. */
export const LEAST_COMPARED = 500;

export interface Probing {
  /** The packages to instrument, in addition to the project's own files. */
  include: string[];
  /** Whether to count every statement too, for line coverage. */
  countsLines?: boolean;
  /** Whether to count each function call and loop iteration as a step, so that code can be stopped at a step limit. */
  countsSteps?: boolean;
}

/**
 * A point in a file that has a counter. `probe` is the counter's number, and `entry` is the number of the enclosing
 * function's counter. `name` is set for a function. `testLine` is the line of the condition that leads to the branch,
 * if that differs from `line`.
 */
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
  /**
   * Maps a function's probe number to how early the function runs: the fewest other functions that any case entered
   * before it. A function that some case entered first has 0.
   */
  order: Record<number, number>;
}

/** Maps the path of each file that some case entered to that file's coverage. */
export type Coverage = Record<string, FileCoverage>;

/**
 * The coverage of one unfuzzed run of a property. Here `hits` counts the cases that took a branch, so a case that takes
 * the branch ten times adds 1.
 */
export interface Reach {
  cases: number;
  coverage: Coverage;
  /** True if cases of another property ran at the same time, so that their branches may have been counted too. */
  isMixed: boolean;
}

/**
 * One run of a property, which a command can fuzz. A property that is run several times, as by a helper function or
 * `test.each`, has a `Target` for each run.
 */
export interface Target {
  id: string;
  title: string;
  /** The test file that ran the property, if the runner tells us. */
  testFile: string | undefined;
  /** The file that contains the call of `forAll` or its kin, relative to the file's package. */
  path: string;
  /** The target's folder in the corpus. It stays the same when the property's code or types are edited. */
  key: string;
}

export type Totals = Pick<RunResult, "cases" | "distinct" | "exhausted" | "seed">;

/** A target with the result of its first, unfuzzed run. `totals` is missing if that run never finished. */
export interface Listed extends Target {
  seed: number;
  totals?: Totals;
  /** The failure message, if the run did not pass. */
  report?: string;
  bugs?: string[];
  /** True if a failure of the property does not by itself fail its test, as with `check` and `test.fails`. */
  mayFail: boolean;
  isSkipped?: boolean;
  reach?: Reach | undefined;
}

export interface Counts {
  cases: number;
  branches: number;
  /** `elapsed` is the seconds since the search began, and `lastNew` is its value when a new branch was last reached. */
  elapsed: number;
  lastNew: number;
}

/** The failures that a search found, for another process to confirm. Each input is a case's serialised stored form. */
export interface Findings {
  inputs: string[];
  /**
   * These three are for the report. For each input, `cases` is the number of cases run to find it, and `steps` is its
   * number of shrink steps. `ordinaryPassed` counts the ordinary cases that passed after an extreme value failed.
   */
  cases: number[];
  steps: number[];
  ordinaryPassed?: number | undefined;
}

/** Searches for failures until the time is up. It does not write them to the regression file. */
export interface SearchTask {
  kind: "search";
  seconds: number;
  keepsGoing: boolean;
  /**
   * True for `arbitype compare`. Its search tries small and ordinary values first, and also counts the branches that
   * ran while the compared modules loaded.
   */
  isComparison?: boolean;
  /** The target's corpus folder, and the folder in which a file is written before it is moved into the corpus. */
  corpus?: { folder: string; drafts: string };
  /** This worker's index among the target's workers. Worker 0 also deletes corpus files that have been superseded. */
  worker: number;
  /** The counts that this worker's earlier processes reached, before they crashed, hung or filled their heap. */
  earlier: Counts;
  /** The inputs that are known to hang or to end the process. */
  fatal: string[];
}

/**
 * Replays the inputs that a search found, and reports and stores each failure. Skips a failure whose bug is in `bugs`,
 * the bugs that have been reported already.
 */
export interface ConfirmTask {
  kind: "confirm";
  findings: Findings;
  bugs: string[];
}

/**
 * Shrinks the last of the inputs in `fatal`, which are known to hang or crash. It goes on until the input is minimal,
 * or until a simpler input hangs or ends this process too.
 */
export interface ShrinkTask {
  kind: "shrink";
  fatal: string[];
  isHang: boolean;
  seconds: number;
}

/**
 * Runs the property twice without fuzzing, and then waits until it has taken as long as a search did. This shows
 * whether the extra time and cases alone make the runner fail the test.
 */
export interface ControlTask {
  kind: "control";
  seconds: number;
}

export type Task = SearchTask | ConfirmTask | ShrinkTask | ControlTask;

/**
 * The instructions for one process. Only the run that `task.target` names performs the task, and every other run is
 * unfuzzed. If there is no task, a `Listed` record of each run is appended to the file `listed`.
 */
export interface Job {
  task?: Task & { target: string };
  /** The seed and totals of each property's unfuzzed run, by the run's id. An earlier process recorded them. */
  listed: Record<string, Pick<Listed, "seed" | "totals">>;
  /** The ids of the targets whose first, unfuzzed run hung or ended its process. */
  broken: string[];
  /**
   * True for `arbitype reach`. The runs are not fuzzed, but have probes, record their coverage and store no failure.
   */
  countsReach?: boolean;
}

export interface Status extends Counts {
  state: "searching" | "shrinking" | "ended";
  memory: number;
  isExhausted?: boolean;
  /** True if the heap has grown so much that a new process should take over for the remaining time. */
  isFull?: boolean;
  /** The failure message, if the run did not pass. `bugs` lists the bugs that the run hit. */
  report?: string | undefined;
  bugs?: string[];
  findings?: Findings;
  /** The name and the printed value of each part of a fatal input. */
  inputs?: [name: string, text: string][];
  /** The package without probes that took most of the time, if there is one. */
  busiest?: string | undefined;
  /** A fault of arbitype's own, such as a file that it could not write. */
  error?: string;
}

export const NO_COUNTS: Counts = { cases: 0, branches: 0, elapsed: 0, lastNew: 0 };
