/** Bug: the lowest 32-bit integer has no positive twin. */
export const magnitude = (x: number): number => (x < 0 ? -x | 0 : x);
