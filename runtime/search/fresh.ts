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

/** The kinds of fresh case. A case's index is `series * SERIES_LENGTH` plus its position in the series. */
export const enum Series {
  /** Cases with any share of edges. The first ones follow the routes. */
  Mixed,
  /** Cases with no edges. Successive cases take literals and notable values in turn, so that a run misses none. */
  Ordinary,
  /** Cases with only edges. Successive cases cycle through each type's edges. */
  Edges,
}

const SERIES_LENGTH = 2 ** 30;
/** A series restarts its `Turns` (its cycles of values) after this many cases, which bounds the work of `skipTo`. */
const ROUND = 4096;
const TAKES_TURNS = isOn("values: taken in turn");

/** Makes sources for fresh cases, which depend only on the random seed. */
export class FreshCases {
  /** If true, every case records its tree of spans. Otherwise only a case whose profile needs the tree records it. */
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
    /** Whether cases from `skipTo` avoid extreme values. For cases from `next`, the run sets this on the source. */
    private readonly isOrdinary = false,
  ) {}

  /** The data needed to regenerate the latest case. */
  get origin(): CaseSeed {
    return { seed: this.seed, index: this.index, edgeBias: this.edgeBias };
  }

  /** True until every route has been followed once. */
  get isRouting(): boolean {
    return this.made[Series.Mixed] < this.domain.routes.count;
  }

  /** The source for the next case of `series`. Only `Series.Mixed` needs an `edgeBias`. */
  next(series: Series, edgeBias = Number(series === Series.Edges)): Source {
    // Routes are in the mixed series, and each is followed twice: with the least values and with the greatest.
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
    // A profile needs the tree to copy earlier spans, or to know which field it is picking an exact literal for.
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

  /** A recording source that regenerates an earlier case. Calls for one series must come in order of `index`. */
  skipTo({ index, edgeBias }: CaseSeed): Source {
    const series: Series = index >>> 30;
    const start = Math.max(index - (index % ROUND), series * SERIES_LENGTH + this.made[series]);
    // Generate, without running them, the cases since `turns` was last reset, to restore its state.
    for (let earlier = start; series !== Series.Mixed && earlier < index; earlier++)
      drawArguments(this.domain, this.sourceFor(earlier, edgeBias));
    this.made[series] = (index % SERIES_LENGTH) + 1;
    return this.sourceFor(index, edgeBias);
  }

  static again(domain: Domain, origin: CaseSeed, isOrdinary: boolean): Source {
    return new FreshCases(domain, origin.seed, isOrdinary).skipTo(origin);
  }
}
