/** What `arbitype compare` finds between published versions, and how long it takes in a project. */
import { execFileSync, spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { percent } from "../report/figures.js";
import { ROOT } from "../root.js";
import { inScratch, writeFiles } from "../scratch.js";
import { median } from "../statistics.js";
import type { Suite, Table } from "../suite.js";
import { CHANGES } from "./changes.js";

const SECONDS = 3;
const MODULES = 200;

function verdictsOf(cwd: string, flags: string[]): string[] {
  const args = [join(ROOT, "dist/cli/main.js"), "compare", "--jobs", "1", "--json", ...flags];
  const { stdout } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  return stdout
    .split("\n")
    .flatMap((line) => (line ? (JSON.parse(line) as { verdict: string }).verdict : []));
}

const aliasOf = (name: string, version: string): string =>
  `${name.replace(/\W+/g, "-").replace(/^-/, "")}-${version}`;

function finding(changes: typeof CHANGES, rounds: number): Table {
  return inScratch((folder) => {
    const packages = changes.flatMap(([name, ...rest]) =>
      rest.slice(0, 2).map((version) => `${aliasOf(name, String(version))}@npm:${name}@${version}`),
    );
    writeFiles(folder, { "package.json": "{}" });
    execFileSync("npm", ["install", "--ignore-scripts", "--silent", "@types/node@20", ...new Set(packages)], {
      cwd: folder,
    });
    const rows = changes.map(([name, old, now, exported, hasChanged]) => {
      const flags = [
        "--old",
        aliasOf(name, old),
        "--new",
        aliasOf(name, now),
        "-t",
        `^${exported}$`,
        "--time",
        String(SECONDS),
      ];
      const verdicts = Array.from({ length: rounds }, () => verdictsOf(folder, flags)[0]);
      const right =
        verdicts.filter((verdict) => verdict === (hasChanged ? "different" : "same")).length / rounds;
      return { name: `${name} ${exported}`, hasChanged, right };
    });
    const summary = (label: string, hasChanged: boolean): string[] => {
      const own = rows.filter((row) => row.hasChanged === hasChanged);
      const missed = own
        .filter(({ right }) => right < 1)
        .map(({ name, right }) => `${name} (${percent(right)})`);
      return [
        `${own.length} ${label}`,
        percent(own.reduce((sum, { right }) => sum + right, 0) / own.length),
        missed.join(", ") || "-",
      ];
    };
    return [
      ["Pairs", "Right verdict", "Not in every run"],
      summary("changes of behaviour", true),
      summary("refactors", false),
    ];
  });
}

/** A module with a type and five functions, which uses the two before it. */
function moduleAt(at: number, bound = 100): string {
  const imports = [at - 1, at - 2].filter((other) => other >= 0);
  const others = Array.from(
    { length: 4 },
    (_, n) => `export function format${at}x${n}(items: Item${at}[]): string {
  return items.filter(({ count }) => count > ${n}).map((item) => item.name + ${imports.map((other) => `label${other}(item.name)`).join(" + ") || '""'}).join();
}`,
  );
  return [
    ...imports.map((other) => `import { label${other} } from "./m${other}.js";`),
    `export interface Item${at} { name: string; count: number }`,
    `export const label${at} = (name: string): string => name.trim() + ${at};`,
    `export function clamp${at}(count: number): number { return count > ${bound} ? ${bound} : count; }`,
    ...others,
  ].join("\n");
}

function timing(rounds: number): Table {
  return inScratch((cwd) => {
    const modules = Array.from({ length: MODULES }, (_, at) => [`src/m${at}.ts`, moduleAt(at)]);
    const compilerOptions = {
      strict: true,
      module: "nodenext",
      target: "es2022",
      skipLibCheck: true,
      types: ["node"],
    };
    writeFiles(cwd, {
      ...Object.fromEntries(modules),
      ".gitignore": "node_modules",
      "package.json": "{}",
      "tsconfig.json": JSON.stringify({ compilerOptions }),
    });
    symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
    for (const line of [
      "init -q",
      "add .",
      "-c user.name=bench -c user.email=bench@example.com commit -qm start",
    ])
      execFileSync("git", line.split(" "), { cwd });
    writeFiles(cwd, { [`src/m${MODULES / 2}.ts`]: moduleAt(MODULES / 2, 101) });
    const secondsOf = (action: () => unknown): number => {
      const start = performance.now();
      action();
      return (performance.now() - start) / 1000;
    };
    const compare = (): void => {
      const verdicts = verdictsOf(cwd, ["--time", "1"]);
      if (verdicts.join() !== "different")
        throw new Error(`compare gave ${verdicts.join() || "no verdict"}.`);
    };
    const check = (): unknown =>
      execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit"], { cwd });
    const ratios = Array.from({ length: rounds }, () => (secondsOf(compare) - 1) / secondsOf(check));
    return [
      [`One function changed among ${MODULES} modules`, "Against `tsc --noEmit`"],
      ["`arbitype compare`, less its `--time`", `${median(ratios).toFixed(2)}x`],
    ];
  });
}

export const comparing: Suite = ({ rounds, wants }) => {
  const changes = CHANGES.filter(([name, , , exported]) => wants(`${name} ${exported}`));
  return {
    tables: [
      ...(changes.length > 0 ? [finding(changes, rounds)] : []),
      ...(wants("time") ? [timing(5)] : []),
    ],
  };
};
