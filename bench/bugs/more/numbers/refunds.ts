/** Bug: `Math.round` sends halves upward, so a refund differs from its charge. */
export const toWholeCents = (cents: number): number => Math.round(cents);
