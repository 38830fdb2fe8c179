/**
 * The data that `arbitype compare` sends to a guarded process, and the results that it gets back. A guarded process is
 * a worker that keeps the compared code from changing anything outside the process.
 */
import type { Literals, Schema, SchemaId } from "../../runtime/schema.js";
import type { TestSetUp } from "./loading/toolchain.js";

/** The environment variable with the path of the `Assignment` file, which is written with `v8.serialize`. */
export const ASSIGNMENT_VARIABLE = "_ARBITYPE_ASSIGNMENT";
/** The environment variable that makes the process run only one side, to find out which side hangs or crashes. */
export const SIDE_VARIABLE = "_ARBITYPE_SIDE";
/** The file, in a worker's own folder, to which each confirmed `Difference` is appended as a line of JSON. */
export const DIFFERENCES = "differences";

/** The placeholder for any function among an example's arguments. */
export const CALLBACK = "\0callback";
/** The outcome text of a call that was abandoned because it ran too long. */
export const HUNG = "does not return";

/** A sentinel `method` in an `Input`'s `calls`, which means that the export itself is called again. */
export const AGAIN = "\0again";
/** In an `Input`'s `calls`, the `method` `SETTER + "size"` means the assignment `result.size = args[0]`. */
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
  /** The specifiers of the static imports to await before an async module starts to run. */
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
  /** True if the new side borrows this value from the old side's module, as it does a Zod schema. */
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
  /** The user's values that the schemas need, such as classes. A schema refers to one, called a link, by its index. */
  links: Export[];
  /** The modules that run first, for their `register` calls. */
  registrations: string[];
  /**
   * Modules that import the export's module. If that module fails when loaded first, as it may in an import cycle, each
   * of these is tried ahead of it.
   */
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
 * One generated input, a value of the assignment's `root` schema. It holds an index into `Assignment.entries`, the
 * export's arguments, and the calls to make afterwards, usually on its result. The method "" calls the result itself.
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
  /**
   * True if the export uses a variable that may keep state between calls, such as a cache, and that is declared in the
   * same file as changed code.
   */
  keepsState: boolean;
  /**
   * Describes an effect of the change that the comparison cannot observe, such as a write to `process.env`. If set, the
   * verdict `same` becomes `unexercised`, with this text as the reason.
   */
  blindSpot: string | undefined;
  /** The changed functions on the new side. */
  changedFunctions: ChangedFunction[];
  /**
   * True if the sides are published packages. In those, an export often refers to much code that it never runs, so
   * changed code that no case ran is less of a concern.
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

/** Counts the outcomes of the cases that one worker ran. The counts are the `tally` field of the worker's status. */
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
