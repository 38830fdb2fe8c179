/** Writes coverage in the format of lcov. */
import type { FileCoverage } from "../workers/protocol.js";
import { type Row, rowsOf } from "./coverage.js";

function totals(prefix: string, counts: number[]): string[] {
  return [`${prefix}F:${counts.length}`, `${prefix}H:${counts.filter(Boolean).length}`];
}

function recordOf(file: string, coverage: FileCoverage): string {
  const rows = rowsOf(coverage).sort((a, b) => a.line - b.line);
  const functions = rows.filter(({ kind }) => kind === "function");
  const branches = rows.filter(({ kind }) => kind !== "function" && kind !== "statement");
  const entered = new Set(functions.filter(({ count }) => count > 0).map(({ probe }) => probe));
  // In lcov, a function's name must be unique in its file and must not contain a comma.
  const nameOf = ({ name, probe }: Row): string =>
    name.replace(/[,\s]+/g, "_") +
    (functions.filter((other) => other.name === name).length > 1 ? `_${probe}` : "");
  // A line's count is the count of the first statement on it.
  const lines = new Map<number, number>();
  for (const { kind, line, count } of rows)
    if (kind === "statement" && !lines.has(line)) lines.set(line, count);
  const countsOf = (some: Row[]): number[] => some.map(({ count }) => count);
  return [
    `SF:${file}`,
    ...functions.map((row) => `FN:${row.line},${nameOf(row)}`),
    ...functions.map((row) => `FNDA:${row.count},${nameOf(row)}`),
    ...totals("FN", countsOf(functions)),
    ...branches.map(
      ({ line, probe, entry, count }) => `BRDA:${line},0,${probe},${entered.has(entry) ? count : "-"}`,
    ),
    ...totals("BR", countsOf(branches)),
    ...[...lines].map(([line, count]) => `DA:${line},${count}`),
    ...totals("L", [...lines.values()]),
    "end_of_record\n",
  ].join("\n");
}

export function toLcov(files: ReadonlyMap<string, FileCoverage>): string {
  return [...files.keys()]
    .sort()
    .map((file) => recordOf(file, files.get(file) as FileCoverage))
    .join("");
}
