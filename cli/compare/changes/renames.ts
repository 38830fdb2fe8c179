/** Detects renames, by pairing each removed export with the added export that is most similar. */
import type * as ts from "typescript";

/** The minimum fraction of words that two declarations must share to count as a rename. */
const LEAST_LIKENESS = 0.6;

function wordsOf({ declarations = [] }: ts.Symbol): Set<string> {
  return new Set(declarations.flatMap((node) => node.getText().match(/[\w$]+/g) ?? []));
}

/** Maps symbols in `removed` to the similar symbols in `added`, one to one. The most similar are paired first. */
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
