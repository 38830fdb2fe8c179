import type { LiteralSelection, Writer } from "../../propose/dictionary.js";
import { Leaf, type Rank } from "../../choices/leaf.js";
import { Distribution } from "../../propose/profile.js";
import type { Source } from "../../choices/source.js";
import { characterRank } from "./alphabet.js";
import { NOTABLE_WORDS, SPELLINGS } from "./notable.js";
import { nearText, surround } from "./edits.js";

const INHERITED = new Set(Object.getOwnPropertyNames(Object.prototype));

const ODDS = {
  /** The chance that a notable word stands alone. */
  bareWord: 0.75,
  /** The chance that the text put beside a notable word is a second notable word rather than random text. */
  twoWords: 0.4,
  /** The chance that `Distribution.Related` picks from `SPELLINGS` if the case has no earlier string to vary. */
  spelling: 0.25,
  /** The chance that `Distribution.Related` edits an earlier string, rather than repeating or extending it. */
  edited: 0.75,
  /** The chance that a literal from the code under test is used unchanged, if the profile has `exactLiterals`. */
  exact: 0.85,
  /** The chance that a literal from the code under test gets a small random edit. */
  misspelt: 0.12,
  /** The chance that a literal is joined to another literal. */
  twoLiterals: 0.1,
};

/** A string leaf. Shorter strings are simpler, and characters rank as `a` to `z`, `A` to `Z`, digits, then others. */
export abstract class TextLeaf extends Leaf<string> {
  private words: string[] | undefined = undefined;
  protected abstract readonly literals: LiteralSelection<string | Writer>;

  /** A few characters to put beside or inside a proposal. */
  protected abstract filler(source: Source): string;

  rank(value: string): Rank {
    return [value.length, ...Array.from(value, characterRank)];
  }

  /** True for a name that every object inherits, such as "toString", unless the type allows only a few strings. */
  override isExtreme(value: string): boolean {
    return this.count === Infinity && INHERITED.has(value);
  }

  /** Whether `text`, such as a literal or a notable word, is usable as a value of this strategy. */
  protected suits(text: string): boolean {
    return this.has(text);
  }

  override nearby(value: string, source: Source): string {
    const near = nearText(value, source, () => this.filler(source));
    return near !== value && this.suits(near) ? near : this.random(source);
  }

  protected literal(source: Source): string | undefined {
    const literal = this.literals.pick(source);
    return typeof literal === "function" ? literal(source) : literal;
  }

  protected notable(source: Source): string | undefined {
    const words = (this.words ??= NOTABLE_WORDS.filter((word) => this.suits(word)));
    if (words.length === 0) return undefined;
    const filler = (): string => (source.chance(ODDS.twoWords) ? source.pick(words) : this.filler(source));
    const word = source.inTurn(words);
    return source.chance(ODDS.bareWord) ? word : surround(source, word, filler);
  }

  /** Proposes a string for `distribution`, or `undefined` for none. The string may lie outside the domain. */
  protected propose(source: Source, distribution: Distribution): string | undefined {
    const filler = (): string => this.filler(source);
    const { strings } = source.history;
    switch (distribution) {
      case Distribution.Repeat:
        return strings.any(source);
      case Distribution.Related: {
        const earlier = strings.any(source);
        if (earlier === undefined) {
          if (source.chance(ODDS.spelling)) return source.pick(SPELLINGS);
          return source.coin() ? this.notable(source) : undefined;
        }
        if (source.chance(ODDS.edited)) return nearText(earlier, source, filler);
        return source.coin() ? earlier : surround(source, earlier, filler);
      }
      case Distribution.Literal: {
        const literal = this.literal(source);
        if (literal === undefined) return this.notable(source);
        if (source.profile.exactLiterals && source.chance(ODDS.exact)) return literal;
        if (source.chance(ODDS.misspelt)) return nearText(literal, source, filler);
        const beside = (): string => (source.chance(ODDS.twoLiterals) && this.literal(source)) || filler();
        return source.coin() ? literal : surround(source, literal, beside);
      }
      // `LogUniform` and `Complement` only make sense for numbers, so text uses a notable value instead.
      case Distribution.Notable:
      case Distribution.LogUniform:
      case Distribution.Complement:
        return this.notable(source);
      default:
        return undefined;
    }
  }
}
