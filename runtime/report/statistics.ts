/** A run whose true share is enough fails its `cover` less than once in a billion. */
const SIGNIFICANCE = Math.log(1e9 * 32);

export interface Shortfall {
  name: string;
  wanted: number;
  seen: number;
  /** Chance cannot explain it. */
  certain: boolean;
}

/** The Kullback-Leibler divergence of two coins, which bounds how unlikely `seen` is if `wanted` is true. */
function divergence(seen: number, wanted: number): number {
  const term = (a: number, b: number): number => (a === 0 ? 0 : a * Math.log(a / b));
  return term(seen, wanted) + term(1 - seen, 1 - wanted);
}

/** What the passing cases of a run had in them. */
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
