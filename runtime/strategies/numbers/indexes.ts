import { Distribution } from "../../propose/profile.js";
import type { Source } from "../../choices/source.js";
import type { Span } from "../../choices/span.js";
import { Index, MAX_RAW, picksOf } from "../../types/index-type.js";
import { Made } from "../../values/made.js";
import { Tuple } from "../basic/product.js";
import { Constructed } from "../basic/reshaped.js";
import { BigInts } from "./bigints.js";
import { Grid } from "./grid.js";
import type { Numeric } from "./number-leaf.js";

/** The raw value of an `Index`, a fraction of 2^64. Drawn uniformly, since small numbers all pick position 0. */
export class Fractions extends BigInts {
  constructor() {
    super(new Grid({ min: 0n, max: MAX_RAW }));
  }

  protected override propose(source: Source, distribution: Distribution): Numeric | undefined {
    const repeats = distribution === Distribution.Repeat || distribution === Distribution.Related;
    const earlier = repeats && source.coin() ? source.history.numbers.any(source) : undefined;
    return typeof earlier === "bigint" ? earlier : undefined;
  }

  override nearby(_value: bigint, source: Source): bigint {
    return this.uniform(source);
  }
}

/** Maps each size passed to `Index.index` to the position returned. `fraction` is the span of the raw value. */
export function picksAt(fraction: Span): Map<number, number> {
  return (fraction.kept as Map<number, number> | undefined) ?? new Map();
}

function describe(from: unknown[], span: Span): Made {
  return new Made("new Index", from, () => {
    const picks = [...picksAt(span.children[0])]
      .slice(0, 4)
      .map(([size, position]) => `position ${position} of ${size}`);
    return `new Index(${from[0]}n)${picks.length > 0 ? ` /* ${picks.join(", ")} */` : ""}`;
  });
}

export class Indexes extends Constructed<[bigint], Index> {
  constructor() {
    super("new Index", new Tuple([new Fractions()], []), (raw) => new Index(raw), describe);
  }

  override generate(source: Source): Index {
    const index = super.generate(source);
    if (source.recording) picksOf.set(index, (source.tree.latest().children[0].kept = new Map()));
    return index;
  }
}
