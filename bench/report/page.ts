import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { ROOT } from "../root.js";
import type { Report, Table } from "../suite.js";
import { toSvg } from "./chart.js";

const PAGE = join(ROOT, "docs/benchmarks.md");
const CHARTS = join(ROOT, "docs/charts");
const DATA = join(ROOT, "docs/data");

/** The first heading of a table that has a row for each bug or problem. */
const ITEMISED = /^(?:Bug$|Race$|Median ms|Found in 256|Seconds to|Seeds at|Calls after)/;
const SUMMARY = /^(?:mean$|problems at )/;

const LIBRARIES = ["arbitype", "fast-check", "Hegel"];
/** Each is a row of the opening table: its name, and the block and the row that it comes from. */
const HEADLINES = [
  ["18 real bugs, held out", "held-out-bugs", "mean"],
  ["54 real bugs, tuned against", "real-bugs", "mean"],
  ["20 faults needing valid input, held out", "held-out-invariants", "all 20"],
  ["28 such faults, tuned against", "invariants", "all 28"],
];

const toCsv = (table: Table): string =>
  table
    .map((cells) => `${cells.map((cell) => (cell.includes(",") ? `"${cell}"` : cell)).join(",")}\n`)
    .join("");

/** Writes the rows of single bugs to data files. Returns the tables that stay on the page, and a link to each file. */
function setAside(block: string, tables: readonly Table[]): [kept: Table[], links: string[]] {
  const links: string[] = [];
  const kept = tables.map((table) => {
    const [header, ...rows] = table;
    if (!ITEMISED.test(header[0])) return table;
    const name = `${block}${links.length > 0 ? `-${links.length + 1}` : ""}.csv`;
    mkdirSync(DATA, { recursive: true });
    writeFileSync(join(DATA, name), toCsv([header, ...rows.filter(([first]) => !SUMMARY.test(first))]));
    links.push(`[${name}](data/${name})`);
    return [header, ...rows.filter(([first]) => SUMMARY.test(first))];
  });
  return [kept, links];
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

function versionOf(name: string): string {
  const manifest = readFileSync(join(ROOT, "node_modules", name, "package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

/** Makes the opening table and its chart from the figures further down the page. */
export async function publishHeadlines(): Promise<void> {
  const page = readFileSync(PAGE, "utf8");
  const rows = HEADLINES.map(([name, block, row]) => {
    const lines = page.slice(page.indexOf(`<!-- ${block} -->`)).split("\n");
    const cells = lines.find((line) => line.startsWith(`| ${row} `))?.split("|") ?? [];
    return [name, ...cells.slice(2, 2 + LIBRARIES.length).map((cell) => cell.trim())];
  });
  const title = "How often one run of 256 cases finds the bug";
  const groups = rows.map(([name, ...cells]) => ({ name, values: cells.map(parseFloat) }));
  writeFileSync(
    join(CHARTS, "headline.svg"),
    toSvg({ title, series: LIBRARIES, groups, format: (value) => `${value}%` }),
  );
  fill("headline", [
    await toMarkdown([[[title, ...LIBRARIES], ...rows]]),
    `The peers are fast-check ${versionOf("fast-check")} and Hegel ${versionOf("@hegeldev/hegel")}, in every figure but those ` +
      `under [fast-check 5](#fast-check-5), which are for ${versionOf("fast-check5")}.\n`,
  ]);
}

export async function publish(block: string, { tables, chart }: Report, command: string): Promise<void> {
  const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  const [kept, links] = setAside(block, tables);
  mkdirSync(CHARTS, { recursive: true });
  if (chart) writeFileSync(join(CHARTS, `${block}.svg`), toSvg(chart));
  fill(block, [
    await toMarkdown(kept),
    chart ? `![${chart.title}](charts/${block}.svg)\n` : "",
    `From \`${command}\` on ${machine}.${links.length > 0 ? ` The rows are in ${links.join(" and ")}.` : ""}\n`,
  ]);
  await publishHeadlines();
}
