/** The mutators that work on the tokens of a text, so that `rgb(1, 2, 3)` stays nearly valid. */
import { planOf } from "../../choices/span.js";
import { editSequence } from "../../propose/sequences.js";
import { weighted } from "../../propose/weights.js";
import { flipCase } from "../../strategies/text/edits.js";
import { INHERITED_NAMES, NOTABLE_WORDS } from "../../strategies/text/notable.js";
import type { TextLeaf } from "../../strategies/text/text-leaf.js";
import type { Mutation, Mutator } from "./mutator.js";

const PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ \n\t";
/** Spellings of numbers that a parser may have to handle. */
const NUMERALS =
  "0 1 00 01 -1 -0 +1 0.5 .5 5. 1.0 1e2 1E-2 0x1f 1_000 1,000 60 100 256 1000 4294967296 99999999999999999999".split(
    " ",
  );
/** The most consecutive tokens that `phrase` copies from the donor. */
const LONGEST_PHRASE = 5;

/** Splits `text` into numbers, words, runs of white space, operators such as `>=`, and single other characters. */
function tokensOf(text: string): string[] {
  return text.match(/\d+|[A-Za-z_\u00c0-\uffff]+|\s+|[<>=!]=|[^]/g) ?? [];
}

function kindOf(token: string): "number" | "word" | "mark" {
  return /^\d/.test(token) ? "number" : /^[A-Za-z_\u00c0-\uffff]/.test(token) ? "word" : "mark";
}

/** The tokens of one of the donor's texts. */
function donated({ source, donor }: Mutation): string[] {
  const groups = donor.groups.filter((group) => typeof group[0].span.choice === "string");
  return groups.length > 0 ? tokensOf(source.pick(source.pick(groups)).span.choice as string) : [];
}

function literal({ source }: Mutation): string | undefined {
  const { near, far } = source.dictionary;
  const strings = (source.coin() && near.strings) || far.strings || near.strings;
  return strings && source.pick(strings);
}

/** Returns text to insert, or `undefined` if it has none. `token` is the token that would be replaced. */
type Supply = (mutation: Mutation, token: string) => string | undefined;

const phrase: Supply = (mutation) => {
  const tokens = donated(mutation);
  const start = mutation.source.below(tokens.length);
  return tokens.slice(start, start + 1 + mutation.source.below(LONGEST_PHRASE)).join("");
};
const donatedLike: Supply = (mutation, token) =>
  mutation.source.pick(donated(mutation).filter((other) => kindOf(other) === kindOf(token)));
const punctuation: Supply = ({ source }) => source.pick(PUNCTUATION);

const ANY_TOKEN = weighted<Supply>({
  punctuation: [4, punctuation],
  donated: [2, (mutation) => mutation.source.pick(donated(mutation))],
  phrase: [2, phrase],
  literal: [2, literal],
  notable: [1, ({ source }) => source.pick(NOTABLE_WORDS)],
});
const NUMBERS = weighted<Supply>({
  adjacent: [2, ({ source }, token) => String(Math.abs(Number(token) + source.sign()))],
  zero: [2, () => "0"],
  donated: [1, donatedLike],
  digits: [1, ({ source }) => String(source.below(10 ** (1 + source.below(4))))],
  numeral: [3, ({ source }) => source.pick(NUMERALS)],
  literal: [1, ({ source }) => source.pick(source.dictionary.near.numbers ?? [])?.toString()],
});
const WORDS = weighted<Supply>({
  donated: [4, donatedLike],
  literal: [3, literal],
  inherited: [1, ({ source }) => source.pick(INHERITED_NAMES)],
  notable: [2, ({ source }) => source.pick(NOTABLE_WORDS)],
  otherCase: [1, (_, token) => flipCase(token)],
  letter: [1, ({ source }) => source.pick("abcdefghijklmnopqrstuvwxyz")],
});

const MARKS = weighted<Supply>({ donated: [1, donatedLike], punctuation: [1, punctuation] });
const SUPPLIES = { number: NUMBERS, word: WORDS, mark: MARKS };

/** Makes a mutator for texts of two or more tokens. An edit is dropped if the text's type does not allow the result. */
function onTokens(edit: (tokens: string[], mutation: Mutation) => string[] | undefined): Mutator<TextLeaf> {
  return (node, mutation, leaf) => {
    const tokens = tokensOf(node.span.choice as string);
    const text = tokens.length > 1 ? edit(tokens, mutation)?.join("") : undefined;
    return text !== node.span.choice && leaf.has(text) ? [node, planOf(text)] : undefined;
  };
}

/** Adds, repeats, drops or moves a token. A new one is punctuation, or comes from another text or from the code. */
export const editTokens = onTokens((tokens, mutation) => {
  const { source } = mutation;
  return editSequence(tokens, source, () => source.pick(ANY_TOKEN)(mutation, "") ?? source.pick(PUNCTUATION));
});

/** Replaces a number, a word or a punctuation mark with another token of the same kind. */
export const replaceToken = onTokens((tokens, mutation) => {
  const { source } = mutation;
  // Pick once more if the token is punctuation, since that is common and changing it mostly breaks the syntax.
  let at = source.below(tokens.length);
  if (kindOf(tokens[at]) === "mark") at = source.below(tokens.length);
  const other = source.pick(SUPPLIES[kindOf(tokens[at])])(mutation, tokens[at]);
  return other === undefined ? undefined : tokens.with(at, other);
});

/** Replaces every number in a text with 0, 1 or 2, so that several are equal, adjacent or zero at once. */
export const renumber = onTokens((tokens, { source }) => {
  const small = (token: string): string => String(source.below(3)).padStart(token.length, "0");
  return tokens.map((token) => (kindOf(token) === "number" ? small(token) : token));
});

/** Joins the start of one text to the end of another, at shared punctuation: `a=1` and `b=2` give `a=2`. */
export const crossTokens = onTokens((tokens, mutation) => {
  const { source } = mutation;
  const others = donated(mutation);
  const mark = source.pick(
    [...new Set(tokens)].filter((token) => kindOf(token) === "mark" && others.includes(token)),
  );
  const cut = (all: string[]): number => source.pick(all.flatMap((token, at) => (token === mark ? at : [])));
  return mark === undefined ? undefined : [...tokens.slice(0, cut(tokens)), ...others.slice(cut(others))];
});
