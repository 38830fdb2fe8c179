import { readFileSync } from "node:fs";
import { join } from "node:path";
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

/** One file's run after each edit of its module, beside the same for fast-check. */
const edits: Comparison = (name, project, rounds) => {
  let edit = 0;
  const after = (library: "arbitype" | "fast-check", pattern: RegExp) => (): number => {
    const text = readFileSync(join(project, "src/model0.ts"), "utf8");
    writeFiles(project, { "src/model0.ts": text.replace(pattern, String(2000 + edit++)) });
    return vitest(project, library, "model0.test.ts");
  };
  const [body, type] = [/(?<=b, -)\d+/, /(?<="held)\d+/];
  after("arbitype", body)();
  const [peer, afterBody, afterType] = interleave(3 * rounds, [
    after("fast-check", body),
    after("arbitype", body),
    after("arbitype", type),
  ]);
  return [
    [`${name} to a function's body (s)`, peer, afterBody],
    [`${name} to a type (s)`, peer, afterType],
  ];
};

const COMPARISONS: Record<string, Comparison> = {
  tspc: builds("tspc", "tsconfig.plain.json", "tsconfig.json"),
  "Vitest suite": tests(),
  "Vitest, one file": tests("model0.test.ts"),
  "Vitest, one file, after an edit": edits,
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
