export type Operand = string | number | bigint;

/**
 * A comparison or lookup that the instrumented code made. `site` is the number of the probe that logged it. The
 * meaning of `seen` and `wanted` depends on `kind`:
 * - "whole": the code compared `seen` with `wanted`.
 * - "part": it searched for `wanted` inside `seen`.
 * - "key": it looked up `wanted` in an object, map or set that lacked that key.
 * - "pattern": `seen` did not match the regex `wanted`, which is written as `flags/source`.
 */
export interface Comparison {
  site: number;
  kind: "whole" | "part" | "key" | "pattern";
  seen: Operand | undefined;
  wanted: Operand;
}

/** The distance between operands of different types. It is greater than that between any two numbers or two strings. */
const FAR = 2 ** 80;

function textDistance(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return a === b ? 0 : 2 ** Math.min(40, b.length - same) + Math.min(1, (a.length - same) / 8);
}

/**
 * Returns how far apart a comparison's operands were. It is 0 if they were equal or the substring was found, and the
 * comparison is then said to be met.
 */
export function distanceOf({ kind, seen, wanted }: Comparison): number {
  if (kind === "part") return (seen as string).includes(wanted as string) ? 0 : FAR;
  if (kind === "pattern" || seen === undefined || (typeof seen === "string") !== (typeof wanted === "string"))
    return FAR;
  if (typeof seen === "string")
    return Math.min(textDistance(seen, wanted as string), textDistance(wanted as string, seen));
  const distance = seen == wanted ? 0 : Math.abs(Number(seen) - Number(wanted)) || 1;
  return Number.isNaN(Number(seen) - Number(wanted)) && seen != wanted ? FAR : Math.min(FAR / 2, distance);
}

/** The comparisons that one case made, grouped for the mutators. */
export class Comparisons {
  /** The probes (by `Comparison.site`) at which the two operands were equal at least once. */
  readonly equalities = new Set<number>();
  /** The comparisons that the case did not meet, such as those with unequal operands. Each probe has its own list. */
  readonly unmet: Comparison[][];
  /** The lists in `unmet` for the probes at which no case so far has met the comparison. */
  readonly neverMet: Comparison[][];

  constructor(
    readonly all: readonly Comparison[],
    hasMet: (site: number) => boolean,
  ) {
    const sites = new Map<number, Comparison[]>();
    for (const comparison of all) {
      const { site, kind, wanted } = comparison;
      // An empty "part" is how `ProbedFile.match` records a regex that matched.
      if (kind === "part" && wanted === "") continue;
      // A "part" always counts as unmet, because a string that contains one separator may need a second.
      if (kind === "part" || distanceOf(comparison) > 0) {
        if (!sites.get(site)?.push(comparison)) sites.set(site, [comparison]);
      } else if (kind === "whole") this.equalities.add(site);
    }
    this.unmet = [...sites.values()];
    this.neverMet = this.unmet.filter(([{ site }]) => !hasMet(site));
  }
}
