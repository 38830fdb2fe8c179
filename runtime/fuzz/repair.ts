import { Substitution } from "./substitution.js";
import { Dice } from "../choices/random.js";
import type { Plan, Span } from "../choices/span.js";
import { distanceOf } from "./feedback.js";
import type { Comparison } from "./probes.js";

/** An edit may break an equality that a case had, such as of a checksum. A repair makes it hold again. */

/** The test that turned a case away is among its last. */
const LAST = 4;

/** The sites at which two values were equal. */
export function equalitiesIn(comparisons: readonly Comparison[]): Set<number> {
  return new Set(
    comparisons.filter((one) => one.kind === "whole" && distanceOf(one) === 0).map(({ site }) => site),
  );
}

/** `root` made `comparisons`, and was edited from a case that had `equalities`. */
export function repaired(
  root: Span,
  comparisons: readonly Comparison[],
  equalities: ReadonlySet<number>,
  dice: Dice,
): Plan {
  const isLost = ({ site, kind }: Comparison): boolean =>
    kind === "whole" &&
    equalities.has(site) &&
    comparisons.every((one) => one.site !== site || distanceOf(one) > 0);
  const lost = comparisons.slice(-LAST).findLast(isLost);
  return lost && new Substitution(root).swap(lost, dice);
}
