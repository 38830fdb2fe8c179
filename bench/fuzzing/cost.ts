/** What fuzzing costs: the probes' share of the time, the gain from a second worker, and memory over a long run. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { type Pair, reportPairs } from "../report/pairs.js";
import { ROOT } from "../root.js";
import type { Suite } from "../suite.js";
import { fuzzOutput } from "./command.js";
import { probing } from "./command.js";

const LIBRARIES = `require(${JSON.stringify(join(__dirname, "libraries.js"))})`;
const PACKAGES = ["yaml", "mdast-util-from-markdown", "micromark", "micromark-core-commonmark"];

function milliseconds(work: string, isProbed: boolean): number {
  const preload = isProbed ? ["--require", join(ROOT, "dist/cli/probes/preload.js")] : [];
  const env = { ...process.env, ...(isProbed && probing(PACKAGES)) };
  return Number(
    execFileSync(process.execPath, [...preload, "-p", `${LIBRARIES}.timeOf("${work}")`], {
      env,
      encoding: "utf8",
    }),
  );
}

const fuzzed = (seconds: number, jobs: number): string =>
  fuzzOutput(`${LIBRARIES}.endless();`, ROOT, [
    "--include",
    "yaml",
    "--time",
    String(seconds),
    "--jobs",
    String(jobs),
  ]);

const casesOf = (jobs: number): number =>
  Number(/^ok .*: ([\d,]+) cases/m.exec(fuzzed(20, jobs))?.[1].replaceAll(",", ""));

function memory(minutes: number): Pair {
  const readings = [...fuzzed(60 * minutes, 1).matchAll(/(\d+) MB$/gm)].map((match) => Number(match[1]));
  const half = Math.floor(readings.length / 2);
  return [
    `peak MB over ${minutes} min: first half, second`,
    Math.max(...readings.slice(0, half)),
    Math.max(...readings.slice(half)),
  ];
}

export const fuzzingCost: Suite = ({ scale, wants }) => {
  const pairs: Pair[] = [
    ...["yaml", "markdown"]
      .filter(wants)
      .map((work): Pair => [
        `${work}, ms: plain, with probes`,
        milliseconds(work, false),
        milliseconds(work, true),
      ]),
    ...(wants("workers") ? [["cases in 20 s: one worker, two", casesOf(1), casesOf(2)] as Pair] : []),
    ...(wants("memory") ? [memory(scale)] : []),
  ];
  return reportPairs("The cost of fuzzing", ["Measure", "First", "Second"], pairs);
};
