/** Edits of a tree of choices. Each gives a valid value of the type, since strategies follow any plan. */
import { weighted } from "./random.js";
import { Rejection } from "./rejection.js";
import type { Source } from "./source.js";
import { FRESH, groupNodes, nodesOf, placesOf, sizeOf, type Node, type Plan, type Span } from "./span.js";
import type { BaseStrategy } from "./strategy.js";

/** So many spans may be copied beyond the budget. */
const SMALL_COPY = 32;
/** The size budgets of new parts. With 1, each recursive part takes its way out at once. */
const SMALL_BUDGETS = [1, 1, 1, 6, 16];
const WRAP_TRIES = 6;

/** The span to put in place of `span`, or `undefined` if this edit has nothing for it. `donors` are by field. */
type Edit = (span: Span, source: Source, donors: readonly Node[][]) => Span | undefined;

/** Follows `plan` away from the case's own tree. What it leaves to chance stays small. */
function build(strategy: BaseStrategy<unknown>, plan: Plan, source: Source, budget?: number): Span {
  const apart = source.fork({ children: [plan] });
  apart.budget = budget ?? source.pick(SMALL_BUDGETS);
  strategy.generate(apart);
  return apart.tree.latest();
}

/** A number one higher, a changed code point, a shifted list, another arm. */
function vary(span: Span, source: Source): Span {
  const plan = span.strategy.vary(span, source);
  return build(span.strategy, plan, source);
}

const regenerate: Edit = ({ strategy }, source) => build(strategy, FRESH, source);

/** `x` becomes `node(x, leaf)`, or `node(x, x)`, which keeps a tree balanced. */
const wrap: Edit = (span, source) => {
  for (let tried = 0; tried < WRAP_TRIES && span.strategy.unbounded; tried++) {
    const outer = build(span.strategy, FRESH, source, 1);
    const places = placesOf(span.strategy, outer);
    if (places.length === 0) continue;
    for (const [parent, position] of source.chance(0.3) ? places : [source.pick(places)])
      parent.children[position] = span;
    return outer;
  }
  return undefined;
};

/** Takes a part from elsewhere, such as a sibling's subtree or another record's id. A leaf may take its neighbour. */
const splice: Edit = (span, source, donors) => {
  const { strategy } = span;
  const fields = donors.filter(
    ([first, second]) => strategy.canFollow(first.span) && (second || first.span !== span),
  );
  if (fields.length === 0) return undefined;
  const donor = source.pick(source.pick(fields)).span;
  if (donor === span || !strategy.canFollow(donor)) return undefined;
  const spliced = { strategy, choice: donor.choice, children: donor.children, kept: undefined };
  return donor.children.length === 0 && source.chance(0.3) ? vary(spliced, source) : spliced;
};

const EDITS = weighted([5, vary], [1, regenerate], [2, wrap], [3, splice]);

/** Equal for the nodes that stand in the same field, arm or list of their parents, and take the same arm. */
function fieldOf({ span, parent, position }: Node): number | undefined {
  if (parent === undefined || !span.strategy.isEditable) return undefined;
  const { strategy, choice } = parent.span;
  const owner = parent.parent === undefined ? -1 : strategy.id;
  const place = strategy.isList ? 0 : ((choice as number | undefined) ?? position);
  const arm = span.strategy.unbounded ? ((span.choice as number | undefined) ?? 0) : 0;
  // Past 1,024 places or 64 arms keys may collide, which only makes two fields count as one.
  return (owner * 1024 + place) * 64 + arm;
}

/** `root` with `change` made at the place of `node`, unless an earlier edit took that place away. All else is shared. */
function changedAt(root: Span, { span, parent, position }: Node, change: (span: Span) => Span): Span {
  if (parent === undefined) return change(root);
  return changedAt(root, parent, (outer) => {
    if (outer.children[position]?.strategy !== span.strategy) return outer;
    const children = outer.children.slice();
    children[position] = change(children[position]);
    return { strategy: outer.strategy, choice: outer.choice, children, kept: outer.kept };
  });
}

/** Makes edited copies of one tree. */
export class Editor {
  private grouped: Node[][] | undefined = undefined;

  constructor(readonly root: Span) {}

  /** Its nodes by field, so that a large tree's keys do not crowd out the one key beside it. */
  private get fields(): Node[][] {
    return (this.grouped ??= groupNodes(nodesOf(this.root), fieldOf));
  }

  /** The tree with `count` edits below its root. `donor` may give new parts. */
  edit(count: number, source: Source, donor?: Editor): Span {
    let root = this.root;
    let node: Node | undefined;
    for (let left = this.fields.length > 0 ? count : 0; left > 0; left--) {
      // Some valid values are two edits of one part away, with none in between.
      if (node === undefined || source.chance(0.6)) node = source.pick(source.pick(this.fields));
      const donors = (donor && source.chance(0.3) ? donor : this).fields;
      try {
        root = changedAt(
          root,
          node,
          (span) => source.pick(EDITS)(span, source, donors) ?? vary(span, source),
        );
      } catch (thrown) {
        // A filter or a constructor inside the part refused it, so the part stays as it was.
        if (!Rejection.is(thrown)) throw thrown;
      }
    }
    return root;
  }
}

/** Sometimes an earlier span of `strategy` with an edit or two. Diffs, equality and ordering break on such pairs. */
export function nearCopy(strategy: BaseStrategy<unknown>, source: Source): Plan {
  const { mixture } = source.traits;
  const earlier = source.tree.closedBy(strategy);
  if (earlier === undefined || source.budget <= 0 || !source.chance(mixture.copyChance)) return FRESH;
  // The latest is the sibling just before, where a whole subtree is being repeated.
  const original = source.chance(0.5) ? earlier[earlier.length - 1] : source.pick(earlier);
  const size = sizeOf(original);
  // Copies of copies would double a recursive value at each level.
  if (strategy.unbounded && size > source.budget + SMALL_COPY) return FRESH;
  if (strategy.unbounded || strategy.nested) source.budget -= size;
  const count = source.pick(mixture.copyEdits);
  if (count === 0) return original;
  // Under a root of its own, since an edit leaves the root as it is.
  const holder = new Editor({ strategy, choice: undefined, children: [original], kept: undefined }).edit(
    count,
    source,
  );
  return holder.children[0];
}
