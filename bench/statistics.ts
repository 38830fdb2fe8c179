export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const mean = (values: readonly number[]): number => sum(values) / values.length;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The milliseconds that `work` takes. */
export function time(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median of each measure. They take turns, so that a busy spell on the machine falls on all alike. */
export function interleave(rounds: number, measures: readonly (() => number)[]): number[] {
  const readings = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map((_, i) => median(readings.map((round) => round[i])));
}
