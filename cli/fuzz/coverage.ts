/** The branches that fuzzing reached, summed over its properties and workers. */
import { shownFrom } from "../../transformer/program/files.js";
import type { Branch, Coverage, FileCoverage } from "../workers/protocol.js";

const MOST_FUNCTIONS = 20;
const MOST_BRANCHES = 5;
export const BRANCH_NAMES: Record<Branch[0], string> = {
  function: "never called",
  then: "condition never true",
  else: "condition never false",
  loop: "loop body",
  operand: "right operand",
  case: "case",
  catch: "catch",
  statement: "statement",
};

export interface Row {
  kind: Branch[0];
  probe: number;
  line: number;
  /** The line of the condition that leads to this branch. */
  testLine: number;
  entry: number;
  name: string;
  count: number;
}

export function rowsOf({ branches, hits }: FileCoverage): Row[] {
  return branches.map(([kind, probe, line, entry, name = "", testLine = line], at) => ({
    kind,
    probe,
    line,
    testLine,
    entry,
    name,
    count: hits[at],
  }));
}

/** The tests' own branches are of no interest. */
export function isTestFile(file: string): boolean {
  return /[.-](?:test|spec)\.\w+$/.test(file);
}

export class Reached {
  readonly files = new Map<string, FileCoverage>();

  add(coverage: Coverage): void {
    for (const [file, { branches, hits, order }] of Object.entries(coverage)) {
      if (isTestFile(file)) continue;
      const before = this.files.get(file);
      for (const [probe, position] of Object.entries(before?.order ?? {}))
        order[Number(probe)] = Math.min(position, order[Number(probe)] ?? Infinity);
      this.files.set(file, {
        branches,
        order,
        hits: hits.map((count, at) => count + (before?.hits[at] ?? 0)),
      });
    }
  }

  /**
   * Describes the branches that were never reached. Functions are listed in the order in which cases enter them.
   * Functions that were never called come last, grouped by file.
   */
  describe(cwd: string): string {
    const parts: { text: string; nearness: number }[] = [];
    let [reached, total] = [0, 0];
    for (const [file, coverage] of this.files) {
      const shown = shownFrom(cwd, file);
      const rows = rowsOf(coverage).filter(({ kind }) => kind !== "statement");
      const missed = rows.filter(({ count }) => count === 0).sort((a, b) => a.line - b.line);
      [reached, total] = [reached + rows.length - missed.length, total + rows.length];
      for (const { probe, name } of rows.filter(({ kind, count }) => kind === "function" && count > 0)) {
        const own = missed.filter(({ entry }) => entry === probe);
        const lines = [
          ...new Set(own.map(({ line, kind }) => `    ${shown}:${line}  ${BRANCH_NAMES[kind]}\n`)),
        ];
        const more = lines.length > MOST_BRANCHES ? `    and ${lines.length - MOST_BRANCHES} more\n` : "";
        const text = `  ${name}\n${lines.slice(0, MOST_BRANCHES).join("")}${more}`;
        if (lines.length > 0) parts.push({ text, nearness: coverage.order[probe] ?? 2 ** 30 });
      }
      const names = [...new Set(missed.filter(({ kind }) => kind === "function").map(({ name }) => name))];
      const more = names.length > MOST_BRANCHES ? ` and ${names.length - MOST_BRANCHES} more` : "";
      const text = `  called by no case in ${shown}: ${names.slice(0, MOST_BRANCHES).join(", ")}${more}\n`;
      if (names.length > 0)
        parts.push({ text, nearness: 2 ** 31 + Math.min(...Object.values(coverage.order)) });
    }
    if (total === 0)
      return "No code outside the test files was followed. To follow a package's code, name it with --include.\n";
    const listed = parts.sort((a, b) => a.nearness - b.nearness).map(({ text }) => text);
    const more =
      listed.length > MOST_FUNCTIONS
        ? `  and ${listed.length - MOST_FUNCTIONS} more, which --lcov lists\n`
        : "";
    const rest =
      listed.length === 0 ? "\n" : ` Never reached:\n${listed.slice(0, MOST_FUNCTIONS).join("")}${more}`;
    return `Reached ${reached} of ${total} branches in the files that ran.${rest}`;
  }
}
