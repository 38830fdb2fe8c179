import { environment } from "../platform.js";

/** What the command `arbitype fuzz` and the test processes that it starts tell each other. */

/** Names the global, in the process's own realm, that holds the `Probes`. */
export const PROBES_GLOBAL = "__arbitypeProbes";

/** `entry` is the probe of the function around it. */
export type Branch = [
  kind: "function" | "then" | "else" | "loop" | "operand" | "case" | "catch",
  probe: number,
  line: number,
  entry: number,
];

/** One run of a property. A helper or a table may run the same property several times. */
export interface Target {
  id: string;
  title: string;
  /** The file to give the runner, if that says which. */
  testFile: string | undefined;
  /** The file with the call, in its package. */
  path: string;
  /** Its folder in the corpus, which outlives edits to its code and types. */
  key: string;
  parameters: string[];
}

export interface Assignment {
  target: string;
  seconds: number;
  corpus: string;
  /** Of several on one target, the first also tidies the corpus. */
  worker: number;
  /** The start of its own files' paths. */
  prefix: string;
  /** How far the process got that this one takes over from. */
  earlier?: Pick<Status, "cases" | "branches" | "elapsed" | "lastNew">;
}

/** Holds the packages to instrument beside the project, as JSON. Without it nothing is instrumented. */
export const PROBES_VARIABLE = "_ARBITYPE_PROBES";

/** The value of `_ARBITYPE_JOB`, as JSON. With `list`, no property runs, and each is noted in that file. */
export type Job = { list: string } | { assignment: Assignment };

/** For each file, how often each of its branches was taken. */
export type Coverage = Record<string, { branches: Branch[]; hits: number[] }>;

export interface Status {
  cases: number;
  branches: number;
  /** Seconds since the start: now, and when a branch was last new. */
  elapsed: number;
  lastNew: number;
  memory: number;
  state: "searching" | "shrinking" | "passed" | "exhausted" | "failed";
  report?: string;
  /** Its heap has grown so much that a new process should have the rest of the time. */
  isFull?: boolean;
}

/** The endings of an assignment's files. */
export const FILES = { status: ".status", input: ".input", coverage: ".coverage", stop: ".stop" };

export function currentJob(): Job | undefined {
  const text = environment()._ARBITYPE_JOB;
  return text ? (JSON.parse(text) as Job) : undefined;
}
