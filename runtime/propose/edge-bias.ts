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
