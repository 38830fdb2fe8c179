/** A toolchain resolves and compiles modules as the project's tests would, and says what the tests set up first. */
import type { Module } from "../assignment.js";
import type { Tree } from "../tree.js";

/** A module compiled to JavaScript that a worker can run, with the specifiers that it imports. */
export interface Compiled extends Pick<Module, "code" | "isAsync"> {
  specifiers: string[];
}

export interface TestSetUp {
  /** The DOM package that the tests use, with its entry file. */
  dom?: { name: "jsdom" | "happy-dom"; file: string } | undefined;
  /** These run before any other module. */
  files: string[];
  env: Record<string, string>;
}

export interface Toolchain {
  readonly setUp: TestSetUp;
  /** True if plugins can compile files such as `.vue` and `.svg`. Otherwise importing such a file yields its URL. */
  readonly hasPlugins: boolean;
  /** Resolves an import on one side to a module id: a file's path, perhaps with a query, or a plugin's virtual id. */
  resolve(specifier: string, importer: string, tree: Tree): Promise<string | undefined>;
  /** Compiles a module. `text` is the content of its file, or `undefined` if it has no file. */
  compile(id: string, text: string | undefined, tree: Tree): Promise<Compiled>;
  close?(): Promise<void>;
}
