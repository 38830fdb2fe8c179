/** Finds the DOM that a project's tests run in. */
import { createRequire } from "node:module";
import path from "node:path";
import { normalise } from "../../../transformer/program/files.js";
import type { TestSetUp } from "./toolchain.js";

/** The file that Node would load for `specifier` in `folder`. */
export function resolvedFrom(folder: string, specifier: string): string | undefined {
  try {
    return normalise(createRequire(path.join(folder, "index.js")).resolve(specifier));
  } catch {
    return undefined;
  }
}

/** Finds the DOM package for a test `environment`, which is a name for Vitest and a file's path for Jest. */
export function domFor(environment: string | undefined, root: string): TestSetUp["dom"] {
  const name = (["jsdom", "happy-dom"] as const).find((one) => environment?.includes(one));
  const folder = environment && path.isAbsolute(environment) ? path.dirname(environment) : root;
  const file = name && resolvedFrom(folder, name);
  return name && file ? { name, file } : undefined;
}
