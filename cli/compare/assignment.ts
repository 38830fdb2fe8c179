/** The data that `arbitype compare` sends to a guarded process, and the results that it gets back. */
import type { Literals, Schema, SchemaId } from "../../runtime/schema.js";
import type { TestSetUp } from "./loading/toolchain.js";

/** The environment variable with the path of the `Assignment` file, which is written with `v8.serialize`. */
export const ASSIGNMENT_VARIABLE = "_ARBITYPE_ASSIGNMENT";
/** The environment variable that makes the process run only one side, to find out which side hangs or crashes. */
export const SIDE_VARIABLE = "_ARBITYPE_SIDE";
/** The file in a job's folder to which each confirmed `Difference` is appended, as a line of JSON. */
export const DIFFERENCES = "differences";

/** The placeholder for any function among an example's arguments. */
export const CALLBACK = "\0callback";
/** The outcome text of a call that was abandoned because it ran too long. */
export const HUNG = "does not return";

/** A sentinel `method` in an `Input`'s `calls`, which means that the export itself is called again. */
export const AGAIN = "\0again";
/** The prefix of a `method` in an `Input`'s `calls` that assigns to a setter. The setter's name follows it. */
export const SETTER = "\0set ";

/** The identifier that replaces `import.meta` in CommonJS output. */
export const META = "__importMeta";
/** The packages for which the guarded process supplies its own module instead of loading the installed one. */
export const STAND_INS = ["arbitype", "vitest", "@jest/globals"];

/** The name of the installed package that contains `file`, or `undefined` if the file is not in node_modules. */
export function packageOf(file: string): string | undefined {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll("\\", "/"))?.[1];
}

export const SIDES = ["old", "new"] as const;
export type SideName = (typeof SIDES)[number];

/** A file compiled to the body of a function: either CommonJS or the output of Vite's SSR transform. */
export interface Module {
  code: string;
  isAsync?: boolean;
  /** The specifiers that have to be loaded before it starts. */
  awaits?: string[];
  /** `code` with probes added. It is set only if the export can reach this module. */
  probed?: string | undefined;
  /** Maps each imported specifier to its resolved file. Node loads any file that is not in the side's `modules`. */
  imports: Record<string, string | undefined>;
}

/** Locates a value by its module and a path of property names. With no `file`, the path starts at `globalThis`. */
export interface Export {
  file?: string | undefined;
  names: string[];
  /** True if both sides take the value from the old side's module. */
  isOld?: boolean;
}

/** A range of consecutive changed lines. Both ends are inclusive. */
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
  /** Other modules to try loading first, in case the export's module is in an import cycle and cannot load first. */
  entrances: string[];
  hunks: Hunk[];
}

/** One way to call the export: an overload of it, or of one of its members. */
export interface CallForm {
  members: string[];
  isNew: boolean;
  /** True if the declared return type rules out a promise. */
  isSync?: boolean;
  /** True if the declared return type is a `Promise`. */
  isAsync?: boolean;
}

/**
 * One generated input, a value of the assignment's `root` schema. It holds an index into `entries`, the arguments, and
 * the calls to make afterwards. The method "" means that the returned value is itself called.
 */
export type Input = [entry: number, args: unknown[], calls: { method: string; args: unknown[] }[]];

export interface Assignment extends Record<SideName, Version> {
  /** The export's name, as it appears in a printed call. */
  name: string;
  entries: CallForm[];
  schemas: Schema<number>[];
  root: SchemaId;
  literals: { near: Literals; far: Literals };
  /** Lists of arguments from the documentation and the tests. */
  examples: unknown[][];
  extremes: boolean;
  setUp: TestSetUp;
  /** True if the export uses a variable, in the same file as changed code, that may keep state between calls. */
  keepsState: boolean;
  /** Set if the change has an effect that the comparison cannot observe. It is the reason to give for `unexercised`. */
  blindSpot: string | undefined;
  /** The changed functions on the new side. */
  changedFunctions: ChangedFunction[];
  /**
   * True if the sides are published packages. There, much of the code that an export seems to reach never runs for it.
   */
  isPublished: boolean;
  /** The names of the private fields on either side. `renamed` lists the names that only one side has. */
  privates: string[];
  renamed: string[];
}

/** The kinds of difference, most serious first. */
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
  /** True if the call contains an extreme value, which few programs ever see. */
  isExtreme: boolean;
  /** True if the input calls the export more than once. */
  isRepeated?: boolean | undefined;
}

/** The outcomes of the cases that one process ran. The process publishes them as `tally` in its status. */
export interface CaseCounts {
  /** Cases in which the first call returned on at least one side. */
  returned: number;
  threw: number;
  /** Cases that took too long to judge. */
  slow: number;
  /** Cases in which a side had a different result when it was run again. */
  unstable: number;
  /** Cases in which the sides differed, but agreed after their modules were reloaded. */
  historic: number;
  /** The error from the latest case that threw on both sides. */
  error?: string;
  /** Why the export is not compared. */
  skipped?: string;
  /** True if the export is skipped because its module fails to load. */
  isBroken?: boolean;
  /** The installed packages that Node could not load. */
  unloadable?: string[];
  /** The outcome of the input's last call, if the process ran only one side. */
  outcome?: string;
  /** The input that hangs or crashes the process and is being shrunk, printed as a call. */
  call?: string | undefined;
}
