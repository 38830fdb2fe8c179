/** The threshold for `certain`. A `cover` that really meets its share fails less than once in a billion runs. */
const SIGNIFICANCE = Math.log(1e9 * 32);

export interface Shortfall {
  name: string;
  wanted: number;
  seen: number;
  /** Whether the shortfall is too large to be due to chance. */
  certain: boolean;
}

/** The Kullback-Leibler divergence between two shares. The larger it is, the less likely `seen` is, given `wanted`. */
function divergence(seen: number, wanted: number): number {
  const term = (a: number, b: number): number => (a === 0 ? 0 : a * Math.log(a / b));
  return term(seen, wanted) + term(1 - seen, 1 - wanted);
}

/** The label counts and `cover` targets of a run's passing cases. */
export class Statistics {
  readonly labels = new Map<string, number>();
  readonly covers = new Map<string, number>();

  addRemarks({ labels, covers }: { labels: ReadonlySet<string>; covers: ReadonlyMap<string, number> }): void {
    for (const label of labels) this.labels.set(label, (this.labels.get(label) ?? 0) + 1);
    for (const [name, share] of covers) this.covers.set(name, share);
  }

  shortfalls(cases: number): Shortfall[] {
    return [...this.covers].flatMap(([name, wanted]) => {
      const seen = (this.labels.get(name) ?? 0) / cases;
      return seen < wanted
        ? [{ name, wanted, seen, certain: cases * divergence(seen, wanted) > SIGNIFICANCE }]
        : [];
    });
  }
}
