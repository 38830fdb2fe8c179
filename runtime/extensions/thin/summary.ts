/** Formats the summary that the option `verbose` prints. */
import { counted } from "../../report/failure.js";
import type { Statistics } from "../../report/statistics.js";
import type { MissedArm } from "./arms.js";

const BAR_WIDTH = 30;
const MAX_ROWS = 20;

export interface Totals {
  passed: number;
  distinct: number;
  rejected: number;
  exhausted: boolean;
  statistics: Statistics;
  /** Why a `Scheduler` could not try every order of async results, or `undefined` if nothing prevented it. */
  untried: string | undefined;
}

/** A row for each union. */
function rowsOf(missed: readonly MissedArm[]): string[] {
  const names = new Map<string, string[]>();
  for (const { path, name } of missed) if (!names.get(path)?.push(name)) names.set(path, [name]);
  return Array.from(
    names,
    ([path, all]) =>
      `    ${path}: ${all.slice(0, 8).join(", ")}${all.length > 8 ? ` and ${all.length - 8} more` : ""}`,
  );
}

function limited(rows: string[]): string[] {
  return rows.length > MAX_ROWS
    ? [...rows.slice(0, MAX_ROWS), `    and ${rows.length - MAX_ROWS} more`]
    : rows;
}

export function summarise(
  title: string,
  { passed, distinct, rejected, exhausted, statistics }: Totals,
  missed: readonly MissedArm[],
  elapsed: number,
): string {
  const whole = exhausted ? ", which exhausted the domain" : `, ${Math.min(distinct, passed)} distinct`;
  const labels = [...new Set([...statistics.labels.keys(), ...statistics.covers.keys()])];
  const shareOf = (label: string): number => (statistics.labels.get(label) ?? 0) / passed;
  const width = labels.reduce((most, label) => Math.max(most, label.length), 0);
  const bars = labels
    .sort((a, b) => shareOf(b) - shareOf(a))
    .map((label) => {
      const share = shareOf(label);
      return `  ${label.padEnd(width)} ${(share * 100).toFixed(1).padStart(5)}% ${"█".repeat(Math.ceil(share * BAR_WIDTH))}`.trimEnd();
    });
  const missing = rowsOf(missed);
  return [
    `${title || "Property"}: ${counted(passed, "case")} passed${whole}, ${rejected} rejected, ${elapsed.toFixed(elapsed < 10 ? 1 : 0)} ms`,
    ...limited(bars),
    ...(missing.length > 0 ? ["  Arms that never appeared:", ...limited(missing)] : []),
  ].join("\n");
}
