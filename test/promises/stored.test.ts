/** Whatever a release stored, today's code replays to the same value. */
import path from "node:path";
import { describe, expect, test } from "vitest";
import { isCorrected } from "./corrected.js";
import { filesIn, harnessed, RELEASES, releases, runFamily, runFuzz } from "./release.js";
import { FAMILIES } from "./subjects.js";

describe.each(releases())("$commit", ({ commit, edition, values, corpus }) => {
  const folder = path.join(RELEASES, commit);
  // A project that moves to edition 2 keeps its lines, but for those of types that its schemas then narrow.
  const editionsOf = (family: string) =>
    new Set(FAMILIES[family].head.includes("import") ? [edition] : [edition, 2]);
  const runs = Object.keys(values).flatMap((family) =>
    [...editionsOf(family)].map((number) => [family, number] as const),
  );

  test.each(runs)("the lines for %s replay in edition %i", { timeout: 180_000 }, (family, number) => {
    const cwd = harnessed(`stored-${commit}`, number, filesIn(path.join(folder, "stored")));
    const findings = runFamily(cwd, family);
    const broken = Object.entries(values[family]).flatMap(([title, stored]) => {
      // A line whose value was wrong gets a warning, or gives the right value.
      const expected = stored.filter((value) => !isCorrected(commit, title, value));
      const { problems, values: all } = findings[title];
      const seen = all.slice(0, stored.length - problems.length);
      const isSame =
        problems.length <= stored.length - expected.length && expected.every((value) => seen.includes(value));
      return isSame
        ? []
        : [`${title}: ${seen.join(" ")} in place of ${expected.join(" ")}. ${problems.join(" ")}`];
    });
    expect(broken).toEqual([]);
  });

  test.runIf(corpus.length > 0)("a search starts from every case of its fuzz corpus", () => {
    const files = filesIn(path.join(folder, "fuzzed"));
    const seen = runFuzz(
      harnessed(`corpus-${commit}`, edition, { ...files, "package.json": files["manifest.json"] }),
      3,
    );
    expect(corpus.filter((value) => !seen.includes(value))).toEqual([]);
  });
});

test("there are over a thousand lines, and a corpus", () => {
  const lines = releases().flatMap(({ values }) => Object.values(values).flatMap(Object.values).flat());
  expect(lines.length).toBeGreaterThan(1000);
  expect(releases().flatMap(({ corpus }) => corpus).length).toBeGreaterThan(10);
});
