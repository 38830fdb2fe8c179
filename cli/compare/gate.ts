/** Decides whether the command fails, from the results of all the exports. */
import { shownFrom } from "../../transformer/program/files.js";
import type { Subject } from "./changes/subjects.js";
import { changedUnits, lineAt } from "./hunks.js";
import type { Reported } from "./report.js";
import type { CompareRequest } from "./request.js";

/**
 * Returns the locations of changed code that no case reached. Cases count only if their export got the verdict `same`
 * or `different`.
 */
export function unprovenIn(results: ReadonlyMap<Subject, Reported>, cwd: string): string[] {
  /**
   * Maps each changed unit's location to the lines that every export missed, or to `undefined` if no export that uses
   * the unit was judged `same` or `different`.
   */
  const missed = new Map<string, string[] | undefined>();
  for (const [subject, { verdict, missedLines }] of results) {
    const hasVerdict = verdict === "same" || verdict === "different";
    const now = changedUnits(subject, "new");
    const [side, units] =
      now.length > 0 ? (["new", now] as const) : (["old", changedUnits(subject, "old")] as const);
    // An export with no verdict is normally listed by its changed units. If it has none, as when only the load order or
    // an asset changed, list it by name.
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

/**
 * Returns why the command fails, "" if it fails and the report already says why, or `undefined` if it succeeds.
 * `unproven` lists the changed code that no case reached.
 */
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
