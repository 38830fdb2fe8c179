import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { ROOT } from "../root.js";
import type { Report, Table } from "../suite.js";
import { toSvg } from "./chart.js";

const PAGE = join(ROOT, "docs/benchmarks.md");
const CHARTS = join(ROOT, "docs/charts");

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

export async function publish(block: string, { tables, chart }: Report, command: string): Promise<void> {
  const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  const figures = [
    await toMarkdown(tables),
    ...(chart ? [`![${chart.title}](charts/${block}.svg)\n`] : []),
    `From \`${command}\` on ${machine}.\n`,
  ];
  const [before, after] = around(block);
  mkdirSync(CHARTS, { recursive: true });
  if (chart) writeFileSync(join(CHARTS, `${block}.svg`), toSvg(chart));
  writeFileSync(PAGE, [`${before}\n`, ...figures, after].join("\n"));
}
