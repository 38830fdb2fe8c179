/** Edits of a tree of choices. Each gives a valid value of the type, since strategies follow any plan. */
import { Leaf } from "./leaf.js";
import { weighted } from "./random.js";
import { Rejection } from "./rejection.js";
import type { Source } from "./source.js";
import {
  copyOf,
  FRESH,
  groupNodes,
  nodesOf,
  placesOf,
  sizeOf,
  type Node,
  type Plan,
  type Span,
} from "./span.js";
import type { BaseStrategy } from "./strategy.js";

/** So many spans may be copied beyond the budget. */
const SMALL_COPY = 32;
/** The size budgets of new parts. With 1, each recursive part takes its way out at once. */
const SMALL_BUDGETS = [1, 1, 1, 6, 16];
const WRAP_TRIES = 6;

/** What an edit has to work with. */
interface Workbench {
  source: Source;
  /** Every node of the tree, and of the trees that may give it a part. */
  nodes: readonly Node[];
}

/** The span to put in place of `span`, or `undefined` if this edit has nothing for it. */
type Edit = (span: Span, bench: Workbench) => Span | undefined;

/** Follows `plan` away from the case's own tree. What it leaves to chance stays small. */
function build(strategy: BaseStrategy<unknown>, plan: Plan, source: Source, budget?: number): Span {
  const apart = source.fork({ children: [plan] });
  apart.budget = budget ?? source.pick(SMALL_BUDGETS);
  strategy.generate(apart);
  return apart.recorder.latest();
}

/** A number one higher, a changed code point, a shifted list, another arm. */
const vary: Edit = (span, { source }) => build(span.strategy, span.strategy.vary(span, source), source);

const regenerate: Edit = ({ strategy }, { source }) => build(strategy, FRESH, source);

/** `x` becomes `node(x, leaf)`, or `node(x, x)`, which keeps a tree balanced. */
const wrap: Edit = (span, { source }) => {
  for (let tried = 0; tried < WRAP_TRIES && span.strategy.unbounded; tried++) {
    const outer = build(span.strategy, FRESH, source, 1);
    const places = placesOf(span.strategy, outer);
    if (places.length === 0) continue;
    for (const [parent, position] of source.chance(0.3) ? places : [source.pick(places)])
      parent.children[position] = copyOf(span);
    return outer;
  }
  return undefined;
};

/** Takes a part from elsewhere, such as a sibling's subtree or another record's id. A leaf may take its neighbour. */
const splice: Edit = (span, { source, nodes }) => {
  const { strategy } = span;
  const donors = nodes.filter(
    (node) =>
      node.span !== span &&
      (strategy instanceof Leaf
        ? node.span.strategy instanceof Leaf && strategy.has(node.span.choice)
        : node.span.strategy === strategy),
  );
  if (donors.length === 0) return undefined;
  const spliced = { ...copyOf(source.pick(donors).span), strategy };
  return strategy instanceof Leaf && source.chance(0.3) ? vary(spliced, { source, nodes }) : spliced;
};

const EDITS = weighted([4, vary], [1, regenerate], [2, wrap], [3, splice]);

/** Changes one part of `root` in place. `donors` may give it parts. */
export function edit(root: Span, source: Source, donors: readonly Span[] = []): void {
  const nodes = nodesOf(root);
  // By strategy first, so that one long list's items do not crowd out everything else.
  const groups = groupNodes(nodes.slice(1), ({ span }) =>
    span.strategy.isEditable ? span.strategy : undefined,
  );
  if (groups.length === 0) return;
  const { span, parent, position } = source.pick(source.pick(groups));
  const bench = { source, nodes: nodes.concat(...donors.map(nodesOf)) };
  try {
    (parent as Node).span.children[position] = source.pick(EDITS)(span, bench) ?? (vary(span, bench) as Span);
  } catch (thrown) {
    // A filter or a constructor inside the part refused it, so the part stays as it was.
    if (!Rejection.is(thrown)) throw thrown;
  }
}

/** Sometimes an earlier span of `strategy` with an edit or two. Diffs, equality and ordering break on such pairs. */
export function nearCopy(strategy: BaseStrategy<unknown>, source: Source): Plan {
  const { mixture, edgeChance } = source.traits;
  const earlier = source.recorder.closedBy(strategy);
  if (earlier === undefined || source.budget <= 0 || !source.chance(mixture.copyChance * (1 - edgeChance)))
    return FRESH;
  // The latest is the sibling just before, where a whole subtree is being repeated.
  const original = source.chance(0.5) ? earlier[earlier.length - 1] : source.pick(earlier);
  const size = sizeOf(original);
  // Copies of copies would double a recursive value at each level.
  if (strategy.unbounded && size > source.budget + SMALL_COPY) return FRESH;
  if (strategy.unbounded || strategy.nested) source.budget -= size;
  const holder = { ...original, children: [copyOf(original)] };
  for (let left = source.pick(mixture.copyEdits); left > 0; left--) edit(holder, source);
  return holder.children[0];
}
