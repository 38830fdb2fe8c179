/** Measures fast-check 5 beside version 4: the bugs that it finds, its shrinking and its speed. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { UsageError } from "../command.js";
import { VERSION_VARIABLE } from "../fast-check.js";
import type { Library } from "../libraries.js";
import { installPackages } from "../real-bugs/packages.js";
import type { Plan, Suite, Table } from "../suite.js";

/** The suites whose results depend only on the seeds. */
const SEEDED = [
  "held-out-bugs",
  "real-bugs",
  "held-out-text",
  "structured-text",
  "held-out-invariants",
  "invariants",
  "bugs",
  "more-bugs",
  "shrinking",
];

async function tablesOf(suite: string, version: 4 | 5, libraries: Library[], plan: Plan): Promise<Table[]> {
  const env = { ...process.env, [VERSION_VARIABLE]: String(version) };
  const child = fork(join(__dirname, "child.js"), [suite, JSON.stringify({ ...plan, libraries })], { env });
  const [tables] = await Promise.race([once(child, "message"), once(child, "exit")]);
  if (!Array.isArray(tables)) throw new Error(`The suite ${suite} crashed with fast-check ${version}.`);
  return tables as Table[];
}

/** For each suite, how many of its rows have another result in version 5, and its overall result in both versions. */
async function seededTable(plan: Plan): Promise<Table> {
  const rows: Table = [];
  for (const suite of SEEDED.filter(plan.wants)) {
    const [[four], [five]] = await Promise.all(
      ([4, 5] as const).map((version) => tablesOf(suite, version, ["fast-check"], plan)),
    );
    const differing = four.filter(([, result], at) => result !== five[at][1]);
    rows.push([suite, four[four.length - 1][1], five[five.length - 1][1], String(differing.length)]);
  }
  return [["Suite", "fast-check 4", "fast-check 5", "Rows that differ"], ...rows];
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
