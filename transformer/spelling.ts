/** Whether `word` is `correct` but for its case and a slip or two. Swapping two letters is one slip. */
export function isNear(word: string, correct: string): boolean {
  const [a, b] = [word.toLowerCase(), correct.toLowerCase()];
  const allowed = correct.length > 8 ? 2 : correct.length > 5 ? 1 : 0;
  const within = (i: number, j: number, slips: number): boolean => {
    if (slips < 0) return false;
    if (i >= a.length || j >= b.length) return a.length - i + b.length - j <= slips;
    if (a[i] === b[j]) return within(i + 1, j + 1, slips);
    const swapped = a[i] === b[j + 1] && a[i + 1] === b[j] && within(i + 2, j + 2, slips - 1);
    return (
      swapped || within(i + 1, j + 1, slips - 1) || within(i + 1, j, slips - 1) || within(i, j + 1, slips - 1)
    );
  };
  return within(0, 0, allowed);
}
