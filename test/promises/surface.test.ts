/** Nothing that a release offered has been removed or narrowed. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { resolveSettings } from "../../runtime/run/options.js";
import { cli, folderWith } from "../cli/sandbox.js";
import { ROOT } from "./manual.js";
import { RELEASES, releases } from "./release.js";
import { breaks, declarationsOf, entriesOf } from "./surface.js";

const [entries, declarations] = [entriesOf(ROOT), declarationsOf(ROOT)];

describe.each(releases())("$commit", ({ commit, surface }) => {
  test("each export's type serves for the old one", () => {
    const old = JSON.parse(readFileSync(path.join(RELEASES, commit, "declarations.json"), "utf8"));
    expect(breaks(old, surface.entries, declarations, entries)).toEqual([]);
  });

  test("each entry resolves as it did, and has its values", () => {
    expect(Object.keys(entries)).toEqual(expect.arrayContaining(Object.keys(surface.entries)));
    for (const [entry, { conditions, values }] of Object.entries(surface.entries)) {
      expect(entries[entry].conditions, entry).toEqual(expect.arrayContaining(conditions));
      expect(entries[entry].values, entry).toEqual(expect.arrayContaining(values));
    }
  });

  // No variable but one takes this value, and one that is read says so.
  test.each(surface.variables)("%s is read", (name) => {
    vi.stubEnv(name, "?");
    onTestFinished(() => void vi.unstubAllEnvs());
    if (name === "ARBITYPE_PERSIST") expect(resolveSettings().persist).toBe("?");
    else expect(() => resolveSettings()).toThrow(new RegExp(`^The variable ${name} (?!is none)`));
  });

  // The first flag that a command does not know ends it, before it has done anything.
  test.each(surface.flags)("arbitype %s", async (line) => {
    const { stdout, stderr } = await cli([...line.split(" "), "--no-such-flag"], { cwd: folderWith({}) });
    if (/ (?:-h|--help)$/.test(line)) expect(stdout).toContain("Usage");
    else expect(stderr).toContain("Unknown option '--no-such-flag'");
  });
});

test("the check of types notices what is removed or narrowed, and nothing else", () => {
  const damages = [
    ["index.d.ts", / sizeBounds,?/, "", ". sizeBounds"],
    ["options.d.ts", "maxRejects?: number;", "", ". Options"],
    ["types/random.d.ts", /\n.*\(\).*;/, "", ". Random"],
    ["combinators.d.ts", "just<const T>(value: T", "just<const T>(value: T, more: 1", ". just"],
    ["wrappers.d.ts", "type Even<T extends Numeric>", "type Even<T extends number>", ". Even"],
    ["plugin-options.d.ts", "tsconfig?: string;", "tsconfig?: 'a';", "./vite ViteOptions"],
  ] as const;
  const damaged = Object.entries(declarations).map(([name, text]) => [
    name,
    damages.reduce(
      (all, [file, from, to]) => (name.endsWith(`/${file}`) ? all.replace(from, to) : all),
      text,
    ),
  ]);
  const found = breaks(declarations, entries, Object.fromEntries(damaged), entries).map(
    (line) => line.split(":")[0],
  );
  expect(found).toEqual(expect.arrayContaining(damages.map((damage) => damage[3])));
  expect(found).not.toContain(". Odd");
});
