/** What arbitype adds to the tests of a large application, in CPU time and peak memory. */
import { appendFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { amount, times } from "../report/figures.js";
import { ROOT } from "../root.js";
import { inScratch, remove, writeFiles } from "../scratch.js";
import type { Suite } from "../suite.js";
import { clearCaches, type Cost, costOf, install } from "./tools.js";

const MODULES = 400;
const PARTS = 30;
const FOLDERS = 20;

const part = (name: string): string => `
export interface Stock${name} { sku: string; held: number; bins: string[]; next?: Stock0_0 }
export function available${name}(stocks: Stock${name}[], most: number): number {
  let count = 0;
  for (const { held, bins } of stocks) if (bins.length !== ${name.length}) count += Math.min(held, most);
  return count;
}`;

/** Each module is in its folder's barrel, and takes a type from the barrel of them all. So all lie on one cycle. */
function application(modules: number): Record<string, string> {
  const files: Record<string, string> = { "src/index.ts": "" };
  for (let n = 0; n < modules; n++) {
    const folder = `area${n % FOLDERS}`;
    const parts = Array.from({ length: PARTS }, (_, at) => part(`${n}_${at}`));
    const header = n > 0 ? 'import type { Stock0_0 } from "../index.js";' : "";
    files[`src/${folder}/module${n}.ts`] = header + parts.join("\n");
    files[`src/${folder}/index.ts`] =
      `${files[`src/${folder}/index.ts`] ?? ""}export * from "./module${n}.js";\n`;
    if (n < FOLDERS) files["src/index.ts"] += `export * from "./${folder}/index.js";\n`;
  }
  return files;
}

const EDITED = "src/area1/module1.ts";

function tests(runner: string, head: string, from: string): Record<string, string> {
  const top = `${head}import { available1_0, type Stock1_0 } from "${from}";\n`;
  return {
    [`${runner}/example.test.ts`]: `${top}test("t", () => { available1_0([], 1); });`,
    [`${runner}/property.test.ts`]: `${top}import { forAll } from "arbitype";
test("t", () => { forAll((stocks: Stock1_0[]) => { available1_0(stocks, 1); }); });`,
  };
}

const jestConfig = (ours: object): string =>
  JSON.stringify({
    roots: ["jest", "src"],
    cacheDirectory: "node_modules/.cache/jest",
    moduleNameMapper: { "^(\\..*)\\.js$": "$1" },
    transform: { ...ours, "\\.ts$": "@swc/jest" },
  });

const SET_UP = {
  "package.json": JSON.stringify({ name: "large", private: true, arbitype: { edition: 2 } }),
  "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, module: "preserve", types: ["node"] } }),
  "plain.config.mjs": "export default {};",
  "ours.config.mjs": 'import arbitype from "arbitype/vite"; export default { plugins: [arbitype()] };',
  "plain.jest.json": jestConfig({}),
  "ours.jest.json": jestConfig({ "\\.tsx?$": ["arbitype/jest", { compile: false }] }),
  ...tests("vitest", 'import { test } from "vitest";\n', "../src/index.js"),
  ...tests("jest", "", "../src/index.js"),
  ...tests("node", 'import { test } from "node:test";\n', "../src/index.js"),
  ...tests("small", 'import { test } from "vitest";\n', "../src/area1/module1.js"),
};

type Side = "plain" | "ours";
type Command = (side: Side, test: string) => string[];

const vitestIn =
  (folder: string): Command =>
  (side, test) => ["node_modules/.bin/vitest", "run", "-c", `${side}.config.mjs`, `${folder}/${test}`];

const RUNNERS: Record<string, Command> = {
  Vitest: vitestIn("vitest"),
  Jest: (side, test) => ["node_modules/.bin/jest", "-i", "-c", `${side}.jest.json`, `jest/${test}`],
  "tsx and `arbitype/rewrite`": (side, test) => [
    ...(side === "ours" ? ["--require", "arbitype/rewrite"] : []),
    ...["--require", "tsx/cjs", `node/${test}.test.ts`],
  ],
  // It has no plain side, since it is the compiler.
  "`arbitype/register`": (_, test) => ["--require", "arbitype/register", `node/${test}.test.ts`],
};

type Row = [name: string, baseline: Cost, ours: Cost];

const middle = (costs: Cost[]): Cost => costs.toSorted((a, b) => a.seconds - b.seconds)[costs.length >> 1];

function rowsOf(project: string, runner: string, rounds: number): Row[] {
  const run = (side: Side, test: string, env = {}): Cost => costOf(project, RUNNERS[runner](side, test), env);
  const cold = (side: Side, test: string): Cost => {
    clearCaches(project);
    remove(join(project, "node_modules/.cache/jest"));
    return run(side, test, { TSX_DISABLE_CACHE: "1" });
  };
  /** It follows a cold run of the same test, which leaves every cache full but that of tsx. */
  const edited = (side: Side, test: string): Cost => {
    if (runner.startsWith("tsx")) run(side, test);
    appendFileSync(join(project, EDITED), "// An edit.\n");
    return run(side, test);
  };
  // They take turns, so that a busy spell on the machine falls on all alike.
  const readings = Array.from({ length: rounds }, () => [
    cold("plain", "example"),
    edited("plain", "example"),
    cold("ours", "example"),
    cold("ours", "property"),
    edited("ours", "property"),
  ]);
  const [plain, plainEdited, none, one, oneEdited] = readings[0].map((_, at) =>
    middle(readings.map((round) => round[at])),
  );
  const rows: Row[] = [
    [`${runner}, no property, cold`, plain, none],
    [`${runner}, one property, cold`, plain, one],
    [`${runner}, one property, after an edit`, plainEdited, oneEdited],
  ];
  return runner.includes("register") ? rows.slice(1) : rows;
}

/** Effect's sources are large, and some of them declare globals or augment each other. No test imports them. */
function unrelatedSource(project: string, rounds: number): Row[] {
  const afterEdit = (): Cost[] =>
    Array.from({ length: rounds + 2 }, () => {
      appendFileSync(join(project, EDITED), "// An edit.\n");
      return costOf(project, vitestIn("small")("ours", "property"));
    }).slice(2);
  const without = middle(afterEdit());
  cpSync(join(ROOT, "node_modules/effect/src"), join(project, "unrelated"), { recursive: true });
  return [[UNRELATED, without, middle(afterEdit())]];
}

const UNRELATED = "Vitest, after an edit, with unrelated source against without";

export const large: Suite = ({ rounds, scale, wants }) =>
  inScratch((project) => {
    writeFiles(project, { ...SET_UP, ...application(MODULES * scale) });
    install(project, ["jest@30", "@swc/core@1", "@swc/jest@0.2", "tsx@4"]);
    const rows = [
      ...Object.keys(RUNNERS)
        .filter(wants)
        .flatMap((runner) => rowsOf(project, runner, rounds)),
      ...(wants(UNRELATED) ? unrelatedSource(project, rounds) : []),
    ];
    const against = (baseline: number, ours: number): string[] => [
      `${amount(baseline)} to ${amount(ours)}`,
      times(ours / baseline),
    ];
    const cells = rows.map(([name, baseline, ours]) => [
      name,
      ...against(baseline.seconds, ours.seconds),
      ...against(baseline.megabytes, ours.megabytes),
    ]);
    return { tables: [[["Run", "CPU (s)", "Ratio", "Peak memory (MB)", "Ratio"], ...cells]] };
  });
