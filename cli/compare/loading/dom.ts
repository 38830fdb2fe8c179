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

/** `environment` is Vitest's name for it, or the file of Jest's. */
export function domFor(environment: string | undefined, root: string): TestSetUp["dom"] {
  const name = (["jsdom", "happy-dom"] as const).find((one) => environment?.includes(one));
  const folder = environment && path.isAbsolute(environment) ? path.dirname(environment) : root;
  const file = name && resolvedFrom(folder, name);
  return name && file ? { name, file } : undefined;
}
