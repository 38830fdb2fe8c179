/** Formats the output of `arbitype reach` for one property. */
import { cut } from "../../runtime/commands.js";
import { memo } from "../../transformer/compiler/compiler.js";
import { readText, shownFrom } from "../../transformer/program/files.js";
import { BRANCH_NAMES, isTestFile } from "../fuzz/coverage.js";
import { nameOf } from "../fuzz/verdict.js";
import type { Listed } from "../workers/protocol.js";
import { type Gap, gapsOf } from "./gaps.js";

const MOST_GAPS = 12;
const LONGEST_SOURCE = 100;

/** One line of `--json` output. If the branches could not be measured, `problem` says why. */
export interface Reached {
  file: string;
  title: string;
  cases: number;
  problem?: string;
  branches: (Gap & { source: string })[];
}

function problemOf(
  { reach, report, isSkipped, path }: Listed,
  fatal: string | undefined,
): string | undefined {
  if (fatal) return `a case ${fatal}`;
  if (isSkipped) return "it skips its test";
  const [seed] = /ARBITYPE_SEED=\w+/.exec(report ?? "") ?? [];
  if (report) return `it does not pass. Run the tests${seed ? ` with ${seed}` : ""} to see why`;
  if (reach === undefined) return "its run did not finish";
  if (reach.isMixed)
    return "it ran at the same time as another property. Pick it with -t, or run its tests in turn";
  const isOwn = (file: string): boolean => isTestFile(file) || file.endsWith(`/${path}`);
  if (Object.keys(reach.coverage).every(isOwn))
    return "it entered no code outside the test files. To follow a package's code, name it with --include";
  return undefined;
}

const sources = new Map<string, string[]>();

/** Returns the gap's source line. While a parenthesis is open, as in a long condition, the next lines are added. */
function sourceAt({ file, line }: Gap): string {
  const lines = memo(sources, file, () => readText(file)?.split("\n") ?? []);
  let source = "";
  for (const next of lines.slice(line - 1, line + 5)) {
    source += ` ${next.trim()}`;
    if (source.split("(").length <= source.split(")").length) break;
  }
  return source.trim();
}

/** Builds the result for one property. If a case hung or ended its process, `fatal` describes what happened. */
export function reachedBy(target: Listed, fatal: string | undefined, cwd: string): Reached {
  const { path: file, title, reach } = target;
  const problem = problemOf(target, fatal);
  const branches = (problem || !reach ? [] : gapsOf(reach, file)).map((gap) => ({
    ...gap,
    file: shownFrom(cwd, gap.file),
    source: sourceAt(gap),
  }));
  return { file, title, cases: reach?.cases ?? 0, ...(problem && { problem }), branches };
}

function describeGap({ kind, cases, statements }: Gap): string {
  const isCondition = kind === "then" || kind === "else";
  const never = isCondition ? BRANCH_NAMES[kind] : `${BRANCH_NAMES[kind]} never reached`;
  const what =
    cases === 0 ? never : `${never.replace("never ", "")} in ${cases} ${cases === 1 ? "case" : "cases"}`;
  return statements > 1 ? `${what}, before ${statements} statements` : what;
}

export function describeReached(target: Listed, { cases, problem, branches }: Reached): string {
  if (problem) return `${nameOf(target)}: no answer, since ${problem}.\n`;
  if (branches.length === 0)
    return `${nameOf(target)}: ${cases} cases often took every branch of the functions that they entered.\n`;
  const lines = branches
    .slice(0, MOST_GAPS)
    .map(
      (gap) =>
        `  ${gap.file}:${gap.line} ${gap.function}: ${describeGap(gap)} | ${cut(gap.source, LONGEST_SOURCE)}\n`,
    );
  const more =
    branches.length > MOST_GAPS ? `  and ${branches.length - MOST_GAPS} more, which --json lists\n` : "";
  return `${nameOf(target)}: ${cases} cases\n${lines.join("")}${more}`;
}
