import { Leaf, type Rank } from "../../choices/leaf.js";
import { Distribution } from "../../choices/mixtures.js";
import { mix } from "../../choices/random.js";
import type { Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import type { Pattern } from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import type { Sizes } from "../basic/sizes.js";
import { characterRank, type Alphabet } from "../regex/alphabet.js";
import { writerFor } from "../regex/writer.js";
import { INHERITED_NAMES, proposeText, type Writer } from "./proposals.js";

/** How far past its least size a string with no bound goes, save for a literal's sake. */
const ROOM = 101;

/** A leaf that is a string. Fewer code units are simpler, and then `a` to `z`, `A` to `Z`, digits and the rest. */
export abstract class TextLeaf extends Leaf<string> {
  rank(value: string): Rank {
    return [value.length, ...Array.from(value, characterRank)];
  }
}

/** Sizes hold by both measures: at least `min` code points, and at most `max` code units. */
export function hasSize(text: string, { min, max }: Sizes): boolean {
  return text.length <= max && (text.length >= 2 * min || [...text].length >= min);
}

function writerOrNone(pattern: Pattern): Writer[] {
  try {
    return [writerFor(pattern)];
  } catch {
    // A regex in the code under test that nothing can be made of is only a hint lost.
    return [];
  }
}

export class Text extends TextLeaf {
  constructor(
    private readonly alphabet: Alphabet,
    private readonly sizes: Sizes,
    /** Its values become property names. */
    private readonly isKey = false,
  ) {
    super();

    if (sizes.max === 0) this.count = 1;
  }

  has(value: unknown): value is string {
    return typeof value === "string" && hasSize(value, this.sizes) && this.alphabet.hasAll(value);
  }

  simplest(): string {
    return "a".repeat(this.sizes.min);
  }

  override nearest(choice: Choice): string {
    if (this.has(choice)) return choice;
    const resized = String(choice).slice(0, this.sizes.max).padEnd(this.sizes.min, "a");
    return typeof choice === "string" && this.has(resized) ? resized : this.simplest();
  }

  describe(): string {
    return `a string of ${this.sizes.describe("characters")}${this.alphabet.has("\0") ? "" : ", none of them a control character or a lone surrogate"}`;
  }

  random(source: Source): string {
    const roll = source.random.next();
    if (roll >>> 16 < source.edgeChance)
      return source.rememberString(this.write(source, this.sizes.edge(source, ROOM - 1)));
    const way: Distribution = source.mood.ways[(roll >>> 2) & 31];
    let value: string | undefined;
    const hints = way === Distribution.Literal ? source.literals?.near : undefined;
    if (this.isKey && (roll & 0x700) === 0) value = source.pick(INHERITED_NAMES);
    else if (this.isKey && hints?.keys && roll & 0x800) value = source.pick(hints.keys);
    else if (hints?.lengths && (roll & 0x3000) === 0) value = undefined;
    else if (way === Distribution.Small)
      value = this.write(source, Math.min(this.sizes.max, this.sizes.min + 1 + source.below(2)));
    else if (way >= Distribution.Literal && way <= Distribution.Repeat && roll & 0x3800)
      value = this.propose(source, way);
    // These two mean nothing for text, which has more notable values than numbers do.
    else if (way === Distribution.Scaled || way === Distribution.Complement)
      value = this.propose(source, Distribution.Notable);
    if (value === undefined || !this.has(value))
      value = this.write(source, this.sizes.usual(source, way, ROOM, mix((roll + source.salt) | 0)));
    return source.rememberString(value);
  }

  private propose(source: Source, way: Distribution): string | undefined {
    const literal = (): string | undefined => {
      const offer = source.literals?.offer<Text, string | Writer>(
        source,
        this,
        ({ strings = [], patterns = [] }) => [
          ...strings.filter((text) => this.has(text.padEnd(this.sizes.min, "a"))),
          ...patterns.flatMap(writerOrNone),
        ],
      );
      return typeof offer === "object" ? offer.random(source) : offer;
    };
    const value = proposeText(source, way, () => this.write(source, 1 + source.below(4)), literal);
    return value !== undefined && value.length < this.sizes.min
      ? value + this.write(source, this.sizes.min - value.length)
      : value;
  }

  private write(source: Source, length: number): string {
    if (length === 0) return "";
    const text = this.alphabet.text(source, length);
    // A pair of surrogates is one character, which can leave too few.
    return hasSize(text, this.sizes) ? text : text.replace(/[\ud800-\udfff]/g, "a");
  }
}

/** One code point. */
export class Characters extends TextLeaf {
  private readonly edges: string[];

  /** Throws `Unsatisfiable` for an empty alphabet. */
  constructor(
    private readonly alphabet: Alphabet,
    private readonly preferred?: Alphabet,
    private readonly special: readonly string[] = [],
  ) {
    super();
    if (alphabet.size === 0) throw new Unsatisfiable("no character fits its ranges");
    this.count = alphabet.size;
    const ends = alphabet.ranges.flat().map((code) => String.fromCodePoint(code));
    this.edges = [ends[0], ...ends.slice(1).reverse()];
  }

  has(value: unknown): value is string {
    return typeof value === "string" && [...value].length === 1 && this.alphabet.has(value);
  }

  simplest(): string {
    return this.alphabet.simplest();
  }

  override at(position: number): string {
    return this.alphabet.at(position);
  }

  describe(): string {
    return "one of the allowed characters";
  }

  random(source: Source): string {
    const roll = source.random.next();
    if (roll >>> 16 < source.edgeChance) return source.rememberString(source.edge(this.edges, roll));
    if (roll & 0x100 && this.preferred?.size) return source.rememberString(this.preferred.anywhere(source));
    if ((roll & 0x300) === 0 && this.special.length > 0)
      return source.rememberString(source.pick(this.special));
    const way: Distribution = source.mood.ways[(roll >>> 2) & 31];
    const literal = (): string | undefined =>
      source.literals?.offer(source, this, ({ strings = [] }) => strings.filter((text) => this.has(text)));
    const value =
      way >= Distribution.Literal && way <= Distribution.Repeat
        ? proposeText(source, way, () => "", literal)
        : undefined;
    return source.rememberString(this.has(value) ? value : this.alphabet.random(source));
  }
}
