import { type Pair, reportPairs } from "../report/pairs.js";
import { inScratch, writeFiles } from "../scratch.js";
import { interleave, median } from "../statistics.js";
import type { Suite } from "../suite.js";
import { projectFiles } from "./project.js";
import { type Build, clearCaches, compile, install, vitest } from "./tools.js";

const MODULES = 200;

type Comparison = (name: string, project: string, rounds: number) => Pair[];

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
  (...filters: string[]): Comparison =>
  (name, project, rounds) => {
    const run = (library: "arbitype" | "fast-check") => () => vitest(project, library, ...filters);
    const cold = (): number => {
      clearCaches(project);
      return run("arbitype")();
    };
    const [peer, first, second] = interleave(rounds, [run("fast-check"), cold, run("arbitype")]);
    return [
      [`${name}, cold (s)`, peer, first],
      [`${name}, warm (s)`, peer, second],
    ];
  };

const COMPARISONS: Record<string, Comparison> = {
  tspc: builds("tspc", "tsconfig.plain.json", "tsconfig.json"),
  "Vitest suite": tests(),
  "Vitest, one file": tests("model0.test.ts"),
  "webhook union": builds("tsc", "tsconfig.webhook-plain.json", "tsconfig.webhook.json"),
};

export const compiling: Suite = ({ rounds, scale, wants }) =>
  inScratch((project) => {
    const chosen = Object.entries(COMPARISONS).filter(([name]) => wants(name));
    writeFiles(project, projectFiles(MODULES * scale));
    if (chosen.length > 0) install(project);
    const pairs = chosen.flatMap(([name, comparison]) => comparison(name, project, rounds));
    const title = `Cost against the baseline, with ${MODULES * scale} test files`;
    return reportPairs(title, ["Measure", "Baseline", "arbitype"], pairs);
  });
