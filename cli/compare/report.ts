/** What `arbitype compare` prints. */
import { grouped } from "../workers/progress.js";
import type { Paint } from "../terminal.js";
import type { Result } from "./comparison.js";
import type { Both } from "./sources.js";

const MOST_LISTED = 5;

export interface Reported extends Result {
  name: string;
  file: string;
  /** The overloads and methods that were not tried. */
  leftOut: string[];
  /** True if the export differs and its name matches `--expect`. */
  isExpected?: boolean | undefined;
}

export function listed(heading: string, lines: readonly string[], most = MOST_LISTED): string[] {
  const more = lines.length > most ? [`and ${lines.length - most} more`] : [];
  return lines.length === 0
    ? []
    : [`  ${heading}:`, ...[...lines.slice(0, most), ...more].map((line) => `    ${line}`)];
}

export function describeResult(result: Reported, labels: Both<string>, paint: Paint): string {
  const { name, file, verdict, cases, differences, reason, unreached, leftOut } = result;
  const width = Math.max(labels.old.length, labels.new.length) + 2;
  const words = {
    different: result.isExpected ? "differs, as expected" : paint("red", "differs"),
    same: `${paint("green", "same")} in ${grouped(cases)} ${cases === 1 ? "case" : "cases"}`,
    unexercised: `${paint("yellow", "unexercised")}: ${reason}.`,
    skipped: `${paint("yellow", "skipped")}: it ${reason}`,
  };
  const lines = [
    `${file}  ${paint("bold", name)}  ${words[verdict]}`,
    ...differences.flatMap((one) => [
      `  ${one.call}`,
      `    ${labels.old.padEnd(width)}${one.old}`,
      `    ${labels.new.padEnd(width)}${one.new}`,
    ]),
    ...listed("Changed code that no case reached", unreached),
    ...listed("Not tried", leftOut),
  ];
  return `${lines.join("\n")}\n${lines.length > 1 ? "\n" : ""}`;
}

export function toJson({
  name,
  file,
  verdict,
  cases,
  differences,
  reason,
  unreached,
  leftOut,
  isExpected,
}: Reported): string {
  const shown = differences.map((one) => ({ call: one.call, old: one.old, new: one.new }));
  const some = (lines: string[]): string[] | undefined => (lines.length > 0 ? lines : undefined);
  return `${JSON.stringify({ export: name, file, verdict, cases, differences: shown, expected: isExpected || undefined, reason, unreached: some(unreached), leftOut: some(leftOut) })}\n`;
}

export function summaryOf(results: readonly Reported[]): string {
  const having = (verdict: Result["verdict"]): Reported[] => results.filter((one) => one.verdict === verdict);
  const [different, skipped] = [having("different").length, having("skipped")];
  const isBrief = skipped.length <= 2 && skipped.every(({ reason = "" }) => reason.length < 30);
  const why = isBrief ? ` (${skipped.map(({ name, reason }) => `${name} ${reason}`).join(", ")})` : "";
  const parts = [
    `${different} ${different === 1 ? "differs" : "differ"}`,
    `${having("same").length} same`,
    ...(having("unexercised").length > 0 ? [`${having("unexercised").length} unexercised`] : []),
    ...(skipped.length > 0 ? [`${skipped.length} skipped${why}`] : []),
  ];
  return `${parts.join(", ")}.\n`;
}
