import path from "node:path";
import { globSync } from "tinyglobby";
import { DEFAULT_FOLDER, LATEST_EDITION } from "../../runtime/commands.js";
import { memo } from "../../transformer/compiler/compiler.js";
import { packageSettings } from "../../transformer/compiler/package-settings.js";
import { findUp, normalise, readText, shownFrom } from "../../transformer/program/files.js";
import { Settings } from "./edit/settings.js";
import { type Project } from "./project.js";

const KEY = `"arbitype": { "edition": ${LATEST_EDITION} }`;
const IMPORT = /["']arbitype(?:\/vitest|\/fast-check)?["']/;
const HOST_ENTRY = /\barbitype\/(?:vite|jest|register|rewrite|loader|transformer)\b/;

/**
 * Whether a property may have run in this repository before. True if a configuration file, script or workflow names an
 * arbitype host, or if there is a folder of stored failures.
 */
function hasRunBefore({ root }: Project): boolean {
  const top = path.dirname(findUp(root, ".git") ?? path.join(root, ".git"));
  const names = globSync(
    ["**/*.{ts,mts,cts,js,mjs,cjs,json,jsonc,toml,yml,yaml,sh}", "**/{Makefile,justfile,.npmrc,.mocharc}"],
    { cwd: top, dot: true, ignore: "**/{node_modules,.git,.yarn,.pnp.*,.nx,.next,dist}{,/**}" },
  );
  return (
    findUp(root, DEFAULT_FOLDER) !== undefined ||
    names.some((name) => HOST_ENTRY.test(readText(path.join(top, name)) ?? ""))
  );
}

/**
 * Writes the latest edition (a version of arbitype's defaults) into each package's package.json, since packages do not
 * inherit settings. A new edition changes what properties generate and accept, so a package whose properties may have
 * run keeps its edition. Returns the names of the packages that kept their edition.
 */
export function chooseEditions(project: Project): string[] {
  const root = normalise(project.root);
  // Maps each package.json to the TypeScript files that its settings apply to.
  const packages = new Map<string, string[]>([[`${root}/package.json`, []]]);
  const manifests = new Map<string, string | undefined>();
  for (const name of project.sources("**/*.{ts,tsx,mts,cts}")) {
    const folder = path.posix.dirname(`${root}/${name}`);
    const manifest = memo(manifests, folder, () => manifestAround(folder, root));
    if (manifest) memo(packages, manifest, () => []).push(`${root}/${name}`);
  }
  for (const folder of project.members)
    memo(packages, manifestAround(normalise(folder), root) ?? `${root}/package.json`, () => []);
  const members = new Set([root, ...[...project.members].map(normalise)]);
  const kept: string[] = [];
  let hasRun: boolean | undefined;
  for (const [manifest, files] of packages) {
    const folder = path.posix.dirname(manifest);
    const name = shownFrom(root, manifest);
    const settings = packageSettings(folder, readText);
    if (settings.edition !== undefined) continue;
    const hasProperty = files.some((file) => IMPORT.test(readText(file) ?? ""));
    const inherits =
      settings.manifest !== manifest && readText(settings.manifest ?? "")?.includes('"arbitype": {');
    const what = folder === root ? "This project" : path.posix.dirname(name);
    const isMember = [...members].some((member) => `${member}/`.startsWith(`${folder}/`));
    if (inherits || (hasProperty && (hasRun ??= hasRunBefore(project)))) {
      kept.push(what);
      project.notes.add(`${what} stays in edition 1. To move, add \`${KEY}\` to ${name} and run the tests.`);
    } else if (isMember) {
      Settings.of(project.open(manifest))[0].section("arbitype").setCode("edition", String(LATEST_EDITION));
      // An obstacle means that no file is written, so ask the user to add the edition by hand too. Otherwise, once the
      // user has set up the host by hand, the next `init` would assume that this package's properties have run, and
      // leave the package in edition 1.
      if (hasProperty && project.obstacles.length > 0)
        project.obstacles.push({ reason: `Add this to ${name} as well:`, lines: [KEY] });
    } else if (files.some((file) => /\.(?:test|spec)\.\w+$/.test(file))) {
      project.notes.add(
        `${what} is no member of the workspace, and was left. If it gets properties, add \`${KEY}\` to ${name}.`,
      );
    }
  }
  return kept;
}

/**
 * Returns the package.json whose settings apply to `folder`. Returns `undefined` if that file cannot be read, in which
 * case it is most likely a test fixture.
 */
function manifestAround(folder: string, root: string): string | undefined {
  try {
    const { manifest } = packageSettings(folder, readText);
    return manifest?.startsWith(`${root}/`) ? manifest : `${root}/package.json`;
  } catch {
    return undefined;
  }
}
