/** What `arbitype compare` hands to a guarded process, and what it gets back. */
import type { Literals, Schema, SchemaId } from "../../runtime/schema.js";
import type { TestSetUp } from "./loading/toolchain.js";

/** Holds the file of the `Assignment`, as `v8.serialize` writes it. */
export const ASSIGNMENT_VARIABLE = "_ARBITYPE_ASSIGNMENT";
/** Names the one side to run, where a case ends the process and it matters which side did. */
export const SIDE_VARIABLE = "_ARBITYPE_SIDE";
/** The file in a job's folder that gets each `Difference` that was confirmed, as a line of JSON. */
export const DIFFERENCES = "differences";

/** Stands for any function among an example's arguments. */
export const CALLBACK = "\0callback";
/** The outcome of a call that was given up. */
export const HUNG = "does not return";

/** As the method of a later call: the export itself is called again. */
export const AGAIN = "\0again";
/** Starts the method of a later call that assigns to a setter. */
export const SETTER = "\0set ";

/** The name by which CommonJS output gets `import.meta`. */
export const META = "__importMeta";
/** The imports that the guarded process answers itself. */
export const STAND_INS = ["arbitype", "vitest", "@jest/globals"];

/** The name of the installed package that has `file`. */
export function packageOf(file: string): string | undefined {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll("\\", "/"))?.[1];
}

export const SIDES = ["old", "new"] as const;
export type SideName = (typeof SIDES)[number];

/** A file as the body of a function: CommonJS, or what Vite makes of it for a server. */
export interface Module {
  code: string;
  isAsync?: boolean;
  /** The specifiers that have to be loaded before it starts. */
  awaits?: string[];
  /** The same with probes, if the export can reach it. */
  probed?: string | undefined;
  /** The file behind each specifier that it requires. One that is not a module of the assignment is left to Node. */
  imports: Record<string, string | undefined>;
}

/** A value that a module exports. Without a file it is a global. */
export interface Export {
  file?: string | undefined;
  names: string[];
  /** It is taken from the old side's module, whichever side asks. */
  isOld?: boolean;
}

/** The first and the last of a run of changed lines. */
export type Hunk = [file: string, first: number, last: number];

export interface ChangedFunction {
  file: string;
  line: number;
  name: string;
}

export interface Version {
  modules: Record<string, Module>;
  subject: Export;
  /** The values that the schemas need, such as classes. A schema's link is a position in this list. */
  links: Export[];
  /** The modules that run first, for their `register` calls. */
  registrations: string[];
  /** Where else to start loading, if the export's module is in a cycle that cannot be entered there. */
  entrances: string[];
  hunks: Hunk[];
}

/** One way to call the export: an overload of it, or of one of its members. */
export interface CallForm {
  members: string[];
  isNew: boolean;
  /** Its type says that it returns no promise. */
  isSync?: boolean;
  /** It returns a promise. */
  isAsync?: boolean;
}

/** A value of the assignment's root schema. A call of what was returned has the method "". */
export type Input = [entry: number, args: unknown[], calls: { method: string; args: unknown[] }[]];

export interface Assignment extends Record<SideName, Version> {
  /** What the export is called in a printed call. */
  name: string;
  entries: CallForm[];
  schemas: Schema<number>[];
  root: SchemaId;
  literals: { near: Literals; far: Literals };
  /** Lists of arguments from the documentation and the tests. */
  examples: unknown[][];
  extremes: boolean;
  setUp: TestSetUp;
  /** The changed code is near a variable that may carry something from one call to the next. */
  keepsState: boolean;
  /** Why it would say little if no case differed. */
  blindSpot: string | undefined;
  /** Those of the new side. */
  changedFunctions: ChangedFunction[];
  /** The sides are published packages, in which much that an export seems to reach is of no use to it. */
  isPublished: boolean;
  /** The names of private fields. Those that only one side has are `renamed`. */
  privates: string[];
  renamed: string[];
}

/** The kinds of difference, the gravest first. */
export const KINDS = [
  "result",
  "arguments",
  "callbacks",
  "hang",
  "new error",
  "no error",
  "other error",
  "output",
  "field",
  "rounding",
] as const;

export interface Difference {
  kind: (typeof KINDS)[number];
  call: string;
  old: string;
  new: string;
  /** The call has a value that few programs meet. */
  isExtreme: boolean;
  /** The export is called more than once. */
  isRepeated?: boolean | undefined;
}

/** What came of the cases of one process. Its status has this too. */
export interface CaseCounts {
  /** The call returned on some side. */
  returned: number;
  threw: number;
  /** It took too long to judge. */
  slow: number;
  /** A side did not repeat its own result. */
  unstable: number;
  /** The sides differed, and no longer did once their modules had been loaded afresh. */
  historic: number;
  /** What the latest case that threw on both sides threw. */
  error?: string;
  /** Why the export is not compared. */
  skipped?: string;
  /** That is because its module fails as it loads. */
  isBroken?: boolean;
  /** The installed packages that Node could not load. */
  unloadable?: string[];
  /** What the one side that was run did. */
  outcome?: string;
  /** The input that is being shrunk because it ends the process, as a call. */
  call?: string | undefined;
}
