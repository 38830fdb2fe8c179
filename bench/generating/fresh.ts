/** What a test file of quick properties costs: Node's start, loading the library, and code that is not yet optimised. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { FAST_CHECK } from "../fast-check.js";
import { amount, times } from "../report/figures.js";
import { interleave } from "../statistics.js";
import type { Plan, Table } from "../suite.js";

const SERIES = ["arbitype", "fast-check"];
const ROW = "six properties in a fresh process";
/** A reading is cheap and noisy. */
const MIN_ROUNDS = 15;

function cpuTime(library: string): number {
  const args = ["--require", join(__dirname, "fresh/print-cpu.js"), join(__dirname, `fresh/${library}.mjs`)];
  return Number(execFileSync(process.execPath, [...args, FAST_CHECK], { encoding: "utf8" }));
}

export function freshProcess({ rounds, wants }: Plan): Table {
  const header = ["Milliseconds of CPU", ...SERIES, "Ratio"];
  if (!wants(ROW)) return [header];
  const measures = SERIES.map((library) => () => cpuTime(library));
  const [ours, theirs] = interleave(Math.max(rounds, MIN_ROUNDS), measures);
  return [header, [ROW, amount(ours), amount(theirs), times(ours / theirs)]];
}
