import { expect, onTestFinished, test, vi } from "vitest";
import { inParallel } from "../../../cli/workers/pool.js";
import { Progress } from "../../../cli/workers/progress.js";

const counts = { cases: 9000, elapsed: 3, branches: 12, lastNew: 1, memory: 2 ** 27, isShrinking: false };
const LINE = "7 s left, 3,000 cases/s, 12 branches, last new 2 s ago, 128 MB";

test.each([
  ["a log", {}, true, counts, 10_000, [`  a long name: ${LINE}\n`]],
  ["a log whose progress goes elsewhere", {}, false, counts, 10_000, []],
  [
    "a narrow terminal",
    { isTTY: true, columns: 71 },
    false,
    counts,
    200,
    [`  name: ${LINE}\n`, "\x1b[1A\x1b[J"],
  ],
  ["a search with no case yet", {}, true, { ...counts, cases: 0 }, 10_000, ["  a long name: starting\n"]],
  [
    "shrinking",
    {},
    true,
    { ...counts, isShrinking: true },
    10_000,
    ["  a long name: shrinking what it found\n"],
  ],
])("progress for %s", async (_, terminal, logs, own, wait, expected) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const written = [];
  const progress = new Progress(
    { ...terminal, write: (text) => written.push(text) },
    10,
    logs ? undefined : { write() {} },
  );
  await progress.during(
    { counts: own },
    "a long name",
    Promise.resolve().then(() => vi.advanceTimersByTime(wait)),
  );
  vi.advanceTimersByTime(wait);
  expect(written).toEqual(expected);
});

test.each([
  [1, 4, [4]],
  [2, 3, [2, 1]],
  [3, 1, [1, 1, 1]],
])("%i items share %i jobs", async (items, jobs, shares) => {
  const given = [];
  let busy = 0;
  await inParallel(Array(items).fill(0), jobs, async (_, workers) => {
    given.push(workers);
    expect((busy += workers)).toBeLessThanOrEqual(jobs);
    await new Promise(setImmediate);
    busy -= workers;
  });
  expect([given, busy]).toEqual([shares, 0]);
});
