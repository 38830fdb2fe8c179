export const DEFAULT_EDGE_BIAS = 0.25;

/**
 * The chance of an edge value at `progress` (0 to 1) through a run. It falls from 1 to 0 along two straight
 * lines that meet at (mean, mean), which makes its average `mean`.
 */
export function edgeBiasAt(progress: number, mean: number): number {
  if (mean <= 0) return 0;
  if (mean >= 1) return 1;
  return progress < mean ? 1 + (progress * (mean - 1)) / mean : ((progress - 1) * mean) / (mean - 1);
}

/** A bias as a whole number out of 65,536, which is what a roll is compared with. */
export function toEdgeChance(edgeBias: number): number {
  return (edgeBias * 65536) | 0;
}

const MAX_TABULATED = 4096;
let latest: { cases: number; mean: number; chances: Int32Array } | undefined;

/** The chance for each of the first cases of a run. Nearly every run has the same ones as the run before. */
export function edgeChancesFor(cases: number, mean: number): Int32Array {
  if (latest?.cases !== cases || latest.mean !== mean) {
    const chances = Int32Array.from({ length: Math.min(cases, MAX_TABULATED) }, (_, index) =>
      toEdgeChance(edgeBiasAt(index / cases, mean)),
    );
    latest = { cases, mean, chances };
  }
  return latest.chances;
}
