import { readFileSync } from "node:fs";
import path from "node:path";
import { Settings } from "./edit/settings.js";
import { LATEST_EDITION } from "../../../runtime/editions.js";
import { normalise, readText } from "../../program/files.js";
import { packageSettings } from "../../compiler/package-settings.js";
import type { Project } from "./project.js";

/** A package inherits no settings, so each of a monorepo's needs an edition of its own. */
export function chooseEditions(project: Project): void {
  const folderOf = (member: string): string[] => {
    const { manifest } = packageSettings(normalise(member), readText);
    return manifest?.startsWith(`${normalise(project.root)}/`) ? [path.resolve(manifest, "..")] : [];
  };
  for (const folder of new Set([project.root, ...[...project.members].flatMap(folderOf)]))
    chooseEdition(project, folder);
}

/** A new edition changes what properties generate and accept, so only a package that has none gets it unasked. */
function chooseEdition(project: Project, folder: string): void {
  const { manifest: own, edition } = packageSettings(normalise(folder), readText);
  if (edition !== undefined) return;
  const hasProperty = project
    .sources("**/*.{ts,tsx,mts,cts}", folder)
    .some((file) =>
      /["']arbitype(?:\/vitest|\/fast-check)?["']/.test(readFileSync(path.join(folder, file), "utf8")),
    );
  const manifest = project.open(path.join(folder, "package.json"));
  const isInherited = own !== undefined && own !== normalise(project.path(manifest.name));
  if (hasProperty || (isInherited && readText(own)?.includes('"arbitype": {'))) {
    const what = folder === project.root ? "This project" : path.posix.dirname(manifest.name);
    project.notes.add(
      `${what} stays in edition 1. To move, add \`"arbitype": { "edition": ${LATEST_EDITION} }\` to ${manifest.name} and run the tests.`,
    );
  } else {
    Settings.of(manifest)[0].section("arbitype").setCode("edition", String(LATEST_EDITION));
  }
}
