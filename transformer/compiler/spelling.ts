/** Whether the edit distance from `a` to `b` is at most `slips`. Swapping two adjacent letters counts as one edit. */
function isWithin(a: string, b: string, slips: number): boolean {
  if (slips < 0) return false;
  if (a === "" || b === "") return a.length + b.length <= slips;
  if (a[0] === b[0]) return isWithin(a.slice(1), b.slice(1), slips);
  const skips = [[1, 1], [1, 0], [0, 1], ...(a[0] === b[1] && a[1] === b[0] ? [[2, 2]] : [])];
  return skips.some(([i, j]) => isWithin(a.slice(i), b.slice(j), slips - 1));
}

/**
 * The choice that `word` probably misspells, ignoring case. One typo is allowed in a choice of more than `short`
 * characters, and two in a choice of more than eight.
 */
export function nearest(word: string, choices: readonly string[], short = 5): string | undefined {
  const isMeant = (choice: string, slips: number): boolean =>
    choice.length > [0, short, 8][slips] && isWithin(word.toLowerCase(), choice.toLowerCase(), slips);
  return [0, 1, 2].flatMap((slips) => choices.filter((choice) => isMeant(choice, slips)))[0];
}

export function isNear(word: string, correct: string): boolean {
  return nearest(word, [correct]) !== undefined;
}
