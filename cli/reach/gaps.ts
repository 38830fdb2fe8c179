/** Works out which branches a property's cases missed, and which of them keeps the most code from being tested. */
import { isTestFile, type Row, rowsOf } from "../fuzz/coverage.js";
import type { Reach } from "../workers/protocol.js";

/** A branch is a gap if less than this fraction of the cases took it. */
const RARE = 0.05;

/** A branch that few or no cases took. Branches nested inside it belong to the same gap. */
export interface Gap {
  file: string;
  line: number;
  function: string;
  kind: Row["kind"];
  /** How many cases took it. */
  cases: number;
  /** How many statements run only if the branch is taken. */
  statements: number;
}

interface Weighed extends Gap {
  /** Estimates how much of the function's work the gap leaves untested. */
  weight: number;
}

/** Finds the branches of one function that fewer than `least` cases took. `rows` must be in source order. */
function gapsIn(file: string, name: string, rows: readonly Row[], least: number): Weighed[] {
  const gaps: Weighed[] = [];
  for (let at = 0; at < rows.length; at++) {
    const { kind, count, testLine } = rows[at];
    if (count >= least) continue;
    const length = rows.slice(at).findIndex((row) => row.count > count && row.count >= least);
    const behind = length < 0 ? rows.slice(at) : rows.slice(at, at + length);
    const statements = behind.filter((row) => row.kind === "statement").length;
    at += behind.length - 1;
    // A gap that extends to the end of the function probably hides the real work, so it weighs most. A branch in the
    // middle may be only a special case, and a `catch` seldom runs.
    const isRest = length < 0 && (kind === "else" || kind === "statement");
    const weight = kind === "catch" ? 0 : (isRest ? 4 : 1) * behind.length;
    gaps.push({ file, line: testLine, function: name, kind, cases: count, statements, weight });
  }
  return gaps;
}

/**
 * Returns a property's gaps, grouped by function in the order in which the cases enter the functions. One gap moves to
 * the front, followed by the others of its function: the one most likely to be a check, such as an early return, that
 * keeps the cases from the real work. `own` is the property's file, which is ignored.
 */
export function gapsOf({ coverage, cases }: Reach, own: string): Gap[] {
  const least = Math.max(1, cases * RARE);
  const functions = Object.entries(coverage)
    .filter(([file]) => !isTestFile(file) && !file.endsWith(`/${own}`))
    .flatMap(([file, ofFile]) => {
      const rows = rowsOf(ofFile);
      // Skip functions that few cases enter, since a gap in a caller already accounts for them.
      const entered = rows.filter(({ kind, count }) => kind === "function" && count >= least);
      return entered.map(({ probe, name }) => ({
        nearness: ofFile.order[probe] ?? Infinity,
        gaps: gapsIn(
          file,
          name,
          rows.filter(({ entry }) => entry === probe),
          least,
        ),
      }));
    })
    .sort((a, b) => a.nearness - b.nearness);
  const [guard] = functions
    .flatMap(({ gaps }, rank) => gaps.map((gap) => ({ gap, gaps, score: gap.weight / Math.sqrt(1 + rank) })))
    .sort((a, b) => b.score - a.score);
  const ordered = guard ? [guard.gap, ...guard.gaps, ...functions.flatMap(({ gaps }) => gaps)] : [];
  return [...new Set(ordered)].map(({ weight: _, ...gap }) => gap);
}
