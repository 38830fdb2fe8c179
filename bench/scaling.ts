import { array, check, draw, forAll, type i32, integer } from "arbitype";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Pair, reportPairs } from "./report/pairs.js";
import { inScratch, listFiles, writeFiles } from "./scratch.js";
import { interleave, sum, time } from "./statistics.js";
import type { Suite } from "./suite.js";

const FACTOR = 10;
const CASES = 10_000_000;
const THRESHOLD = 900;

/** Live megabytes a tenth of the way through one run, and at its last case. */
function memory(): [early: number, late: number] {
  const collect = globalThis.gc;
  if (!collect) throw new Error("Measuring memory needs node --expose-gc.");
  const readings: number[] = [];
  let cases = 0;
  const property = (_id: i32, _items: i32[], _name: string): void => {
    if (++cases !== CASES / FACTOR && cases !== CASES) return;
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    readings.push((heapUsed + arrayBuffers) / 1e6);
  };
  forAll(property, { seed: 1, cases: CASES, persist: false });
  if (readings.length < 2) throw new Error(`The run stopped after ${cases} cases.`);
  return [readings[0], readings[1]];
}

function checkLists(size: number, holds: (items: number[]) => boolean): readonly unknown[] | undefined {
  const lists = array(integer({ min: 0, max: 1000 }), { size });
  return check((items: number[] = draw(lists)) => holds(items), { seed: 1, persist: false }).counterexample;
}

const generate = (size: number): number => time(() => checkLists(size, (items) => items.length === size));

const shrink = (size: number): number =>
  time(() => {
    const items = checkLists(size, (items) => items.every((item) => item < THRESHOLD))?.[0] as
      number[] | undefined;
    // A shrinker that gave up early would look fast.
    if (sum(items ?? []) !== THRESHOLD) throw new Error(`A list of ${size} did not shrink to its minimum.`);
  });

/** One call site, so that every stored line belongs to the same property. */
const checkStored = (folder: string, holds: (x: number) => boolean): boolean =>
  check((x: i32) => holds(x), { seed: 1, persist: folder }).ok;

/** Has a real failure stored, and gives its file with that line repeated for the values 0 to `lines` - 1. */
const storedFile = (lines: number): Record<string, string> =>
  inScratch((folder) => {
    checkStored(folder, (x) => x >= 0);
    const [name] = listFiles(folder);
    const text = readFileSync(join(folder, name), "utf8").replace(/^cc .*$/m, (line) =>
      Array.from({ length: lines }, (_, x) => line.replace(/@v=\S+/, `@v=[${x}]`)).join("\n"),
    );
    return { [name]: text };
  });

/** Times a run that replays every line and then passes, or finds a failure and stores it. */
const withStored = (passes: boolean) => (lines: number) =>
  inScratch((folder) => {
    writeFiles(folder, storedFile(lines));
    let calls = 0;
    const elapsed = time(() => checkStored(folder, (x) => ++calls > 0 && (passes || x >= 0)));
    if (calls < lines) throw new Error(`Only ${calls} of ${lines} stored lines were replayed.`);
    return elapsed;
  });

const TIMINGS: [name: string, size: number, measure: (size: number) => number][] = [
  ["generating lists of 100 (ms)", 100, generate],
  ["shrinking a list of 100 (ms)", 100, shrink],
  ["replaying 1,000 stored lines (ms)", 1000, withStored(true)],
  ["adding to 1,000 stored lines (ms)", 1000, withStored(false)],
];

export const scaling: Suite = ({ rounds, wants }) => {
  const pairs = TIMINGS.filter(([name]) => wants(name)).map(([name, size, measure]): Pair => {
    measure(size * FACTOR);
    const [small, large] = interleave(rounds, [() => measure(size), () => measure(size * FACTOR)]);
    return [name, small, large];
  });
  const memoryRow = "memory after a million cases (MB)";
  if (wants(memoryRow)) pairs.push([memoryRow, ...memory()]);
  return reportPairs("Cost at ten times the size", ["Measure", "At that size", "At ten times"], pairs);
};
