import { warn } from "../platform.js";
import type { PropertyName, Site } from "../schema.js";
import type { MissedArm } from "./arms.js";
import { counted } from "./failure.js";
import type { Statistics } from "./statistics.js";

const BAR_WIDTH = 30;
const MAX_ROWS = 20;
/** A pass is thin if it had fewer distinct cases than this, and than an eighth of those that were no edges. */
const FEW = 100;
const MOST_NAMED = 4;

/** What a summary needs to know of a property. */
interface Described {
  identity: PropertyName;
  site: Site;
  settings: { edgeBias: number };
}

interface Totals {
  passed: number;
  distinct: number;
  rejected: number;
  exhausted: boolean;
  statistics: Statistics;
  /** What to say of a value that no case put to use. */
  unusedAdvice: string | undefined;
  /** Why some order of async results could not be tried. */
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

/** What the option `verbose` prints. */
export function summarise(
  property: Described,
  { passed, distinct, rejected, exhausted, statistics }: Totals,
  missed: readonly MissedArm[],
  elapsed: number,
): string {
  const { title } = property.identity;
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

function describeArm({ path, name }: MissedArm): string {
  return /^(?:present|absent|not empty)$/.test(name) ? `\`${path}\` ${name}` : `\`${path}\` as ${name}`;
}

/** Says so, in one line, if the pass tested much less than it seems to. */
export function warnIfThin(
  { identity, site, settings: { edgeBias } }: Described,
  { passed, distinct, exhausted, unusedAdvice, untried }: Totals,
  missed: readonly MissedArm[],
): void {
  const name = identity.title ? `"${identity.title}"` : "A property";
  if (untried) return warn(`${name} passed, but not in every order: ${untried}`);
  if (unusedAdvice) return warn(`${name} passed, but ${unusedAdvice}`);
  const isMeant = ({ testedBy }: MissedArm): boolean => testedBy.some((key) => site.assumed?.includes(key));
  const untested = missed.filter((arm) => arm.isSuspect && !isMeant(arm));
  if (untested.length > 0 && !exhausted) {
    const more = untested.length > MOST_NAMED ? ` or ${untested.length - MOST_NAMED} more` : "";
    return warn(
      `${name} passed, but never with ${untested.slice(0, MOST_NAMED).map(describeArm).join(" or ")}${more}: every such value was rejected. ` +
        "Give a valid one in `examples`, or build them with a narrower type or `map`.",
    );
  }
  if (exhausted || distinct >= Math.min(FEW, (passed * (1 - edgeBias)) / 8)) return;
  warn(
    `${name} passed ${passed} cases, but only ${distinct} of them differed. ` +
      "Build the values that it needs with a narrower type or `map`, in place of rejecting the rest.",
  );
}
