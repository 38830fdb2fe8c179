import { isDeclarationFile } from "../../transformer/compiler/compiler.js";
import { readText } from "../../transformer/program/files.js";
import { below } from "./versions.js";
import { Project } from "./project.js";
import { Settings } from "./edit/settings.js";

/** TypeScript loaders as scripts and configurations name them, and what goes in front of each. */

export const REGISTER = "arbitype/register";
export const REWRITE = "arbitype/rewrite";

const names = String.raw`(?:tsx|ts-node|@swc-node/register|@swc/register|@babel/register|@oxc-node/core|@esbuild-kit/[\w-]+|esbuild-register|sucrase/register|jiti|tsimp|amaro)(?:/[\w./-]+)?`;
const flag = String.raw`(?:--import|--require|-r|--(?:experimental-)?loader|(?:--node-option|-n)[= ]+\w+(?:-loader)?)`;

/** A list's item that names a loader: `tsx`, `import=tsx` or `--import=tsx`. */
export const loaderPattern = new RegExp(`^([\\w-]+[= ])?${names}$`);

export function namesArbitype(text: string): boolean {
  return /\barbitype\/(?:register|rewrite|loader)\b/.test(text);
}

/** A hook that is given with `--loader` runs inside all that are registered, so ours has to be given that way too. */
export function entryFor(flagOrKey: string): string {
  return /loader\W*$/.test(flagOrKey) ? "arbitype/loader" : REWRITE;
}

/** The item that goes before `item`, which names a loader, in the list `key`. */
export function itemBefore(key: string, item: string): string {
  const prefix = loaderPattern.exec(item)?.[1] ?? "";
  return prefix + entryFor(prefix || key);
}

/** A command with arbitype before each loader that a flag names, in NODE_OPTIONS too. */
export function withRewriting(command: string): string {
  return command.replace(
    new RegExp(`(?<![\\w-])(${flag}[= ]+)(["']?)${names}\\2(?![\\w./-])`, "g"),
    (whole: string, prefix: string, _quote: string, at: number) => {
      const both = `${prefix}${entryFor(prefix)} ${whole}`;
      return command.slice(0, at).endsWith("NODE_OPTIONS=") ? `"${both}"` : both;
    },
  );
}

export function namesLoader(command: string): boolean {
  return withRewriting(command) !== command;
}

/** Puts arbitype before each loader in the lists under `keys`. False if there is none. */
export function rewriteBeforeLoaders(config: Settings, keys: readonly string[]): boolean {
  const found = keys.flatMap((key) =>
    config.strings(key).flatMap((item, at, all) => {
      if (!loaderPattern.test(item)) return [];
      // As in `["--import", "tsx"]`.
      const before = /^-[\w-]+$/.test(all[at - 1] ?? "") ? `${all[at - 1]}=${item}` : item;
      return [[key, itemBefore(key, before).replace(/^-r=/, "--require=")]];
    }),
  );
  for (const [key, item] of found)
    if (!config.strings(key).includes(item)) config.addCode(key, config.print(item), "first");
  return found.length > 0;
}

/** Whether TypeScript tests run here although no known loader is named: by Node itself, or by a loader of the project's own. */
export function runsTypeScript(project: Project, settings: string): boolean {
  const stripsTypes = !below(project.node, 22, 18) || /experimental-(?:strip|transform)-types/.test(settings);
  const preloads = /\b(?:import|require|loader)\b|(?<!\S)-r\b/.test(settings);
  // A test with a property has never run here, so it shows nothing.
  const hasTests = project
    .sources("**/*.{ts,mts,cts}")
    .some(
      (file) =>
        /test|spec/.test(file) &&
        !isDeclarationFile(file) &&
        !/["']arbitype["'/]/.test(readText(project.path(file)) ?? ""),
    );
  const namesTests = /\.[cm]?tsx?\b|["' ,[]ts\b/.test(settings);
  return hasTests && (stripsTypes ? namesTests || /--test\b/.test(settings) : preloads && namesTests);
}
