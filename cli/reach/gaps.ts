/** Works out which branches a property's cases missed, and which of them keeps the most code from being tested. */
import { isTestFile, type Row, rowsOf } from "../fuzz/coverage.js";
import type { Reach } from "../workers/protocol.js";

/** A branch that a smaller share of the cases took is a gap. */
const RARE = 0.05;

/** A branch that no case took, or few did. The branches inside it are a part of it. */
export interface Gap {
  file: string;
  line: number;
  function: string;
  kind: Row["kind"];
  /** How many cases took it. */
  cases: number;
  /** How many statements are behind it. */
  statements: number;
}

interface Weighed extends Gap {
  /** How much of its function is behind it. */
  weight: number;
}

/** `rows` are those of one function, in the order of its text. */
function gapsIn(file: string, name: string, rows: readonly Row[], least: number): Weighed[] {
  const gaps: Weighed[] = [];
  for (let at = 0; at < rows.length; at++) {
    const { kind, count, testLine } = rows[at];
    if (count >= least) continue;
    const length = rows.slice(at).findIndex((row) => row.count > count && row.count >= least);
    const behind = length < 0 ? rows.slice(at) : rows.slice(at, at + length);
    const statements = behind.filter((row) => row.kind === "statement").length;
    at += behind.length - 1;
    // The rest of a function is its real work, a branch in the middle may be a special case, and a `catch` seldom runs.
    const isRest = length < 0 && (kind === "else" || kind === "statement");
    const weight = kind === "catch" ? 0 : (isRest ? 4 : 1) * behind.length;
    gaps.push({ file, line: testLine, function: name, kind, cases: count, statements, weight });
  }
  return gaps;
}

/** By function, in the order in which the cases enter them. The likeliest guard comes first, with its function. */
export function gapsOf({ coverage, cases }: Reach, own: string): Gap[] {
  const least = Math.max(1, cases * RARE);
  const functions = Object.entries(coverage)
    .filter(([file]) => !isTestFile(file) && !file.endsWith(`/${own}`))
    .flatMap(([file, ofFile]) => {
      const rows = rowsOf(ofFile);
      // A function that few cases enter is behind a gap of another.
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
