/** Decides whether a comparison fails, from what came of all its exports. */
import { shownFrom } from "../../transformer/program/files.js";
import type { Subject } from "./changes/subjects.js";
import { changedUnits, lineAt } from "./hunks.js";
import type { Reported } from "./report.js";
import type { CompareRequest } from "./request.js";

/** The places of changed code that no case reached through any export which has a verdict. */
export function unprovenIn(results: ReadonlyMap<Subject, Reported>, cwd: string): string[] {
  /** For each changed unit, by its place, the lines that every export missed. With none, no export tried it. */
  const missed = new Map<string, string[] | undefined>();
  for (const [subject, { verdict, missedLines }] of results) {
    const hasVerdict = verdict === "same" || verdict === "different";
    const now = changedUnits(subject, "new");
    const [side, units] =
      now.length > 0 ? (["new", now] as const) : (["old", changedUnits(subject, "old")] as const);
    // The change may be one of order, or in an asset.
    if (units.length === 0 && !hasVerdict) missed.set(`${subject.shown} ${subject.name}`, undefined);
    for (const unit of units) {
      const { fileName } = unit.getSourceFile();
      const placeOf = (line: number): string =>
        `${shownFrom(cwd, fileName)}:${line}${side === "old" ? " of the old side" : ""}`;
      const [first, last] = [lineAt(unit), lineAt(unit, unit.end)];
      const own = missedLines
        .filter((one) => one.side === side && one.file === fileName && one.line >= first && one.line <= last)
        .map(({ line }) => placeOf(line));
      const known = missed.get(placeOf(first));
      missed.set(placeOf(first), hasVerdict ? (known?.filter((place) => own.includes(place)) ?? own) : known);
    }
  }
  return [...missed].flatMap(([place, lines]) => lines ?? place);
}

/** `unproven` has the changed code that no case reached. Returns why the command fails, or "" where its report says that. */
export function failureOf(
  { failOn }: CompareRequest,
  results: readonly Reported[],
  unproven: readonly string[],
): string | undefined {
  const broken = results.find(({ isBroken }) => isBroken);
  if (broken && failOn !== "different") return `${broken.file} ${broken.reason}`;
  if (results.some(({ verdict, isExpected }) => verdict === "different" && !isExpected)) return "";
  if (failOn) return failOn === "unproven" && unproven.length > 0 ? "" : undefined;
  const hasVerdict = results.some(({ verdict }) => verdict === "same" || verdict === "different");
  return hasVerdict ? undefined : "Nothing could be compared, although something changed.";
}
