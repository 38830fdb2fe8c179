import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Pair, reportPairs } from "../report/pairs.js";
import { inScratch, writeFiles } from "../scratch.js";
import { interleave, median } from "../statistics.js";
import type { Suite } from "../suite.js";
import { projectFiles } from "./project.js";
import { type Build, clearCaches, compile, install, vitest, watch } from "./tools.js";

const MODULES = 200;

type Comparison = (name: string, project: string, rounds: number) => Pair[] | Promise<Pair[]>;

const builds =
  (baseline: "tsc" | "tspc", plainConfig: string, config: string): Comparison =>
  (name, project, rounds) => {
    // The first run of tspc patches the compiler and keeps the result, which is no cost of the plugin.
    compile(project, "tspc", "tsconfig.webhook-plain.json");
    const runs = Array.from({ length: rounds }, () => [
      compile(project, baseline, plainConfig),
      compile(project, "tspc", config),
    ]);
    const pair = (label: string, field: keyof Build): Pair => [
      `${name}, ${label}`,
      median(runs.map(([plain]) => plain[field])),
      median(runs.map(([, derived]) => derived[field])),
    ];
    const pairs = [pair("time (s)", "seconds"), pair("peak memory (MB)", "peakMegabytes")];
    // The webhook baseline emits next to nothing, so a ratio to it would mean nothing.
    return baseline === "tspc" ? [...pairs, pair("emitted (kB)", "emittedKilobytes")] : pairs;
  };

const tests =
  (field: "seconds" | "elapsed", ...filters: string[]): Comparison =>
  (name, project, rounds) => {
    const run = (library: "arbitype" | "fast-check") => () => vitest(project, library, ...filters)[field];
    const unit = field === "seconds" ? "CPU s" : "s";
    const cold = (): number => {
      clearCaches(project);
      return run("arbitype")();
    };
    const [peer, first, second] = interleave(rounds, [run("fast-check"), cold, run("arbitype")]);
    return [
      [`${name}, cold (${unit})`, peer, first],
      [`${name}, warm (${unit})`, peer, second],
    ];
  };

const [BODY, TYPE] = [/(?<=b, -)\d+/, /(?<="held)\d+/];
let literal = 2000;

function edit(project: string, pattern: RegExp): void {
  const text = readFileSync(join(project, "src/model0.ts"), "utf8");
  writeFiles(project, { "src/model0.ts": text.replace(pattern, String(literal++)) });
}

/** Two watches would answer the same edit at once, so they take turns. */
const watching: Comparison = async (name, project, rounds) => {
  const times = { "fast-check": [] as number[], arbitype: [] as number[] };
  for (let round = 0; round < rounds; round++) {
    for (const library of ["fast-check", "arbitype"] as const) {
      const { after, stop } = await watch(project, library, "model0.test.ts");
      try {
        for (let count = 0; count < 5; count++) times[library].push(await after(() => edit(project, BODY)));
      } finally {
        stop();
      }
    }
  }
  return [[`${name} (s)`, median(times["fast-check"]), median(times.arbitype)]];
};

/** One file's run after each edit of its module, beside the same for fast-check. */
const edits: Comparison = (name, project, rounds) => {
  const after = (library: "arbitype" | "fast-check", pattern: RegExp) => (): number => {
    edit(project, pattern);
    return vitest(project, library, "model0.test.ts").seconds;
  };
  after("arbitype", BODY)();
  const [peer, afterBody, afterType] = interleave(3 * rounds, [
    after("fast-check", BODY),
    after("arbitype", BODY),
    after("arbitype", TYPE),
  ]);
  return [
    [`${name} to a function's body (CPU s)`, peer, afterBody],
    [`${name} to a type (CPU s)`, peer, afterType],
  ];
};

const COMPARISONS: Record<string, Comparison> = {
  tspc: builds("tspc", "tsconfig.plain.json", "tsconfig.json"),
  "Vitest suite": tests("elapsed"),
  "Vitest, one file": tests("seconds", "model0.test.ts"),
  "Vitest, one file, after an edit": edits,
  "Vitest, one file, watching an edit to a function's body": watching,
  "webhook union": builds("tsc", "tsconfig.webhook-plain.json", "tsconfig.webhook.json"),
};

export const compiling: Suite = ({ rounds, scale, wants }) =>
  inScratch(async (project) => {
    const chosen = Object.entries(COMPARISONS).filter(([name]) => wants(name));
    writeFiles(project, projectFiles(MODULES * scale));
    if (chosen.length > 0) install(project);
    const pairs: Pair[] = [];
    for (const [name, comparison] of chosen) pairs.push(...(await comparison(name, project, rounds)));
    const title = `Cost against the baseline, with ${MODULES * scale} test files`;
    return reportPairs(title, ["Measure", "Baseline", "arbitype"], pairs);
  });
