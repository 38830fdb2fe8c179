import { isDeclarationFile } from "../../transformer/compiler/compiler.js";
import { readText } from "../../transformer/program/files.js";
import { below } from "./versions.js";
import { Project } from "./project.js";
import { Settings } from "./edit/settings.js";

/**
 * Recognises TypeScript loaders such as `tsx` in scripts and configuration files, and inserts an arbitype entry point
 * such as `arbitype/rewrite` before each.
 */

export const REGISTER = "arbitype/register";
export const REWRITE = "arbitype/rewrite";

const names = String.raw`(?:tsx|ts-node|@swc-node/register|@swc/register|@babel/register|@oxc-node/core|@esbuild-kit/[\w-]+|esbuild-register|sucrase/register|jiti|tsimp|amaro)(?:/[\w./-]+)?`;
const flag = String.raw`(?:--import|--require|-r|--(?:experimental-)?loader|(?:--node-option|-n)[= ]+\w+(?:-loader)?)`;

/** Matches a list item that names a loader: `tsx`, `import=tsx` or `--import=tsx`. */
export const loaderPattern = new RegExp(`^([\\w-]+[= ])?${names}$`);

export function namesArbitype(text: string): boolean {
  return /\barbitype\/(?:register|rewrite|loader)\b/.test(text);
}

/**
 * Returns the arbitype entry point to use with a flag such as `--import`, or with the same key in a configuration file.
 * Node lets a `--loader` hook see a file before hooks that are registered in other ways. To come before such a hook,
 * ours must be given with `--loader` too.
 */
export function entryFor(flagOrKey: string): string {
  return /loader\W*$/.test(flagOrKey) ? "arbitype/loader" : REWRITE;
}

/**
 * Returns the item to insert before the loader `item` in the list `key`, such as `import=arbitype/rewrite` for
 * `import=tsx`.
 */
export function itemBefore(key: string, item: string): string {
  const prefix = loaderPattern.exec(item)?.[1] ?? "";
  return prefix + entryFor(prefix || key);
}

/**
 * Inserts arbitype before each loader flag in a command, including those in NODE_OPTIONS. For example, `--import tsx`
 * becomes `--import arbitype/rewrite --import tsx`.
 */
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

/**
 * Inserts arbitype's entry point before the loaders in the lists under `keys`, so that `require: ["tsx"]` becomes
 * `require: ["arbitype/rewrite", "tsx"]`. Returns false if the lists name no loader.
 */
export function rewriteBeforeLoaders(config: Settings, keys: readonly string[]): boolean {
  const found = keys.flatMap((key) =>
    config.strings(key).flatMap((item, at, all) => {
      if (!loaderPattern.test(item)) return [];
      // If the flag is a separate item, as in `["--import", "tsx"]`, join the two into `--import=tsx`.
      const before = /^-[\w-]+$/.test(all[at - 1] ?? "") ? `${all[at - 1]}=${item}` : item;
      return [[key, itemBefore(key, before).replace(/^-r=/, "--require=")]];
    }),
  );
  for (const [key, item] of found)
    if (!config.strings(key).includes(item)) config.addCode(key, config.print(item), "first");
  return found.length > 0;
}

/**
 * Whether the project already runs TypeScript tests without a known loader, through Node's type stripping or its own
 * loader.
 */
export function runsTypeScript(project: Project, settings: string): boolean {
  const stripsTypes = !below(project.node, 22, 18) || /experimental-(?:strip|transform)-types/.test(settings);
  const preloads = /\b(?:import|require|loader)\b|(?<!\S)-r\b/.test(settings);
  // Ignore tests that import arbitype. They have never run here, so they do not show that TypeScript works.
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
