import { bitLength, randomBits } from "../choices/random.js";
import type { Source } from "../choices/source.js";
import {
  edited,
  FRESH,
  groupNodes,
  nodesOf,
  planOf,
  type Node,
  type Plan,
  type Span,
} from "../choices/span.js";
import { List } from "../strategies/collections/list.js";
import { Floats } from "../strategies/numbers/floats.js";
import { Whole } from "../strategies/numbers/integers.js";
import type { TextLeaf } from "../strategies/text/text.js";

/** Distances of every order of magnitude are tried, since the score's scale is unknown. */
function nearby({ span }: Node, source: Source): Plan {
  const { strategy, choice, children } = span;
  const direction = source.pick([1, -1]);
  if (strategy instanceof Whole) {
    const { grid } = strategy;
    const distance = (1n + randomBits(source.random, source.below(bitLength(grid.count) + 1))) * grid.step;
    return planOf(strategy.convert(grid.nearest(BigInt(choice as number) + BigInt(direction) * distance)));
  }
  if (strategy instanceof Floats) {
    const value = choice as number;
    const scale = source.chance(0.5) ? Math.abs(value) : Math.min(strategy.max - strategy.min, 2 ** 16);
    return planOf(value + direction * scale * 2 ** (1 - source.below(24) - source.below(256) / 256));
  }
  const at = source.below(children.length + 1);
  if (strategy instanceof List) {
    const added =
      direction < 0
        ? []
        : Array.from(
            { length: source.pick([1, 1, 2, 4]) },
            () => (source.chance(0.5) && children[at]) || FRESH,
          );
    return { children: [...children.slice(0, at), ...added, ...children.slice(direction < 0 ? at + 1 : at)] };
  }
  if (typeof choice !== "string" || source.chance(0.2)) return FRESH;
  const characters = [...choice];
  // New characters come from the string itself, or from one that its strategy would make.
  const supply = [...(source.chance(0.3) ? choice : (strategy as TextLeaf).random(source))];
  const added = supply.length > 0 && source.chance(0.8) ? [source.pick(supply)] : [];
  characters.splice(source.below(characters.length + 1), direction < 0 ? 1 : 0, ...added);
  return planOf(characters.join(""));
}

/** Hill climbing on the choices, for `target`. */
export class Climber {
  private score = -Infinity;
  /** The nodes that can change, by strategy. */
  private nodes: Node[][] = [];

  /** An equal score is taken too, so that the climb can cross a plateau. */
  offer(root: Span, score: number): void {
    if (score < this.score) return;
    this.score = score;
    const changeable = ({ span }: Node): boolean =>
      span.choice !== undefined || span.strategy instanceof List;
    this.nodes = groupNodes(nodesOf(root), (node) => (changeable(node) ? node.span.strategy : undefined));
  }

  /** The best case so far with one change. */
  next(source: Source): Plan {
    if (this.nodes.length === 0) return FRESH;
    // By strategy first, so that one long list's items do not crowd out everything else.
    const node = source.pick(source.pick(this.nodes));
    return edited([[node, nearby(node, source)]]);
  }
}
