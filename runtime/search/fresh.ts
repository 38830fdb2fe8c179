import { Recorder } from "../choices/recorder.js";
import { drawArguments, Source, type Copier } from "../choices/source.js";
import { FRESH } from "../choices/span.js";
import { presetAt } from "../propose/profile.js";
import { Turns } from "../propose/turns.js";
import { isOn } from "../propose/weights.js";
import type { CaseSeed } from "../schema.js";
import type { Domain } from "./domain.js";
import { Fields } from "./fields.js";
import { nearCopy } from "./mutators/table.js";

/** The series that fresh cases come in. A case's index holds its series above its position there. */
export const enum Series {
  /** Any share of edges. The first cases follow the routes. */
  Mixed,
  /** No edges. Literals and notable values are taken in turn from one case to the next, so that a run misses none. */
  Ordinary,
  /** Edges alone, which are taken in turn too. */
  Edges,
}

const SERIES_LENGTH = 2 ** 30;
/** After so many cases of a series the turns start again, which bounds the work of making one case anew. */
const ROUND = 4096;
const TAKES_TURNS = isOn("values: taken in turn");

/** The cases that come from the seed alone. */
export class FreshCases {
  /** Every case gets a tree, and not only those that need one to be drawn. */
  recordsAll = true;
  private index = 0;
  private edgeBias = 0;
  private readonly made = [0, 0, 0];
  private readonly turns: (Turns | undefined)[] = [];
  private readonly unrecorded = new Source(undefined);
  private readonly fields = new Fields();
  private readonly copier: Copier = (strategy, source) => nearCopy(strategy, source, this.fields);

  constructor(
    private readonly domain: Domain,
    private readonly seed: number,
    /** For the cases that are made again. Any other is told by its run. */
    private readonly isOrdinary = false,
  ) {}

  /** What settles the choices of the latest case. */
  get origin(): CaseSeed {
    return { seed: this.seed, index: this.index, edgeBias: this.edgeBias };
  }

  /** Some route has not been followed yet. */
  get isRouting(): boolean {
    return this.made[Series.Mixed] < this.domain.routes.count;
  }

  /** `edgeBias` is for the mixed series. */
  next(series: Series, edgeBias = Number(series === Series.Edges)): Source {
    // Each route is followed a second time, for its other end.
    if (series === Series.Edges && this.made[Series.Mixed] < 2 * this.domain.routes.count)
      series = Series.Mixed;
    return this.sourceFor(series * SERIES_LENGTH + (this.made[series]++ % SERIES_LENGTH), edgeBias);
  }

  private sourceFor(index: number, edgeBias: number): Source {
    const { seed } = this;
    const { dictionary, routes, presets } = this.domain;
    this.index = index;
    this.edgeBias = edgeBias;
    const series: Series = index >>> 30;
    if (index % ROUND === 0 && series !== Series.Mixed && TAKES_TURNS) this.turns[series] = new Turns();
    const preset = presetAt(
      seed,
      index,
      series === Series.Ordinary ? presets.ordinary : edgeBias < 1 ? presets.mixed : presets.withoutCopies,
    );
    // Only a tree has spans to copy, and knows which field a value is for.
    const records =
      this.recordsAll || preset.copyChance > 0 || (preset.exactLiterals && dictionary.near.tested);
    const source = records ? new Source(new Recorder(FRESH)) : this.unrecorded;
    source.dictionary = dictionary;
    source.copier = this.copier;
    source.isOrdinary = this.isOrdinary;
    source.turns = this.turns[series];
    source.restart(seed, index, preset, edgeBias);
    if (series === Series.Mixed) routes.steer(source.profile, index, seed);
    return source;
  }

  /** A recorded source for a case of this seed that was made before. Within a series, ask for them in order. */
  skipTo({ index, edgeBias }: CaseSeed): Source {
    const series: Series = index >>> 30;
    const start = Math.max(index - (index % ROUND), series * SERIES_LENGTH + this.made[series]);
    // The cases before it are made, though not run, to bring the turns to where they were.
    for (let earlier = start; series !== Series.Mixed && earlier < index; earlier++)
      drawArguments(this.domain, this.sourceFor(earlier, edgeBias));
    this.made[series] = (index % SERIES_LENGTH) + 1;
    return this.sourceFor(index, edgeBias);
  }

  static again(domain: Domain, origin: CaseSeed, isOrdinary: boolean): Source {
    return new FreshCases(domain, origin.seed, isOrdinary).skipTo(origin);
  }
}
