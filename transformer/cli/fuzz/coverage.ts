/** The branches that fuzzing reached, summed over its properties and workers. */
import path from "node:path";
import type { Branch, Coverage } from "../../../runtime/fuzz/protocol.js";

const MOST_LISTED = 40;
const KINDS: Record<Branch[0], string> = {
  function: "function",
  then: "condition never true",
  else: "condition never false",
  loop: "loop body",
  operand: "right operand",
  case: "case",
  catch: "catch",
};

export class Reached {
  private readonly files: Coverage = {};

  /** The tests' own branches are of no interest. */
  add(coverage: Coverage): void {
    for (const [file, { branches, hits }] of Object.entries(coverage)) {
      if (/[.-](?:test|spec)\.\w+$/.test(file)) continue;
      const before = this.files[file]?.hits ?? [];
      this.files[file] = { branches, hits: hits.map((count, at) => count + (before[at] ?? 0)) };
    }
  }

  /** The project's files come before those of packages. */
  private get sorted(): [string, Coverage[string]][] {
    const key = (file: string): string => `${Number(file.includes("/node_modules/"))}${file}`;
    return Object.entries(this.files).sort(([a], [b]) => (key(a) < key(b) ? -1 : 1));
  }

  /** A function that was never called stands for all the branches in it. */
  describe(cwd: string): string {
    const all = this.sorted.flatMap(([, { hits }]) => hits);
    const missed = this.sorted.flatMap(([file, { branches, hits }]) => {
      const entered = new Set(branches.filter((_, at) => hits[at] > 0).map(([, probe]) => probe));
      const rows = branches
        .filter(([kind, , , entry], at) => hits[at] === 0 && (kind === "function" || entered.has(entry)))
        .sort((a, b) => a[2] - b[2])
        .map(([kind, , line]) => `  ${path.relative(cwd, file)}:${line}  ${KINDS[kind]}\n`);
      return [...new Set(rows)];
    });
    if (all.length === 0)
      return "Every branch that was seen is in a test file, so none is listed. To follow a package's code, name it with --include.\n";
    const summary = `Reached ${all.filter(Boolean).length} of ${all.length} branches.`;
    const more =
      missed.length > MOST_LISTED ? `  and ${missed.length - MOST_LISTED} more, which --lcov lists\n` : "";
    return missed.length === 0
      ? `${summary}\n`
      : `${summary} Never reached:\n${missed.slice(0, MOST_LISTED).join("")}${more}`;
  }

  toLcov(): string {
    const records = this.sorted.map(([file, { branches, hits }]) => {
      const rows = branches.map(([kind, probe, line], at) => ({ kind, probe, line, count: hits[at] }));
      const [functions, others] = [true, false].map((wanted) =>
        rows.filter(({ kind }) => (kind === "function") === wanted),
      );
      const lines = new Map<number, number>();
      for (const { line, count } of rows.toSorted((a, b) => a.line - b.line))
        lines.set(line, Math.max(count, lines.get(line) ?? 0));
      const totals = (found: string, hit: string, counts: number[]): string[] => [
        `${found}:${counts.length}`,
        `${hit}:${counts.filter(Boolean).length}`,
      ];
      return [
        `SF:${file}`,
        ...functions.map(({ line, probe }) => `FN:${line},function_${probe}`),
        ...functions.map(({ count, probe }) => `FNDA:${count},function_${probe}`),
        ...totals(
          "FNF",
          "FNH",
          functions.map(({ count }) => count),
        ),
        ...others.map(({ line, probe, count }) => `BRDA:${line},0,${probe},${count}`),
        ...totals(
          "BRF",
          "BRH",
          others.map(({ count }) => count),
        ),
        ...[...lines].map(([line, count]) => `DA:${line},${count}`),
        ...totals("LF", "LH", [...lines.values()]),
        "end_of_record\n",
      ].join("\n");
    });
    return records.join("");
  }
}
