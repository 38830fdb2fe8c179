import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ROOT } from "../root.js";
import type { Untyped } from "./property.js";

const FOLDER = join(ROOT, "bench/real-bugs");
const MANIFEST = join(FOLDER, "package.json");

const readJson = (path: string): Untyped => JSON.parse(readFileSync(path, "utf8"));

/** `specifier` is an exact version, as in "2.8.0" or "npm:bn.js@5.2.0". */
function isInstalled(alias: string, specifier: string): boolean {
  const manifest = join(FOLDER, "node_modules", alias, "package.json");
  if (!existsSync(manifest)) return false;
  const { name, version } = readJson(manifest);
  return specifier === version || specifier === `npm:${name}@${version}`;
}

/** Installs the packages under test, unless each is there at its version. */
export function installPackages(): void {
  const wanted = Object.entries<string>(readJson(MANIFEST).devDependencies);
  if (wanted.every(([alias, specifier]) => isInstalled(alias, specifier))) return;
  console.error("Installing the packages under test in bench/real-bugs.");
  // Without optional native code, each machine tests the same JavaScript.
  const args = ["ci", "--ignore-scripts", "--include=dev", "--omit=optional", "--no-audit"];
  // The output is held back, since old versions bring a page of deprecation notices.
  const { status, stderr, error } = spawnSync("npm", args, { cwd: FOLDER, encoding: "utf8" });
  if (status !== 0) throw new Error(`npm ${args.join(" ")} failed in bench/real-bugs.\n${error ?? stderr}`);
}

/** Drops the packages' warnings, which would break up the tables and give away the name of a held-out one. */
export function quietly<T>(work: () => T): T {
  const { warn } = console;
  console.warn = () => {};
  try {
    return work();
  } finally {
    console.warn = warn;
  }
}

/** The default export of an installed module, or else all its exports. */
export function load(specifier: string): Untyped {
  const exports = quietly(() => createRequire(MANIFEST)(specifier));
  return exports.default ?? exports;
}
