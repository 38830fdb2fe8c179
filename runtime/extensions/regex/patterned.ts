import { LiteralSelection } from "../../propose/dictionary.js";
import { Distribution, NEUTRAL } from "../../propose/profile.js";
import { Rejection } from "../../choices/rejection.js";
import { Source } from "../../choices/source.js";
import { FRESH } from "../../choices/span.js";
import { MAX_SIZE, type Pattern } from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import type { Sizes } from "../../strategies/basic/sizes.js";
import { TEXT } from "../../strategies/text/alphabet.js";
import { parseRegex, repeatOf, sequenceOf, setOf, type ParsedRegex, type Piece } from "./pieces.js";
import { hasBackreference, mayBacktrack, reaches } from "./reach.js";
import { listAll, Writing } from "./writer.js";
import { nearText } from "../../strategies/text/edits.js";
import { NOTABLE_WORDS } from "../../strategies/text/notable.js";
import { TextLeaf } from "../../strategies/text/text-leaf.js";
import { hasSize } from "../../strategies/text/text.js";

const TRIES = 200;
const TRIES_TO_PROVE_NON_EMPTY = 5000;
const SPLICES = 12;
/** The longest proposed string to test against an unbounded regex. A longer mismatch could backtrack for ever. */
const MAX_PROPOSED = 24;
const MAX_LISTED = 1024;
/** The share of values that are written from `TextRules.typical`, if it is set. */
const TYPICAL = 0.9;
/** The share of values that get a small edit if a pattern has `isOpen`, to reach valid text that it does not match. */
const EDITED = 0.1;

type TextCheck = (text: string) => boolean;

export interface TextRules {
  /** At least one pattern. A value must match them all, except `isOpen` patterns, which only generate text. */
  patterns: readonly (Pattern & { isOpen?: boolean })[];
  sizes: Sizes;
  /** What a regex cannot say, such as that a date exists. */
  checks?: readonly TextCheck[];
  /** A narrower pattern for the values that are common in practice. Most values are written from it. */
  typical?: string;
  /** Sets the check digits of a text that was written from a pattern. */
  complete?: (text: string) => string;
  /** If true, wide classes such as `.` generate control characters too. */
  wild?: boolean;
}

/** Text up to this length goes straight to `RegExp`, since even full backtracking over it is fast. */
const SHORT = 8;

function judgeOf(
  { source, flags, partial = false }: Pattern & { flags: string },
  parsed: ParsedRegex,
): TextCheck {
  const regex = partial ? new RegExp(source, flags) : new RegExp(`(?:${source})(?![^])`, `${flags}y`);
  const test: TextCheck = (text) => {
    regex.lastIndex = 0;
    return regex.test(text);
  };
  // Uses `RegExp` alone if it cannot backtrack badly. It also does so for `\p{...}` or `\q{...}` under the `v` flag,
  // which may match strings of several characters that `parsed.piece` omits.
  if ((flags.includes("v") && /\\[pq]\{/.test(source)) || !mayBacktrack(parsed.piece)) return test;
  const isSure = !flags.includes("v") && !hasBackreference(parsed.piece);
  return (text) =>
    text.length <= SHORT
      ? test(text)
      : reaches(parsed.piece, /[uv]/.test(flags) ? [...text] : text.split(""), partial) &&
        (isSure || test(text));
}

/** Strings that match regexes. Any value not written from the regexes is tested, so shrunk values match too. */
export class Patterned extends TextLeaf {
  private readonly pieces: Piece[] = [];
  private readonly judges: TextCheck[] = [];
  private readonly exact: boolean;
  private readonly listed: string[] | undefined;
  private readonly first: string;
  private typical: Piece | undefined = undefined;

  /** Throws `SyntaxError` for a bad regex, and `Unsatisfiable` if no string is found that fits. */
  constructor(private readonly rules: TextRules) {
    super();
    const { patterns, sizes } = rules;
    let exact = patterns.length === 1;
    // Whether the first pattern can write all of its matches. One that may match anywhere in the text cannot.
    let spansText: boolean | undefined;
    const places: number[] = [];
    for (const { source, flags: given = "", partial, isOpen } of patterns) {
      const flags = given.replace(/[gyd]/g, "");
      const parsed = parseRegex(new RegExp(source, flags).source, flags, rules.wild === true);
      if (!isOpen) this.judges.push(judgeOf({ source, flags, partial }, parsed));
      const { piece, anchored, exact: needsNoTest } = parsed;
      if (piece.min > MAX_SIZE)
        throw new Unsatisfiable(`/${source}/ matches no string of up to ${MAX_SIZE} characters`);
      exact &&= needsNoTest;
      spansText ??= !isOpen && (!partial || anchored.start || anchored.end);
      // A `partial` pattern may match only part of the text. With one anchor, as in `/^ab/`, random text is added at
      // the other end. With no anchor, text is added only if a bare match might be too short or fail a test.
      const padded =
        partial &&
        (anchored.start !== anchored.end || piece.max < sizes.min || !needsNoTest || patterns.length > 1);
      places.push(Number(anchored.end) - Number(anchored.start));
      const padding = (isAnchored: boolean): Piece[] =>
        padded && !isAnchored ? [repeatOf(setOf(TEXT), 0, Infinity)] : [];
      this.pieces.push(sequenceOf([...padding(anchored.start), piece, ...padding(anchored.end)]));
    }
    // Adds the patterns joined in sequence, since only that can satisfy a prefix, an infix and a suffix at once.
    const inOrder = [...places.keys()].sort((a, b) => places[a] - places[b]).map((at) => this.pieces[at]);
    if (patterns.length > 1) this.pieces.push(sequenceOf(inOrder), sequenceOf(inOrder.toReversed()));
    this.exact = exact;
    const written = spansText ? listAll(this.pieces[0], MAX_LISTED) : undefined;
    this.listed = written && [...new Set(written)].filter((text) => this.has(text));
    if (this.listed) this.count = this.listed.length;
    this.first = this.findSimplest();
  }

  has(value: unknown): value is string {
    return typeof value === "string" && this.passes(value, this.judges);
  }

  private passes(text: string, judges: readonly TextCheck[]): boolean {
    const { sizes, checks = [] } = this.rules;
    return (
      hasSize(text, sizes) && judges.every((judge) => judge(text)) && checks.every((check) => check(text))
    );
  }

  private completed(text: string): string {
    return this.rules.complete?.(text) ?? text;
  }

  private findSimplest(): string {
    const { min, max } = this.rules.sizes;
    const plain = this.pieces
      .map((piece) => this.completed(new Writing(undefined).write(piece, min, max)))
      .find((text) => this.has(text));
    const found =
      plain ?? this.listed?.[0] ?? this.search(Source.fresh(0, 0, 0), false, TRIES_TO_PROVE_NON_EMPTY);
    if (found === undefined) throw new Unsatisfiable(`no value was found that is ${this.describe()}`);
    return found;
  }

  private search(source: Source, edge: boolean, tries: number): string | undefined {
    const { sizes } = this.rules;
    const sized = sizes.min > 0 || sizes.max !== Infinity;
    let found: string | undefined;
    let neutral: Source | undefined;
    for (let tried = 0; tried < tries && found === undefined; tried++) {
      const piece = this.pieces.length === 1 ? this.pieces[0] : source.pick(this.pieces);
      const writing = new Writing(
        // Retries use a neutral profile, since a lookaround may reject the few characters that the case's profile
        // favours.
        tried === 0 ? source : (neutral ??= source.fork(FRESH, NEUTRAL)),
        edge && tried < 3 ? source.profile.end : undefined,
        sized && (tried > 0 || sizes.min > 1),
      );
      const text = this.completed(writing.write(piece, sizes.min, sizes.max));
      if (this.passes(text, this.exact ? [] : this.judges)) found = text;
    }
    return found;
  }

  private writeTypical(source: Source, isEdge: boolean): string | undefined {
    const { typical, sizes } = this.rules;
    if (typical === undefined || !source.chance(TYPICAL)) return undefined;
    this.typical ??= parseRegex(typical, "", false).piece;
    const text = new Writing(source, isEdge ? source.profile.end : undefined).write(
      this.typical,
      sizes.min,
      sizes.max,
    );
    return this.has(text) ? text : undefined;
  }

  simplest(): string {
    return this.first;
  }

  override at(position: number): string {
    return (this.listed as string[])[position];
  }

  /**
   * Yields other matching strings for the shrinker, each whole and then spliced with `value`. In `/cat|horse/`, no
   * single edit leads from "horse" to "cat".
   */
  override *relatives(value: string): Iterable<string> {
    const samples = Array.from(
      { length: 24 },
      (_, index) => this.search(Source.fresh(0, index, 0), index % 2 === 0, 20) ?? this.first,
    );
    for (const other of new Set([this.first, ...(this.listed?.slice(0, 64) ?? samples)])) {
      yield other;
      for (let kept = 1; kept < Math.min(value.length, 40); kept++) {
        const lengths =
          other === this.first ? Array.from(other.slice(0, 40), (_, at) => at + 1) : [other.length - kept];
        for (const length of lengths)
          yield* [other.slice(0, length) + value.slice(-kept), value.slice(0, kept) + other.slice(-length)];
      }
    }
  }

  describe(): string {
    const { patterns, sizes } = this.rules;
    const regexes = patterns.map(({ source, flags = "" }) => `/${source}/${flags}`).join(" and ");
    return `a string of ${sizes.describe("characters")} that matches ${regexes}`;
  }

  protected readonly literals = new LiteralSelection<string>(({ strings = [] }) =>
    strings.filter((text) => this.suits(text)),
  );
  private readonly literalParts = new LiteralSelection<string>(({ strings = [] }) =>
    strings.filter((text) => this.isTame(text)),
  );

  private isTame(text: string): boolean {
    const isShort = text.length <= MAX_PROPOSED || this.pieces[0].max < Infinity;
    return isShort && (this.rules.wild === true || TEXT.hasAll(text));
  }

  protected override suits(text: string): boolean {
    return this.isTame(text) && this.has(text);
  }

  protected filler(source: Source): string {
    return this.search(source, false, 1)?.slice(0, 4) ?? this.first;
  }

  random(source: Source): string {
    const distribution = source.distribution();
    // A bug-prone word such as "__proto__" seldom matches a whole pattern, so half the time we put it inside a match.
    const isInside = distribution === Distribution.Notable && source.coin();
    const proposal = isInside ? undefined : this.propose(source, distribution);
    if (proposal !== undefined && this.suits(proposal)) return source.history.strings.add(proposal);
    const isEdge = distribution === Distribution.Edge;
    const match = this.writeTypical(source, isEdge) ?? this.search(source, isEdge, TRIES);
    if (match === undefined) throw new Rejection(`The search for ${this.describe()}`);
    if (this.judges.length < this.rules.patterns.length && source.chance(EDITED)) {
      const edited = nearText(match, source, () => TEXT.random(source));
      if (this.has(edited)) return source.history.strings.add(edited);
    }
    const part =
      distribution === Distribution.Literal
        ? this.literalParts.pick(source)
        : isInside
          ? source.inTurn(NOTABLE_WORDS)
          : undefined;
    return source.history.strings.add(
      part !== undefined && this.isTame(part) ? this.withPart(source, match, part) : match,
    );
  }

  /**
   * Replaces some words of `match` with `part`, such as a domain in an address. Returns `match` itself if no attempt
   * matches.
   */
  private withPart(source: Source, match: string, part: string): string {
    if (match.length > 100) return match;
    const words = match.split(/\b/);
    for (let tried = 0; tried < SPLICES; tried++) {
      const start = source.below(words.length + 1);
      const end = source.coin() ? words.length : start + source.below(3);
      const spliced = [...words.slice(0, start), part, ...words.slice(end)].join("");
      if (this.has(spliced)) return spliced;
    }
    return match;
  }
}
