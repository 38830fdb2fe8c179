import { readFileSync } from "node:fs";
import { Settings } from "./edit/settings.js";
import { LATEST_EDITION } from "../../../runtime/editions.js";
import { normalise, readText } from "../../program/files.js";
import { packageSettings } from "../../compiler/package-settings.js";
import type { Project } from "./project.js";

/** A new edition changes what properties generate and accept, so only a project that has none gets it unasked. */
export function chooseEdition(project: Project): void {
  const { manifest: own, edition } = packageSettings(normalise(project.root), readText);
  if (edition !== undefined) return;
  const hasProperty = project
    .sources("**/*.{ts,tsx,mts,cts}")
    .some((file) =>
      /["']arbitype(?:\/vitest|\/fast-check)?["']/.test(readFileSync(project.path(file), "utf8")),
    );
  const isInherited = own !== undefined && own !== normalise(project.path("package.json"));
  if (hasProperty || (isInherited && readText(own)?.includes('"arbitype": {'))) {
    project.notes.add(
      `This project stays in edition 1. To move, add \`"arbitype": { "edition": ${LATEST_EDITION} }\` to package.json and run the tests.`,
    );
  } else {
    Settings.of(project.open("package.json"))[0]
      .section("arbitype")
      .setCode("edition", String(LATEST_EDITION));
  }
}
