import { Extreme, type Source } from "../choices/source.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { Union } from "../strategies/basic/union.js";
import { List } from "../strategies/collections/list.js";

const MAX_TURNS = 8192;
/** So many routes, the shallowest, are taken by every run. The rest start from a place that the seed picks. */
const ALWAYS_TAKEN = 128;
const SCATTERING_PRIME = 2654435761;

/** A decision on the way to a part of a value: a union's arm, or a list that is not empty. */
export interface Turn {
  readonly at: BaseStrategy<unknown>;
  readonly arm: number;
  readonly previous: Turn | undefined;
  readonly next: Turn[];
}

/** Every turn that `roots` reach, each by its shortest way, shallowest first. */
function turnsOf(roots: readonly BaseStrategy<unknown>[]): Turn[] {
  const turns: Turn[] = [];
  const reached = new Map<BaseStrategy<unknown>, Turn | undefined>(roots.map((root) => [root, undefined]));
  for (const [strategy, previous] of reached) {
    if (turns.length > MAX_TURNS) break;
    strategy.parts().forEach((_, position, parts) => {
      // A run reaches only some arms of a vast union, and those should not all be neighbours.
      const arm = parts.length > ALWAYS_TAKEN ? (position * SCATTERING_PRIME) % parts.length : position;
      const part = parts[arm];
      let turn = previous;
      if (strategy instanceof Union || strategy instanceof List) {
        turn = { at: strategy, arm, previous, next: [] };
        turns.push(turn);
        previous?.next.push(turn);
      }
      if (!reached.has(part)) reached.set(part, turn);
    });
  }
  return turns;
}

/** Steers the first cases of a run so that between them they take every arm. All else about them stays random. */
export class Routes {
  /** How many cases it steers. */
  readonly cases: number;
  private readonly ends: Turn[] = [];

  constructor(roots: readonly BaseStrategy<unknown>[]) {
    const taken = new Set<Turn>();
    for (const start of turnsOf(roots)) {
      if (taken.has(start)) continue;
      let end = start;
      while (end.next.length > 0) taken.add((end = end.next[0]));
      this.ends.push(end);
    }
    this.cases = 2 * Math.max(1, this.ends.length);
  }

  /** Each route is taken twice: where the schedule gives edges, with the least values and then the greatest. */
  steer(source: Source, index: number, seed: number): void {
    const count = this.cases / 2;
    source.limits = index < count ? Extreme.Least : Extreme.Greatest;
    if (count > 16)
      source.limits = (index + (index < count ? 0 : 1 - count)) % 2 ? Extreme.Greatest : Extreme.Least;
    let position = index % count;
    if (position >= ALWAYS_TAKEN) position = ALWAYS_TAKEN + ((position + seed) % (count - ALWAYS_TAKEN));
    if (this.ends.length === 0) return;
    source.route = new Map();
    for (let turn: Turn | undefined = this.ends[position]; turn; turn = turn.previous)
      source.route.set(turn.at, turn.arm);
  }
}
