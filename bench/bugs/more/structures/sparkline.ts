const FEWEST_POINTS = 6;

/** Heights from 0 to 1. Bug: a flat series that is not all zeros has no range to divide by. */
export function sparkline(readings: readonly number[]): number[] {
  if (readings.length < FEWEST_POINTS || !readings.some(Boolean)) return [];
  const [low, high] = [Math.min(...readings), Math.max(...readings)];
  return readings.map((reading) => (reading - low) / (high - low));
}
