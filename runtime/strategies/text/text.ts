import { LiteralSelection, type Writer } from "../../propose/dictionary.js";
import { BUDGET, Distribution } from "../../propose/profile.js";
import { mechanisms } from "../../propose/weights.js";
import type { Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import { Unsatisfiable } from "../../values/arguments.js";
import type { Sizes } from "../basic/sizes.js";
import type { Alphabet } from "./alphabet.js";
import { NOTABLE_KEYS, lines, longRun, specialText } from "./notable.js";
import { TextLeaf } from "./text-leaf.js";

/** How many characters cost as much of the size budget as one leaf. */
const CHARACTERS_PER_LEAF = 2;

const WIDE_CHARACTER = "\u{1f600}";

const ODDS = {
  /** The chance that a record's key comes from `NOTABLE_KEYS`. */
  notableKey: 0.2,
  /** If the code under test checks a length, the chance that `Distribution.Literal` sets the length, not the text. */
  testedLength: 0.3,
  /** The same chance for other draws. The text is then random, and its length may be a literal or an earlier size. */
  lengthAlone: 0.06,
  /** The chance that a text of the maximum size, counted in code points, ends in `WIDE_CHARACTER`. */
  wide: 0.25,
};

const NOTABLE_KINDS = mechanisms<"word" | "special" | "lines" | "run">("text", {
  "notable words": [7, "word"],
  "special characters": [8, "special"],
  lines: [4, "lines"],
  "long runs": [1, "run"],
});

/** Whether `text` fits the size limits. Unless `counts` is set, `min` counts code points and `max` code units. */
export function hasSize(text: string, { min, max, counts }: Sizes): boolean {
  const { length } = text;
  if (length >= 2 * min && length <= max) return true;
  const points = [...text].length;
  return (
    (counts === "codeUnits" ? length : points) >= min && (counts === "codePoints" ? points : length) <= max
  );
}

export class Text extends TextLeaf {
  constructor(
    private readonly alphabet: Alphabet,
    private readonly sizes: Sizes,
    /** True if the strings are used as property names. */
    private readonly isKey = false,
  ) {
    super();
    if (sizes.max === 0) this.count = 1;
  }

  /** Returns a copy that favours strings that cause bugs as property names, such as "__proto__". */
  asKeys(): Text {
    return new Text(this.alphabet, this.sizes, true);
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
    const { alphabet, sizes } = this;
    const control = `a control character${alphabet.has("\n") ? " other than a tab or a line break," : ""}`;
    return `a string of ${sizes.describe("characters")}${alphabet.has("\0") ? "" : `, none of them ${control} or a lone surrogate`}`;
  }

  protected readonly literals = new LiteralSelection<string | Writer>(
    ({ strings = [], patterns = [] }, { writerFor }) => [
      ...strings.filter((text) => this.suits(text)),
      ...patterns.flatMap((pattern) => writerFor(pattern) ?? []),
    ],
  );

  /** Text that is too short is usable too, since `random` pads it. */
  protected override suits(text: string): boolean {
    return this.has(text.padEnd(this.sizes.min, "a"));
  }

  protected filler(source: Source): string {
    return this.alphabet.text(source, 1 + source.below(4));
  }

  random(source: Source): string {
    const { strings } = source.history;
    const distribution = source.distribution();
    const proposal = distribution === Distribution.Edge ? undefined : this.propose(source, distribution);
    const padded = proposal && proposal + this.write(source, Math.max(0, this.sizes.min - proposal.length));
    const value = this.has(padded)
      ? padded
      : this.write(source, this.sizes.draw(source, distribution, 1 / CHARACTERS_PER_LEAF));
    // Only a long string is charged to the budget. A short one is covered by the cost of its leaf.
    if (value.length > 32) source.budget -= Math.min(value.length / CHARACTERS_PER_LEAF, BUDGET / 4) | 0;
    return strings.add(value);
  }

  protected override propose(source: Source, distribution: Distribution): string | undefined {
    const { keys, lengths } = source.dictionary.near;
    // `Simple` aims to pass preconditions. Few check a text's content, so half of the time any characters will do.
    if (distribution === Distribution.Simple)
      return source.coin() ? source.pick("abcd") : this.alphabet.text(source, 1 + source.below(8));
    if (this.isKey && source.chance(ODDS.notableKey)) return source.pick(NOTABLE_KEYS);
    if (distribution === Distribution.Small) return this.alphabet.text(source, 1 + source.below(2));
    if (distribution === Distribution.Literal && this.isKey && keys && source.coin())
      return source.pick(keys);
    const leavesToSize =
      distribution === Distribution.Literal && lengths ? ODDS.testedLength : ODDS.lengthAlone;
    return distribution !== Distribution.Repeat && source.chance(leavesToSize)
      ? undefined
      : super.propose(source, distribution);
  }

  protected override notable(source: Source): string | undefined {
    // A nonzero `swarm` fixes the kind for the whole case, so that it can have, say, two multi-line texts.
    const { swarm } = source.profile;
    const kind =
      swarm === 0 ? source.pick(NOTABLE_KINDS) : NOTABLE_KINDS[(swarm >>> 8) % NOTABLE_KINDS.length];
    if (kind === "lines") return lines(source, this.alphabet);
    // `longRun` needs most of the size budget and spends some, so an argument gets at most two such texts.
    if (kind === "run" && source.budget > BUDGET * 0.75) return longRun(source);
    return kind === "word" ? super.notable(source) : specialText(source, this.alphabet);
  }

  private write(source: Source, length: number): string {
    if (length === 0) return "";
    // If the size counts code points, a surrogate pair makes `text.length` exceed the greatest size.
    const isWide =
      this.sizes.counts === "codePoints" && length === this.sizes.max && source.chance(ODDS.wide);
    const text = isWide
      ? this.alphabet.text(source, length - 1) + WIDE_CHARACTER
      : this.alphabet.text(source, length);
    // A surrogate pair counts as one character, so the text may be too short. If so, surrogates become "a".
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

  protected readonly literals = new LiteralSelection<string>(({ strings = [] }) =>
    strings.filter((text) => this.has(text)),
  );

  protected filler(): string {
    return "";
  }

  random(source: Source): string {
    return source.history.strings.add(this.draw(source, source.distribution()));
  }

  private draw(source: Source, distribution: Distribution): string {
    if (distribution === Distribution.Edge) return source.pickEdge(this.edges);
    const quarter = source.below(4);
    if (quarter < 2 && this.preferred?.size) return this.preferred.anywhere(source);
    if (quarter === 2 && this.special.length > 0) return source.pick(this.special);
    const proposal = this.propose(source, distribution);
    return this.has(proposal) ? proposal : this.alphabet.random(source);
  }
}
