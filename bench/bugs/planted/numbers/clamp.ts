/** Bug: not-a-number passes straight through. */
export const clamp = (x: number, limit: number): number => Math.min(Math.max(x, -limit), limit);
