import { Leaf } from "../choices/leaf.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { warn } from "../platform.js";
import type { PropertyName } from "../schema.js";
import { ABSENT, Constant } from "../strategies/basic/constant.js";
import { Product, Struct } from "../strategies/basic/product.js";
import { Constructed } from "../strategies/basic/reshaped.js";
import { Union } from "../strategies/basic/union.js";
import { List } from "../strategies/collections/list.js";
import { print } from "../values/print.js";
import { counted } from "./failure.js";
import type { Statistics } from "./statistics.js";

const BAR_WIDTH = 30;
const MAX_ROWS = 20;
/** A pass is thin if it had fewer distinct cases than this, and than an eighth of those that were no edges. */
const FEW = 100;

/** What a summary needs to know of a property. */
interface Described {
  identity: PropertyName;
  strategies: readonly BaseStrategy<unknown>[];
  /** The positions of the parameters that `strategies` are for. */
  generated: readonly number[];
}

interface Totals {
  passed: number;
  distinct: number;
  rejected: number;
  exhausted: boolean;
  statistics: Statistics;
}

/** An arm by what sets it apart: its value, its tags, or its maker. */
function nameOf(arm: BaseStrategy<unknown>): string {
  if (arm instanceof Constant) return arm.value === ABSENT ? "absent" : print(arm.value, 40);
  if (arm instanceof Leaf) return typeof arm.simplest();
  if (arm instanceof Constructed) return arm.maker;
  if (arm instanceof List) return "array";
  if (!(arm instanceof Product)) return arm.parts().length === 1 ? nameOf(arm.parts()[0]) : "present";
  const key = (position: number): string =>
    arm instanceof Struct ? String(arm.keys[position]) : String(position);
  const tags = arm.fields.flatMap((field, position) =>
    field instanceof Constant ? [`${key(position)}: ${nameOf(field)}`] : [],
  );
  return `{ ${(tags.length > 0 ? tags : arm.fields.map((_, position) => key(position))).slice(0, 3).join(", ")} }`;
}

/** Looks only inside the arms that did appear, since what lies inside the others goes without saying. */
function missingArms(property: Described, seen: Map<Union<unknown>, Set<number>>): string[] {
  const names = property.generated.map((position) => property.identity.parameters[position]);
  const paths = new Map(property.strategies.map((strategy, position) => [strategy, names[position]]));
  const rows: string[] = [];
  for (const [strategy, path] of paths) {
    const isMissing = (arm: number): boolean => strategy instanceof Union && !seen.get(strategy)?.has(arm);
    const missing = strategy
      .parts()
      .filter((_, arm) => isMissing(arm))
      .map(nameOf);
    if (missing.length > 0)
      rows.push(
        `    ${path}: ${missing.slice(0, 8).join(", ")}${missing.length > 8 ? ` and ${missing.length - 8} more` : ""}`,
      );
    strategy.parts().forEach((part, position) => {
      const step =
        strategy instanceof Product ? (strategy.step(position) ?? "") : strategy instanceof List ? "[]" : "";
      if (!paths.has(part) && !isMissing(position)) paths.set(part, path + step);
    });
  }
  return rows;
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
  const missing = missingArms(property, statistics.arms);
  return [
    `${title || "Property"}: ${counted(passed, "case")} passed${whole}, ${rejected} rejected, ${elapsed.toFixed(elapsed < 10 ? 1 : 0)} ms`,
    ...limited(bars),
    ...(missing.length > 0 ? ["  Arms that never appeared:", ...limited(missing)] : []),
  ].join("\n");
}

/** Says so if nearly all the cases that passed were the same few, or if some value was never put to use. */
export function warnIfThin(
  { identity }: Described,
  { passed, distinct, exhausted }: Totals,
  edgeBias: number,
  unusedAdvice: string | undefined,
): void {
  const name = identity.title ? `"${identity.title}"` : "A property";
  if (unusedAdvice) return warn(`${name} passed, but ${unusedAdvice}`);
  if (exhausted || distinct >= Math.min(FEW, (passed * (1 - edgeBias)) / 8)) return;
  warn(
    `${name} passed ${passed} cases, but only ${distinct} of them differed. ` +
      "Build the values that it needs with a narrower type or `map`, in place of rejecting the rest.",
  );
}
