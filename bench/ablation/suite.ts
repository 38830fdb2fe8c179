/** Turns off each mechanism of the search in turn, and shows what is then missed. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { probing } from "../fuzzing/command.js";
import { installPackages } from "../real-bugs/packages.js";
import { percent } from "../report/figures.js";
import { ROOT } from "../root.js";
import { mean } from "../statistics.js";
import type { Suite } from "../suite.js";
import type { Scores, SuiteName } from "./score.js";

/** A smaller loss at one bug may well be chance. */
const NOTEWORTHY = 0.3;

const OF_FUZZING = /branches|distances|operand|add key|equalities/;
const OF_PRECONDITIONS = /shapes|simple new parts|repair: invariants/;
const OF_TEXT = /^text|token|renumber/;

/** The mechanisms that each suite cannot use, and so is not scored without. */
const UNUSED: Record<SuiteName, RegExp[]> = {
  real: [OF_FUZZING, /target|examples/],
  parsers: [
    OF_FUZZING,
    OF_PRECONDITIONS,
    /target|carry|edit items|other arm|wrap|near-copies|related|repeats|sorted|totals/,
  ],
  planted: [OF_FUZZING, /target|examples/],
  invariants: [OF_FUZZING, OF_TEXT, /target|examples/],
  deep: [OF_PRECONDITIONS, /target|examples/],
};
const SUITES = Object.keys(UNUSED) as SuiteName[];

/** Mechanisms that lose little alone. They are also turned off together, since each may stand in for the others. */
const TOGETHER: string[][] = [
  [
    "mutator: edit tokens",
    "mutator: nearby value",
    "mutator: other arm",
    "text: special characters",
    "values: exact literals",
    "values: plain",
    "values: related",
    "values: repeats",
  ],
];

type Row = Partial<Record<SuiteName, Scores>>;

/** Each mechanism declares itself as its module loads. Those of fuzzing load apart from the rest. */
function declared(): { MECHANISMS: Set<string>; ABLATION_VARIABLE: string } {
  const load = createRequire(join(ROOT, "dist/runtime/"));
  load("../cli/probes/code-feedback.js");
  return load("./propose/weights.js");
}

async function scoreWithout(
  off: readonly string[],
  suite: SuiteName,
  seeds: readonly number[],
): Promise<Scores> {
  const env = { ...process.env, TZ: "UTC", [declared().ABLATION_VARIABLE]: off.join() };
  const fuzzing = {
    env: { ...env, ...probing([]), _ARBITYPE_DRIVER: "../build/bench/ablation/driver.js" },
    execArgv: ["--require", join(ROOT, "dist/cli/probes/preload.js")],
  };
  const child = fork(
    join(__dirname, "score.js"),
    [suite, JSON.stringify(seeds)],
    suite === "deep" ? fuzzing : { env },
  );
  const [scores] = await Promise.race([once(child, "message"), once(child, "exit")]);
  if (typeof scores !== "object" || scores === null)
    throw new Error(`Scoring ${suite} without "${off}" crashed.`);
  console.error(
    `Scored ${suite} without ${off.join(", ") || "nothing"}: ${percent(mean(Object.values(scores)))}.`,
  );
  return scores as Scores;
}

/** The bug that loses most, by name. */
function greatestLoss(whole: Row, without: Row): string {
  const [loss] = SUITES.flatMap((suite) =>
    Object.entries(without[suite] ?? {}).map(([bug, after]) => ({
      bug,
      before: whole[suite]?.[bug] ?? 0,
      after,
    })),
  ).sort((a, b) => b.before - b.after - (a.before - a.after));
  return loss && loss.before - loss.after >= NOTEWORTHY - 1e-9
    ? `${loss.bug}: ${percent(loss.before)} to ${percent(loss.after)}`
    : "";
}

export const ablation: Suite = async ({ seeds, wants }) => {
  installPackages();
  const alone = [...declared().MECHANISMS].sort().map((name) => [name]);
  const sets = [[], ...[...alone, ...TOGETHER].filter((off) => wants(off.join(", ")))];
  const isUsed = (suite: SuiteName, name: string): boolean =>
    !UNUSED[suite].some((unused) => unused.test(name));
  const scores = sets.map((): Row => ({}));
  const waiting = sets
    .flatMap((off, at) => SUITES.map((suite) => ({ off, at, suite })))
    .filter(({ off, suite }) => off.length === 0 || off.some((name) => isUsed(suite, name)))
    .values();
  const work = async (): Promise<void> => {
    for (const { off, at, suite } of waiting) scores[at][suite] = await scoreWithout(off, suite, seeds);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));

  const rows = sets.map((off, at) => [
    off.length > 1 ? `the ${off.length} that lose least, together` : (off[0] ?? "nothing"),
    ...SUITES.map((suite) => scores[at][suite]).map((bugs) =>
      bugs ? percent(mean(Object.values(bugs))) : "-",
    ),
    greatestLoss(scores[0], scores[at]),
  ]);
  return { tables: [], data: [[["Without", ...SUITES, "Greatest loss"], ...rows]] };
};
