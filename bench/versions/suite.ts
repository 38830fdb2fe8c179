/** Measures fast-check 5 beside version 4: the bugs that it finds, its shrinking and its speed. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { UsageError } from "../command.js";
import { VERSION_VARIABLE } from "../fast-check.js";
import type { Library } from "../libraries.js";
import { installPackages } from "../real-bugs/packages.js";
import type { Plan, Suite, Table } from "../suite.js";

/** The suites whose figures depend only on the seeds, each with the name of the row that sums it up. */
const SEEDED: Record<string, string> = {
  "held-out-bugs": "mean",
  "real-bugs": "mean",
  "held-out-text": "mean",
  "structured-text": "mean",
  "held-out-invariants": "all 20",
  invariants: "all 28",
  bugs: "mean",
  "more-bugs": "mean",
  shrinking: "problems at 95% or more",
};

async function tablesOf(suite: string, version: 4 | 5, libraries: Library[], plan: Plan): Promise<Table[]> {
  const env = { ...process.env, [VERSION_VARIABLE]: String(version) };
  const child = fork(join(__dirname, "child.js"), [suite, JSON.stringify({ ...plan, libraries })], { env });
  const [tables] = await Promise.race([once(child, "message"), once(child, "exit")]);
  if (!Array.isArray(tables)) throw new Error(`The suite ${suite} crashed with fast-check ${version}.`);
  return tables as Table[];
}

async function seededTable(plan: Plan): Promise<Table> {
  const rows: Table = [];
  for (const [suite, summary] of Object.entries(SEEDED).filter(([name]) => plan.wants(name))) {
    const runs = await Promise.all(
      ([4, 5] as const).map((version) => tablesOf(suite, version, ["fast-check"], plan)),
    );
    rows.push([suite, ...runs.map((tables) => tables.flat().find(([name]) => name === summary)?.[1] ?? "")]);
  }
  return [[`Suite, with ${plan.seeds.length} seeds`, "fast-check 4", "fast-check 5"], ...rows];
}

async function timedTables(plan: Plan): Promise<Table[]> {
  if (!plan.wants("generating")) return [];
  const tables = await tablesOf("generating", 5, ["arbitype", "fast-check"], plan);
  return tables
    .filter(([header]) => header.includes("fast-check"))
    .map(([header, ...rows]) => [header.map((cell) => cell.replace("fast-check", "fast-check 5")), ...rows]);
}

export const fastCheck5: Suite = async (plan) => {
  if (!("Iterator" in globalThis))
    throw new UsageError(`fast-check 5 needs Node 22.12 or later, and this is ${process.versions.node}.`);
  // Two processes run at once, and would both install them.
  installPackages();
  return { tables: [await seededTable(plan), ...(await timedTables(plan))] };
};
