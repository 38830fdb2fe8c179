import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { LIBRARIES } from "../libraries.js";
import { ROOT, versionOf } from "../root.js";
import type { Report, Table } from "../suite.js";
import { toSvg } from "./chart.js";

const PAGE = join(ROOT, "docs/benchmarks.md");
const CHARTS = join(ROOT, "docs/charts");
const DATA = join(ROOT, "docs/data");

/** The rows of the opening table that are also in its chart, by the suite that each comes from. */
const CHARTED = {
  "held-out-bugs": "18 real bugs, held out",
  "real-bugs": "54 real bugs, tuned against",
  "held-out-invariants": "20 faults needing valid input, held out",
  invariants: "28 such faults, tuned against",
};
const HEADLINES = {
  ...CHARTED,
  "held-out-text": "10 bugs in parsers, held out",
  "structured-text": "4 bugs in parsers, tuned against",
  races: "10 races, our own",
  bugs: "20 planted bugs, tuned against",
  "more-bugs": "20 more of those, tuned against",
  shrinking: "Shrinking problems solved",
  generating: "CPU of a fresh process, in ms",
};

const toCsv = (table: Table): string =>
  table
    .map((cells) => `${cells.map((cell) => (cell.includes(",") ? `"${cell}"` : cell)).join(",")}\n`)
    .join("");

const cellsOf = (line: string): string[] =>
  line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((cell) => cell.replaceAll('"', ""));

/** Writes a suite's data files, and returns a link to each. */
function writeData(block: string, tables: readonly Table[]): string[] {
  mkdirSync(DATA, { recursive: true });
  return tables.map((table, at) => {
    const name = `${block}${at > 0 ? `-${at + 1}` : ""}.csv`;
    writeFileSync(join(DATA, name), toCsv(table));
    return `[${name}](data/${name})`;
  });
}

/** Each library's result in a suite, from the last row of its first data file. It is "" for one that did not run. */
function resultsOf(suite: string): string[] {
  const rows = readFileSync(join(DATA, `${suite}.csv`), "utf8")
    .trim()
    .split(/\r?\n/)
    .map(cellsOf);
  return LIBRARIES.map((library) => rows[rows.length - 1][rows[0].indexOf(library)] ?? "");
}

export function toMarkdown(tables: readonly Table[]): Promise<string> {
  const blocks = tables
    .filter((table) => table.length > 1)
    .map(([header, ...rows]) => [header, header.map((_, i) => (i ? "--:" : "---")), ...rows])
    .map((rows) => rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
  return format(blocks.join("\n\n"), { parser: "markdown" });
}

/** The page's text before and after a block's figures. Throws if the page has no such block. */
export function around(block: string): [before: string, after: string] {
  const page = readFileSync(PAGE, "utf8");
  const [open, close] = [`<!-- ${block} -->`, `<!-- /${block} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`docs/benchmarks.md needs the markers ${open} and ${close}.`);
  return [page.slice(0, start + open.length), page.slice(end)];
}

function fill(block: string, figures: readonly string[]): void {
  const [before, after] = around(block);
  writeFileSync(PAGE, [`${before}\n`, ...figures.filter(Boolean), after].join("\n"));
}

/** Makes the opening table and its chart from the data files. */
async function publishHeadlines(): Promise<void> {
  const title = "How often one run of 256 cases finds the bug";
  const groups = Object.entries(CHARTED).map(([suite, name]) => ({
    name,
    values: resultsOf(suite).map(parseFloat),
  }));
  writeFileSync(
    join(CHARTS, "headline.svg"),
    toSvg({ title, series: LIBRARIES, groups, format: (value) => `${value}%` }),
  );
  const rows = Object.entries(HEADLINES).map(([suite, name]) => [name, ...resultsOf(suite)]);
  fill("headline", [
    await toMarkdown([[["Suite", ...LIBRARIES], ...rows]]),
    `The peers are fast-check ${versionOf("fast-check")} and Hegel ${versionOf("@hegeldev/hegel")}, in every figure but those ` +
      `under [fast-check 5](#fast-check-5), which are for ${versionOf("fast-check5")}.\n`,
  ]);
}

export async function publish(
  block: string,
  { tables, data = [], chart }: Report,
  command: string,
): Promise<void> {
  const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  const links = writeData(block, data);
  mkdirSync(CHARTS, { recursive: true });
  if (chart) writeFileSync(join(CHARTS, `${block}.svg`), toSvg(chart));
  fill(block, [
    await toMarkdown(tables),
    chart ? `![${chart.title}](charts/${block}.svg)\n` : "",
    `From \`${command}\` on ${machine}.${links.length > 0 ? ` The rows are in ${links.join(" and ")}.` : ""}\n`,
  ]);
  await publishHeadlines();
}
