/** The search algorithms that several shrink passes use. */
import { bitLength } from "../propose/random.js";
import { Verdict, type Shrinking } from "./shrinker.js";

/** How many following values `searchDown` tries when a value is invalid, as when a filter refuses it. */
const VOID_RUN = 24n;

/**
 * Finds the least `n` from 0 for which `attempt(n)` still shows the bug, given that `known` does. It finds the order of
 * magnitude first, since the answer is usually far smaller than `known`.
 */
export function* searchDown(known: bigint, attempt: (n: bigint) => Shrinking<Verdict>): Shrinking<void> {
  let low = -1n;
  let high = known;
  while (high - low > 1n) {
    const [lowBits, highBits] = [bitLength(low + 1n), bitLength(high)];
    const probe =
      low < 0n
        ? 0n
        : highBits - lowBits > 1
          ? 1n << BigInt(Math.min(2 * lowBits, (lowBits + highBits) >> 1) - 1)
          : (low + high) / 2n;
    const start = probe > low ? probe : low + 1n;
    let n = start;
    let verdict = yield* attempt(n);
    while (verdict === Verdict.Void && n + 1n < high && n - start < VOID_RUN) verdict = yield* attempt(++n);
    if (verdict === Verdict.Kept) high = start;
    else low = n;
  }
}

/**
 * Calls `attempt` on slices of a sequence: the whole, then halves, and so on down to single items. If k of n items must
 * stay, this takes about k log n tries. It gives up after `patience` tries in a row that remove nothing.
 */
export function* overRuns(
  length: () => number,
  attempt: (from: number, to: number) => Shrinking<unknown>,
  patience = Infinity,
): Shrinking<void> {
  let misses = 0;
  for (let size = length(); size > 0; size = size === 1 ? 0 : Math.ceil(Math.min(size, length()) / 2)) {
    // Work from the end, so that removing a slice does not shift the slices still to be tried.
    for (let to = length(); to > 0; to = Math.min(to - size, length())) {
      const before = length();
      yield* attempt(Math.max(0, to - size), to);
      misses = length() < before ? 0 : misses + 1;
      if (misses > patience) return;
    }
  }
}

export function without<T>(items: readonly T[], from: number, to: number): T[] {
  return [...items.slice(0, from), ...items.slice(to)];
}
