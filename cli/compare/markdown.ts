/** The report of `--format markdown`, for the summary of a pull request. */
import { memo } from "../../transformer/compiler/compiler.js";
import { describeResult, type Reported, summaryOf } from "./report.js";
import type { Both } from "./sources.js";

const MOST_LISTED = 30;

/** Wraps `text` in a code fence that is longer than any run of backticks inside it. */
function fenced(text: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}text\n${text.trimEnd()}\n${fence}\n`;
}

function limited(lines: readonly string[]): string {
  const more = lines.length > MOST_LISTED ? [`and ${lines.length - MOST_LISTED} more`] : [];
  return [...lines.slice(0, MOST_LISTED), ...more].join("\n");
}

function section(title: string, lines: readonly string[], isFolded = false): string[] {
  if (lines.length === 0) return [];
  const body = fenced(limited(lines));
  return [
    isFolded ? `<details><summary>${title}</summary>\n\n${body}\n</details>\n` : `### ${title}\n\n${body}`,
  ];
}

/** Formats the whole report. `notes` describe the other changes, such as exports that were added or removed. */
export function toMarkdown(
  results: readonly Reported[],
  labels: Both<string>,
  notes: readonly string[],
  unproven: readonly string[],
): string {
  const described = (test: (result: Reported) => boolean): string[] =>
    results.filter(test).map((result) => describeResult(result, labels, (_, text) => text).trimEnd());
  const causes = new Map<string, string[]>();
  for (const { verdict, reason, file, name } of results)
    if (verdict === "skipped") memo(causes, `It ${reason}`, () => []).push(`${file}  ${name}`);
  const skips = [...causes].map(([cause, names]) => `${cause}\n${limited(names).replace(/^/gm, "  ")}`);
  return [
    `## arbitype compare\n\n${summaryOf(results)}`,
    ...section(
      "Differences",
      described(({ verdict, isExpected }) => verdict === "different" && !isExpected),
    ),
    ...section(
      "Expected differences",
      described(({ isExpected }) => isExpected === true),
    ),
    ...section("Changed code that no case reached", unproven),
    ...section(
      "Unexercised",
      described(({ verdict }) => verdict === "unexercised"),
      true,
    ),
    ...section("Skipped", skips, true),
    ...section(
      "Same",
      described(({ verdict }) => verdict === "same"),
      true,
    ),
    ...section("Other changes", notes, true),
  ].join("\n");
}
