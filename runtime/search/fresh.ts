import type { Dictionary } from "../choices/dictionary.js";
import { mixtureAt } from "../choices/mixtures.js";
import { Recorder } from "../choices/recorder.js";
import { drawArguments, Source, type Steering, type Turns } from "../choices/source.js";
import { FRESH } from "../choices/span.js";
import type { BaseStrategy } from "../choices/strategy.js";
import type { CaseSeed } from "../schema.js";
import type { Routes } from "./routes.js";

/** Cases with no edges are numbered from here. */
const FIRST_IN_TURN = 2 ** 30;
/** After so many of those, the turns start again, which bounds the work of making one case anew. */
const ROUND = 4096;

/** What the compiler and the strategies say of a property, worked out once however often it runs. */
export interface Guides {
  strategies: readonly BaseStrategy<unknown>[];
  routes: Routes;
  dictionary: Dictionary;
  /** A case may hold two objects or lists of one type. */
  mayCopy: boolean;
}

/**
 * The cases that come from the seed alone, in two series. One has edges and follows the routes. The other has no
 * edges, and takes literals and notable values in turn from one case to the next, so that a run misses none.
 */
export class FreshCases {
  /** Every case gets a tree, and not only those that need one to be drawn. */
  recordsAll = true;
  private index = 0;
  private edgeBias = 0;
  private withEdges = 0;
  private inTurn = 0;
  private readonly turning: Steering & { turns: Turns } = { turns: new Map() };
  private readonly unrecorded: Source;

  constructor(
    private readonly guides: Guides,
    private readonly seed: number,
  ) {
    this.unrecorded = Source.idle(undefined, guides.dictionary);
  }

  /** That of the latest case. */
  get origin(): CaseSeed {
    return { seed: this.seed, index: this.index, edgeBias: this.edgeBias };
  }

  /** Some route has not been followed yet. */
  get isRouting(): boolean {
    return this.withEdges < this.guides.routes.count;
  }

  nextWithEdges(edgeBias: number): Source {
    return this.sourceFor(this.withEdges++ % FIRST_IN_TURN, edgeBias);
  }

  nextInTurn(): Source {
    if (this.inTurn % ROUND === 0) this.turning.turns.clear();
    return this.sourceFor(FIRST_IN_TURN + (this.inTurn++ % FIRST_IN_TURN), 0);
  }

  private sourceFor(index: number, edgeBias: number): Source {
    const { seed, guides } = this;
    this.index = index;
    this.edgeBias = edgeBias;
    const isInTurn = index >= FIRST_IN_TURN;
    const mixture = mixtureAt(seed, index, isInTurn && guides.mayCopy);
    // Only a tree has spans to copy, and knows which field a value is for.
    const records =
      this.recordsAll || mixture.copyChance > 0 || (mixture.exactLiterals && guides.dictionary.near.tested);
    const source = records ? Source.idle(new Recorder(FRESH), guides.dictionary) : this.unrecorded;
    return source.restart(
      seed,
      index,
      mixture,
      edgeBias,
      isInTurn ? this.turning : guides.routes.at(index, seed),
    );
  }

  /** A recorded source for a case that has been made before. */
  static again(guides: Guides, { seed, index, edgeBias }: CaseSeed): Source {
    const cases = new FreshCases(guides, seed);
    // The cases before it are made, though not run, to bring the turns to where they were.
    for (let earlier = index - (index % ROUND); index >= FIRST_IN_TURN && earlier < index; earlier++)
      drawArguments(guides.strategies, cases.sourceFor(earlier, 0));
    return cases.sourceFor(index, edgeBias);
  }
}
