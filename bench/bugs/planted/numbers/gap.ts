/** The integers between two others, as an inclusive range. Bug: neighbours have none, but get a range. */
export const gap = (a: number, b: number): [from: number, to: number] | undefined =>
  a < b ? [a + 1, b - 1] : undefined;
