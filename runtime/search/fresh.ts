import type { Dictionary } from "../choices/dictionary.js";
import { drawArguments, Source, type Turns } from "../choices/source.js";
import type { BaseStrategy } from "../choices/strategy.js";
import type { CaseSeed } from "../schema.js";
import type { Routes } from "./routes.js";

/** Cases with no edges are numbered from here. */
const FIRST_IN_TURN = 2 ** 31;
/** After so many of those, the turns start again, which bounds the work of making one case anew. */
const ROUND = 4096;

/** What the compiler and the strategies say of a property, worked out once however often it runs. */
export interface Guides {
  strategies: readonly BaseStrategy<unknown>[];
  routes: Routes;
  dictionary: Dictionary;
}

/**
 * The cases that come from the seed alone, in two series. One has edges and follows the routes. The other has no
 * edges, and takes literals and notable values in turn from one case to the next, so that a run misses none.
 */
export class FreshCases {
  /** That of the latest case. */
  origin: CaseSeed;
  private withEdges = 0;
  private inTurn = 0;
  private readonly turns: Turns = new Map();

  constructor(
    private readonly guides: Guides,
    private readonly seed: number,
  ) {
    this.origin = { seed, index: 0, edgeBias: 0 };
  }

  /** Some route has not been followed yet. */
  get isRouting(): boolean {
    return this.withEdges < this.guides.routes.count;
  }

  nextWithEdges(edgeBias: number): Source {
    const { seed, guides } = this;
    const index = this.withEdges++ % FIRST_IN_TURN;
    const steering = guides.routes.at(index, seed);
    this.origin = { seed, index, edgeBias };
    return Source.fresh(
      seed,
      index,
      edgeBias,
      { dictionary: guides.dictionary, route: steering?.route },
      steering?.extreme,
    );
  }

  nextInTurn(): Source {
    const { seed, guides, turns } = this;
    if (this.inTurn % ROUND === 0) turns.clear();
    this.origin = { seed, index: FIRST_IN_TURN + (this.inTurn++ % FIRST_IN_TURN), edgeBias: 0 };
    return Source.fresh(seed, this.origin.index, 0, { dictionary: guides.dictionary, turns });
  }

  /** The source of an earlier run's case. */
  static again(guides: Guides, { seed, index, edgeBias }: CaseSeed): Source {
    const cases = new FreshCases(guides, seed);
    cases.withEdges = index;
    if (index < FIRST_IN_TURN) return cases.nextWithEdges(edgeBias);
    const position = index - FIRST_IN_TURN;
    // The cases before it are made, though not run, to bring the turns to where they were.
    for (cases.inTurn = position - (position % ROUND); cases.inTurn < position;)
      drawArguments(guides.strategies, cases.nextInTurn());
    return cases.nextInTurn();
  }
}
