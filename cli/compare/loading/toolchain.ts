/** How a project's tests get their modules, and what they set up first. */
import type { Module } from "../assignment.js";
import type { Tree } from "../tree.js";

/** A module as JavaScript for the guarded process, with the specifiers that it imports. */
export interface Compiled extends Pick<Module, "code" | "isAsync"> {
  specifiers: string[];
}

export interface TestSetUp {
  /** The package of the tests' DOM, by the file that loads it. */
  dom?: { name: "jsdom" | "happy-dom"; file: string } | undefined;
  /** These run before any other module. */
  files: string[];
  env: Record<string, string>;
}

export interface Toolchain {
  readonly setUp: TestSetUp;
  /** Its compiler makes modules of files such as `.vue` and `.svg`. Otherwise such a file stands for its URL. */
  readonly hasPlugins: boolean;
  /** The module that an import leads to on one side. It is a file's path, perhaps with a query, or a plugin's own name. */
  resolve(specifier: string, importer: string, tree: Tree): Promise<string | undefined>;
  /** `text` is that of the module's file, if it has one. */
  compile(id: string, text: string | undefined, tree: Tree): Promise<Compiled>;
  close?(): Promise<void>;
}
