import type { Library } from "../../libraries.js";
import { amount, percent } from "../../report/figures.js";
import { mean } from "../../statistics.js";
import type { Suite } from "../../suite.js";
import { installPackages } from "../packages.js";
import type { Contender, TextBug } from "./bug.js";

const CASES = 10_000;

const COLUMNS: Record<Library, Contender[]> = {
  arbitype: ["arbitype", "arbitype, no examples"],
  "fast-check": ["fast-check"],
  Hegel: [],
};

export const findingInText =
  (bugs: readonly TextBug[]): Suite =>
  ({ libraries, seeds, wants }) => {
    installPackages();
    const wanted = bugs.filter(({ name }) => wants(name));
    for (const bug of wanted) bug.checkTexts();
    const series = libraries.flatMap((library) => COLUMNS[library]);
    const rows = wanted.map(({ name, finds }) => ({
      name,
      values: series.map((contender) => mean(seeds.map((seed) => Number(finds(contender, seed, CASES))))),
    }));
    const means = series.map((_, i) => mean(rows.map((row) => row.values[i])));
    const groups = [...rows, { name: "mean", values: means }];
    const title = `Share of ${seeds.length} seeds that find a difference in ${amount(CASES)} cases`;
    return {
      tables: [],
      data: [[["Bug", ...series], ...groups.map(({ name, values }) => [name, ...values.map(percent)])]],
      chart: { title, series, groups, format: percent },
    };
  };
