/** The packages and projects of a monorepo. */
import path from "node:path";
import { globSync } from "tinyglobby";
import { readText, shownFrom } from "../../transformer/program/files.js";
import type { Project } from "./project.js";

/**
 * Returns the patterns under `packages:` in pnpm-workspace.yaml, whether the list is in brackets or one item to a line.
 */
function pnpmPatterns(text: string): string[] {
  const [, inline, lines = ""] =
    /^packages:[ \t]*(?:\[([^\]]*)\]|.*((?:\r?\n(?:[ \t#-].*)?)*))/m.exec(text) ?? [];
  const items = inline?.split(",") ?? Array.from(lines.matchAll(/^\s*-\s*(.*)/gm), ([, item]) => item);
  return items.map((item) => item.replace(/\s#.*|["']/g, "").trim()).filter(Boolean);
}

export const isNx = (project: Project): boolean => project.find(["nx.json"]) !== undefined;

/**
 * Returns the runner's configuration file for each Nx project. Nx runs a project's tests with the file in its folder.
 */
export function configsOfNx(project: Project, runner: "vitest" | "jest"): string[] {
  const names = runner === "jest" ? "jest" : "{vitest,vite}";
  return project
    .sources(`*/**/${names}.config.{js,ts,mjs,mts,cjs,cts,json}`)
    .filter((name) => project.find(["project.json", "package.json"].map((one) => path.join(name, "..", one))))
    .filter((name) => !/\bvite\.config/.test(name) || /\btest\s*:/.test(readText(project.path(name)) ?? ""));
}

/** The folders below the root that its package manager, or Nx, counts as packages. */
export function membersOf(project: Project): string[] {
  const { workspaces = [] } = project.manifest;
  const patterns = [
    ...(Array.isArray(workspaces) ? workspaces : (workspaces.packages ?? [])),
    ...pnpmPatterns(readText(project.path("pnpm-workspace.yaml")) ?? ""),
  ].map((pattern) => `${pattern.replace(/\/$/, "")}/package.json`);
  const manifests = globSync(patterns, { cwd: project.root, ignore: ["**/node_modules/**"] });
  const projects = isNx(project) ? project.sources("**/project.json") : [];
  const folders = [...manifests, ...projects].map((file) => path.dirname(project.path(file)));
  return [...new Set(folders)].filter((folder) => folder.startsWith(project.root + path.sep)).sort();
}

/**
 * Adds a note about members that do not depend on arbitype. Under Plug'n'Play, a member can import only the packages in
 * its own package.json.
 */
export function noteMembersWithoutArbitype(project: Project, members: readonly string[]): void {
  const lacking = members.filter((folder) => {
    const manifest = readText(path.join(folder, "package.json"));
    return manifest !== undefined && !/"arbitype"\s*:\s*"/.test(manifest);
  });
  if (!project.hasPlugAndPlay || lacking.length === 0) return;
  const names = lacking.map((folder) => shownFrom(project.root, folder)).join(", ");
  project.notes.add(`Before a property can run in ${names}, run \`${project.install("arbitype")}\` there.`);
}
