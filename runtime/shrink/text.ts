/** Passes that shorten and simplify strings. */
import { planOf, type Node, type Replacement } from "../choices/span.js";
import { characterAtRank, characterRank } from "../strategies/text/alphabet.js";
import { ODD_CHARACTERS, SIMPLE_CHARACTERS } from "../strategies/text/palettes.js";
import { TextLeaf } from "../strategies/text/text-leaf.js";
import { isSimplest } from "./order.js";
import { overRuns, searchDown, without } from "./searches.js";
import { Verdict, type Shrinker, type Shrinking } from "./shrinker.js";

/** The first replacements to try: the lowest character of each kind, and common starts of a range such as `[1-9]`. */
const LANDMARKS = [..."abcA01 "];

/** A string that is being simplified. All of `nodes` hold it, and every edit changes them together. */
class Draft {
  characters: string[];

  constructor(
    private readonly shrinker: Shrinker,
    private readonly nodes: readonly Node[],
  ) {
    this.characters = [...(nodes[0].span.choice as string)];
  }

  allows(characters: string[]): boolean {
    const text = characters.join("");
    return this.nodes.every(({ span }) => (span.strategy as TextLeaf).has(text));
  }

  *attempt(characters: string[]): Shrinking<Verdict> {
    if (!this.allows(characters)) {
      // Yield so that the driver can check the time, since a pattern may refuse thousands of edits in a row.
      yield undefined;
      return Verdict.Void;
    }
    const verdict = yield* this.shrinker.attempt(
      this.nodes.map((node) => [node, planOf(characters.join(""))]),
    );
    if (verdict === Verdict.Kept) this.characters = [...characters.join("")];
    return verdict;
  }

  /** Yields what to replace: all occurrences of each character, then single occurrences of repeated characters. */
  *targets(): Iterable<{ rank: number; put: (character: string) => string[] }> {
    for (const old of new Set(this.characters)) {
      const base = this.characters;
      yield {
        rank: characterRank(old),
        put: (character) => base.map((own) => (own === old ? character : own)),
      };
    }
    for (let at = 0; at < Math.min(this.characters.length, 200); at++) {
      const base = this.characters;
      if (base.indexOf(base[at]) !== base.lastIndexOf(base[at]))
        yield { rank: characterRank(base[at]), put: (character) => base.with(at, character) };
    }
  }

  *keepsAny(candidates: Iterable<string[]>): Shrinking<boolean> {
    for (const candidate of candidates) if ((yield* this.attempt(candidate)) === Verdict.Kept) return true;
    return false;
  }
}

function below(characters: readonly string[], rank: number): string[] {
  return characters
    .filter((character) => characterRank(character) < rank)
    .sort((a, b) => characterRank(a) - characterRank(b));
}

/** Deletes slices of a string, and tries `a` or other simple characters for the rest. `"x7$&q"` may become `"$&"`. */
export function* simplifyString(shrinker: Shrinker, nodes: readonly Node[]): Shrinking {
  const draft = new Draft(shrinker, nodes);
  if (yield* draft.keepsAny([[...(nodes[0].span.strategy as TextLeaf).simplest()]])) return;
  const length = (): number => draft.characters.length;
  const plain = (from: number, to: number): string[] =>
    draft.characters.map((own, at) => (at >= from && at < to ? "a" : own));
  yield* draft.attempt([..."a".repeat(draft.characters.join("").length)]);
  let previous = "";
  yield* overRuns(length, function* (from, to) {
    const run = `${length()} ${draft.characters.slice(from, to).join("")}`;
    if (run !== previous) yield* draft.attempt(without(draft.characters, from, to));
    previous = run;
  });
  yield* overRuns(length, function* (from, to) {
    if (draft.characters.slice(from, to).some((own) => own !== "a")) yield* draft.attempt(plain(from, to));
  });
  for (const { rank, put } of draft.targets())
    yield* draft.keepsAny([...below(LANDMARKS, rank), ...(rank > 0xffff ? ["aa"] : [])].map(put));
}

export function* simplifyStrings(shrinker: Shrinker): Shrinking {
  for (const node of shrinker.each((span) => span.strategy instanceof TextLeaf && !isSimplest(span)))
    yield* simplifyString(shrinker, [node]);
}

/** Trims the common prefix and suffix of two similar strings. Trimming only one would make them differ more. */
export function* trimCommonEnds(shrinker: Shrinker): Shrinking {
  const pair = shrinker.nodes
    .filter(({ span }) => span.strategy instanceof TextLeaf && (span.choice as string).length > 8)
    .slice(0, 2);
  if (pair.length < 2 || (yield* keepDifference(shrinker, pair))) return;
  let texts = pair.map(({ span }) => [...(span.choice as string)]);
  for (const isStart of [true, false]) {
    const shared = (): number => {
      const [a, b] = isStart ? texts : texts.map((text) => text.toReversed());
      const differing = a.findIndex((character, at) => character !== b[at]);
      return differing < 0 ? a.length : differing;
    };
    function* trim(from: number, to: number): Shrinking {
      const cut = texts.map((text) =>
        isStart ? without(text, from, to) : without(text, text.length - to, text.length - from),
      );
      if (yield* shrinker.keeps(...pair.map((node, at): Replacement => [node, planOf(cut[at].join(""))])))
        texts = cut;
    }
    yield* overRuns(shared, trim, 16);
  }
}

/** Cuts two strings down to their first difference: `("straße", "strasse")` can become `("ß", "ss")`. */
function* keepDifference(shrinker: Shrinker, pair: readonly Node[]): Shrinking<boolean> {
  const texts = pair.map(({ span }) => [...(span.choice as string)]);
  const start = texts[0].findIndex((character, at) => character !== texts[1][at]);
  for (const lengths of start < 0
    ? []
    : [
        [1, 1],
        [1, 2],
        [2, 1],
        [1, 3],
        [3, 1],
      ]) {
    const edits = pair.map((node, at): Replacement => [
      node,
      planOf(texts[at].slice(start, start + lengths[at]).join("")),
    ]);
    if (yield* shrinker.keeps(...edits)) return true;
  }
  return false;
}

/** Edits a character in every string at once. `("xY", "xy")` becomes `("a", "A")` if they must differ only in case. */
export function* simplifyAcrossStrings(shrinker: Shrinker): Shrinking {
  const strings = (): Node[] =>
    shrinker.nodes.filter(({ span }) => span.strategy instanceof TextLeaf && span.choice !== "");
  if (strings().length < 2) return;
  yield* keepDifference(shrinker, strings().slice(0, 2));
  const shared = new Set(
    strings().flatMap(({ span }) => [...(span.choice as string)].map((character) => character.toUpperCase())),
  );
  const isShared = (upper: string): boolean =>
    strings().filter(({ span }) => (span.choice as string).toUpperCase().includes(upper)).length > 1;
  for (const upper of [...shared].slice(0, 256).filter(isShared).slice(0, 32)) {
    const matches = (character: string): boolean => character.toUpperCase() === upper;
    const put = (plain: string) => (text: string[]) =>
      text.map((own) => (!matches(own) ? own : own === own.toLowerCase() ? plain : plain.toUpperCase()));
    const edits = [
      (text: string[]) => text.filter((own) => !matches(own)),
      (text: string[]) => text.filter((_, at) => at !== text.findIndex(matches)),
      (text: string[]) => text.filter((_, at) => at !== text.findLastIndex(matches)),
      (text: string[]) => text.map((own) => (matches(own) ? "a" : own)),
      put("a"),
      put("aa"),
      put("b"),
    ];
    for (const edit of edits) {
      const holders = strings().filter(({ span }) => [...(span.choice as string)].some(matches));
      if (holders.length < 2) break;
      yield* shrinker.attempt(
        holders.map((node) => [node, planOf(edit([...(node.span.choice as string)]).join(""))]),
      );
    }
  }
}

/** Finds the lowest character that still fails. `"ﬁ"` becomes `"ß"` if upper-casing must make it longer. */
export function* lowerCharacters(shrinker: Shrinker): Shrinking {
  for (const node of shrinker.each((span) => span.strategy instanceof TextLeaf && !isSimplest(span))) {
    const draft = new Draft(shrinker, [node]);
    // Delete 2 to 4 characters at every offset, since a unit such as `%20` or `[]` may have to be deleted whole.
    for (const size of [2, 3, 4]) {
      for (let at = Math.min(draft.characters.length, 64) - size; at >= 0; at--)
        yield* draft.attempt(without(draft.characters, at, at + size));
    }
    // Replace the last two characters with one, as `"aa"` becomes `"b"` when another string already is `"a"`.
    if (draft.characters.length > 1)
      yield* draft.keepsAny(LANDMARKS.map((last) => [...draft.characters.slice(0, -2), last]));
    for (const { rank, put } of draft.targets()) {
      if (rank === 0) continue;
      // Trying all replacements costs about a hundred cases per distinct character, so do it only if there are few.
      const isShort = new Set(draft.characters).size <= 4;
      const simple = SIMPLE_CHARACTERS.filter((character) => draft.allows(put(character)));
      const candidates = isShort || simple.length <= 16 ? [...simple, ...ODD_CHARACTERS] : [];
      if (yield* draft.keepsAny(below(candidates, rank).map(put))) continue;
      if ((yield* draft.attempt(put(characterAtRank(rank - 1)))) === Verdict.Lost) continue;
      yield* searchDown(BigInt(rank), (n) => draft.attempt(put(characterAtRank(Number(n)))));
    }
    yield* draft.attempt([...draft.characters].sort((a, b) => characterRank(a) - characterRank(b)));
    for (let at = 1; at < Math.min(draft.characters.length, 64); at++) {
      const [left, right] = draft.characters.slice(at - 1, at + 1);
      if (characterRank(left) > characterRank(right))
        yield* draft.attempt(draft.characters.with(at - 1, right).with(at, left));
    }
  }
}
