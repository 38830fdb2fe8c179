/** Turns off each mechanism of the search in turn, and shows what is then missed. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { installPackages } from "../real-bugs/packages.js";
import { percent } from "../report/figures.js";
import { ROOT } from "../root.js";
import { mean } from "../statistics.js";
import type { Suite } from "../suite.js";
import type { Scores } from "./score.js";

/** A smaller loss at one bug may well be chance. */
const NOTEWORTHY = 0.3;

/** Each mechanism declares itself as its module loads. Those of fuzzing load apart from the rest. */
function declared(): { MECHANISMS: Set<string>; ABLATION_VARIABLE: string } {
  const load = createRequire(join(ROOT, "dist/runtime/"));
  load("./fuzz/code-feedback.js");
  return load("./propose/weights.js");
}

async function scoreWithout(mechanism: string, seeds: readonly number[]): Promise<Scores> {
  const env = { ...process.env, TZ: "UTC", [declared().ABLATION_VARIABLE]: mechanism };
  const child = fork(join(__dirname, "score.js"), [JSON.stringify(seeds)], { env });
  const [scores] = await Promise.race([once(child, "message"), once(child, "exit")]);
  if (typeof scores !== "object" || scores === null)
    throw new Error(`Scoring without "${mechanism}" crashed.`);
  console.error(`Scored without ${mechanism || "nothing"}.`);
  return scores as Scores;
}

/** The bug that loses most, by name. */
function greatestLoss(whole: Scores, without: Scores): string {
  const [loss] = Object.entries(whole)
    .flatMap(([suite, bugs]) =>
      Object.entries(bugs).map(([bug, before]) => ({ bug, before, after: without[suite][bug] })),
    )
    .sort((a, b) => b.before - b.after - (a.before - a.after));
  return loss.before - loss.after >= NOTEWORTHY
    ? `${loss.bug}: ${percent(loss.before)} to ${percent(loss.after)}`
    : "";
}

export const ablation: Suite = async ({ seeds, wants }) => {
  installPackages();
  const names = ["", ...[...declared().MECHANISMS].filter(wants).sort()];
  const scores: Scores[] = [];
  const waiting = names.entries();
  const work = async (): Promise<void> => {
    for (const [at, name] of waiting) scores[at] = await scoreWithout(name, seeds);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));

  const series = Object.keys(scores[0]);
  const groups = names.map((name, at) => ({
    name: name || "nothing",
    values: series.map((suite) => mean(Object.values(scores[at][suite]))),
  }));
  const rows = groups.map(({ name, values }, at) => [
    name,
    ...values.map(percent),
    greatestLoss(scores[0], scores[at]),
  ]);
  return { tables: [[["Without", ...series, "Greatest loss"], ...rows]] };
};
