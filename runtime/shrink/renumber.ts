import { contains, planOf, type Node, type Plan, type Replacement, type Span } from "../choices/span.js";
import { List } from "../strategies/collections/list.js";
import { Fractions, picksAt } from "../strategies/numbers/indexes.js";
import { wholeAt } from "./integers.js";
import { overRuns, without } from "./searches.js";
import type { Shrinker, Shrinking } from "./shrinker.js";

const PATIENCE = 64;
/** How many numbers to try adjusting one at a time, in case just one of them is the list's length. */
const SUSPECTS = 4;

/** The edits that update `node`, a length or an index, when a list of `size` items loses its `slice(from, to)`. */
function renumbered(node: Node, from: number, to: number, size: number): Replacement[] {
  if (node.span.strategy instanceof Fractions) {
    const position = picksAt(node.span).get(size);
    if (position === undefined || (position >= from && position < to)) return [];
    const [moved, left] = [
      BigInt(position < from ? position : position - to + from),
      BigInt(size - to + from),
    ];
    return [[node, planOf(((moved << 64n) + left - 1n) / left)]];
  }
  const whole = wholeAt(node);
  return whole && whole.value >= to && whole.value <= size ? whole.edit(whole.value - BigInt(to - from)) : [];
}

function* deleteRun(shrinker: Shrinker, list: Node, from: number, to: number): Shrinking {
  const { children } = list.span;
  const edits = shrinker.nodes.flatMap((node) => renumbered(node, from, to, children.length));
  const inner = edits.filter(([node]) => contains(list, node));
  const outer = edits.filter(([node]) => !contains(list, node));
  const alone = (some: Replacement[]): Replacement[][] => some.slice(0, SUSPECTS).map((edit) => [edit]);
  // The root's items are a case's draws, so a loop's count is one of them (`inner`). Also try deleting draws without
  // renumbering (`[]`), since no other pass deletes them.
  const groups = list.parent
    ? [...alone(outer), outer, inner].filter(({ length }) => length > 0)
    : [[], ...alone(inner)];
  for (const group of groups) {
    const changed = new Map(group.map(([node, plan]) => [node.span, plan]));
    const rewrite = (span: Span): Plan =>
      changed.get(span) ?? { choice: span.choice, children: span.children.map(rewrite) };
    const outside = group.filter(([node]) => !contains(list, node));
    if (yield* shrinker.keeps([list, { children: without(children, from, to).map(rewrite) }], ...outside))
      return;
  }
}

/**
 * Deletes items, and lowers any length or index that depends on them. With a drawn length of 3 and `[0, 0, 900]`,
 * lowering only the length cuts off the 900, and deleting only an item makes the list refill to 3.
 */
export function* deleteAndRenumber(shrinker: Shrinker): Shrinking {
  // Treat the root of a late case as a sequence too, since a loop may have made its draws.
  const isSequence = (span: Span): boolean =>
    span.strategy instanceof List || (span === shrinker.best.span && shrinker.best.late);
  for (const list of shrinker.each(isSequence)) {
    const size = (): number => shrinker.current(list)?.span.children.length ?? 0;
    yield* overRuns(
      size,
      (from, to) => deleteRun(shrinker, shrinker.current(list) as Node, from, to),
      PATIENCE,
    );
  }
}
