/** Pairs an export that is gone with the new one that it has most likely become. */
import type * as ts from "typescript";

/** The least share of their words that the two must have in common. */
const LEAST_LIKENESS = 0.6;

function wordsOf({ declarations = [] }: ts.Symbol): Set<string> {
  return new Set(declarations.flatMap((node) => node.getText().match(/[\w$]+/g) ?? []));
}

/** Each of `removed` that one of `added` is much like, with that one. The likest pairs are made first. */
export function pairsOf(
  removed: readonly ts.Symbol[],
  added: readonly ts.Symbol[],
): Map<ts.Symbol, ts.Symbol> {
  const words = new Map([...removed, ...added].map((symbol) => [symbol, wordsOf(symbol)]));
  const candidates = removed.flatMap((old) =>
    added.map((now) => {
      const [before, after] = [old, now].map((symbol) => words.get(symbol) as Set<string>);
      const shared = [...before].filter((word) => after.has(word)).length;
      return { old, now, likeness: shared / Math.max(before.size, after.size) };
    }),
  );
  const pairs = new Map<ts.Symbol, ts.Symbol>();
  const taken = new Set<ts.Symbol>();
  for (const { old, now, likeness } of candidates.sort((a, b) => b.likeness - a.likeness)) {
    if (likeness < LEAST_LIKENESS || pairs.has(old) || taken.has(now)) continue;
    pairs.set(old, now);
    taken.add(now);
  }
  return pairs;
}
