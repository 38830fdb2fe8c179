/** The code in each release's manual gives the verdict that it gave under that release. */
import { expect, test } from "vitest";
import { isCorrected } from "./corrected.js";
import { runBlocks } from "./manual.js";
import { releases, verdictOf } from "./release.js";

const BLOCKS = releases().flatMap(({ commit, manual }) => manual.map((block) => ({ ...block, commit })));

test.each([1, 2])("in edition %i", { timeout: 300_000 }, (edition) => {
  const promised = BLOCKS.filter(({ verdicts }) => verdicts[edition - 1] !== "");
  const codes = [...new Set(promised.map(({ code }) => code))];
  const results = runBlocks(
    "manuals",
    edition,
    codes.map((code, at) => ({ file: `block-${at}.test.mts`, code })),
  );
  const changed = promised.flatMap(({ commit, file, code, verdicts }) => {
    const verdict = verdictOf(results[codes.indexOf(code)]);
    const isExpected =
      (verdict === verdicts[edition - 1]) !== isCorrected(commit, file, verdicts[edition - 1]);
    return isExpected ? [] : `${commit} ${file}: ${verdicts[edition - 1]}, and now ${verdict}`;
  });
  expect(codes.length).toBeGreaterThan(40);
  expect(changed).toEqual([]);
});
