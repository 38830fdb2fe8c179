import type { Suited } from "../../choices/dictionary.js";
import { Leaf, type Rank } from "../../choices/leaf.js";
import { Distribution } from "../../choices/mixtures.js";
import type { Source } from "../../choices/source.js";
import { characterRank } from "../regex/alphabet.js";
import { NOTABLE_WORDS, SPELLINGS } from "./notable.js";
import { nearText, surround } from "./proposals.js";

/** Makes strings, as a regex literal in the code under test does. */
export type Writer = (source: Source) => string;

/** A leaf that is a string. Fewer code units are simpler, and then `a` to `z`, `A` to `Z`, digits and the rest. */
export abstract class TextLeaf extends Leaf<string> {
  private words: string[] | undefined = undefined;
  protected abstract readonly literals: Suited<string | Writer>;

  /** A few characters to put beside or inside a proposal. */
  protected abstract filler(source: Source): string;

  rank(value: string): Rank {
    return [value.length, ...Array.from(value, characterRank)];
  }

  /** Whether text that came from elsewhere is worth having as a value. */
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
    const filler = (): string => (source.chance(0.4) ? source.pick(words) : this.filler(source));
    return surround(source, source.inTurn(words), filler, 0.75);
  }

  /** A string that may lie outside the domain. */
  protected propose(source: Source, distribution: Distribution): string | undefined {
    const filler = (): string => this.filler(source);
    const { strings } = source.history;
    switch (distribution) {
      case Distribution.Repeat:
        return strings.any(source);
      case Distribution.Related: {
        const earlier = strings.any(source);
        if (earlier === undefined) return source.chance(0.35) ? source.pick(SPELLINGS) : this.notable(source);
        return source.chance(0.75)
          ? nearText(earlier, source, filler)
          : surround(source, earlier, filler, 0.5);
      }
      case Distribution.Literal: {
        const literal = this.literal(source);
        if (literal === undefined) return this.notable(source);
        if (source.traits.mixture.exactLiterals && source.chance(0.85)) return literal;
        if (source.chance(0.12)) return nearText(literal, source, filler);
        return surround(source, literal, () => (source.chance(0.1) && this.literal(source)) || filler(), 0.5);
      }
      // Two of these mean nothing for text, which has more notable values than numbers do.
      case Distribution.Notable:
      case Distribution.LogUniform:
      case Distribution.Complement:
        return this.notable(source);
      default:
        return undefined;
    }
  }
}
