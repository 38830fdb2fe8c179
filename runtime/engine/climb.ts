import { Floats } from "../strategies/floats.js";
import { Whole } from "../strategies/integers.js";
import { List } from "../strategies/list.js";
import { bitLength, randomBits } from "./random.js";
import type { Source } from "./source.js";
import { edited, FRESH, leafTemplate, nodesOf, type Node, type Plan, type Span } from "./span.js";

/** Distances of every order of magnitude are tried, since the score's scale is unknown. */
function nearby({ span }: Node, source: Source): Plan {
  const { strategy, choice, children } = span;
  const direction = source.pick([1, -1]);
  if (strategy instanceof Whole) {
    const { grid } = strategy;
    const distance = (1n + randomBits(source.random, source.below(bitLength(grid.count) + 1))) * grid.step;
    return leafTemplate(
      strategy.convert(grid.nearest(BigInt(choice as number) + BigInt(direction) * distance)),
    );
  }
  if (strategy instanceof Floats) {
    const value = choice as number;
    const scale = source.chance(0.5) ? Math.abs(value) : Math.min(strategy.max - strategy.min, 2 ** 16);
    return leafTemplate(value + direction * scale * 2 ** (1 - source.below(24) - source.below(256) / 256));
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
  const added = source.chance(0.8)
    ? [source.chance(0.3) && choice ? source.pick(characters) : String.fromCharCode(32 + source.below(95))]
    : [];
  characters.splice(source.below(characters.length + 1), direction < 0 ? 1 : 0, ...added);
  return leafTemplate(characters.join(""));
}

/** Hill climbing on the choices, for `target`. */
export class Climber {
  private score = -Infinity;
  private nodes: Node[] = [];

  /** An equal score is taken too, so that the climb can cross a plateau. */
  offer(root: Span, score: number): void {
    if (score < this.score) return;
    this.score = score;
    this.nodes = nodesOf(root).filter(
      ({ span }) => span.choice !== undefined || span.strategy instanceof List,
    );
  }

  /** The best case so far with one change. */
  next(source: Source): Plan {
    if (this.nodes.length === 0) return FRESH;
    const node = source.pick(this.nodes);
    return edited([[node, nearby(node, source)]]);
  }
}
