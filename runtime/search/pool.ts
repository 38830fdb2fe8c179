import { Editor } from "../choices/edits.js";
import type { Source } from "../choices/source.js";
import { sizeOf, type Span } from "../choices/span.js";
import { Invariants } from "./invariants.js";
import { PATTERN_LIMIT, Patterns } from "./patterns.js";

const CAPACITY = 32;
/** In spans. Larger cases take long to edit and to run, and show little more. */
const LARGEST = 150;
/** So many kept cases compete to be grown from, or to be dropped. */
const TOURNAMENT = 8;
/** The most tries at an edit that gives a pattern which no accepted case has had. */
const EDIT_TRIES = 8;
const EDIT_COUNTS = [1, 1, 1, 1, 2, 2, 2, 3, 4];

interface Entry {
  editor: Editor;
  patterns: readonly number[];
  /** Greater where few accepted cases have had its patterns. */
  rarity: number;
}

/** The cases that are worth growing others from. */
export class Pool {
  private readonly entries: Entry[] = [];
  /** How many accepted cases have had each pattern. */
  private readonly counts = new Uint32Array(PATTERN_LIMIT);
  private best: { editor: Editor; score: number } | undefined = undefined;
  private readonly patterns = new Patterns();
  private readonly invariants = new Invariants();

  constructor(private readonly dice: Source) {}

  get hasTarget(): boolean {
    return this.best !== undefined;
  }

  /** Takes a case that its preconditions accepted. A few with nothing new are kept too, so that the pool moves on. */
  accept(root: Span): void {
    const { entries, counts, dice } = this;
    this.invariants.learn(root, dice);
    const patterns = [...new Set(this.patterns.of(root))];
    const isNew = patterns.filter((pattern) => counts[pattern]++ === 0).length > 0;
    if (entries.length > 0 && (sizeOf(root) > LARGEST || !(isNew || dice.chance(0.1)))) return;
    const position = entries.length < CAPACITY ? entries.length : entries.indexOf(this.tournament(-1));
    entries[position] = { editor: new Editor(root), patterns, rarity: 0 };
    for (const entry of entries)
      entry.rarity = entry.patterns.reduce((sum, pattern) => sum + 1 / counts[pattern], 0);
  }

  /** Keeps the case with the best score for `target`. An equal one is taken too, so that a plateau is crossed. */
  target(root: Span, score: number): void {
    if (score >= (this.best?.score ?? -Infinity)) this.best = { editor: new Editor(root), score };
  }

  /** The rarest of a few entries, or with a `direction` of -1 the commonest. */
  private tournament(direction: 1 | -1): Entry {
    let winner = this.dice.pick(this.entries);
    for (let round = 1; round < TOURNAMENT; round++) {
      const other = this.dice.pick(this.entries);
      if (direction * other.rarity > direction * winner.rarity) winner = other;
    }
    return winner;
  }

  /** A kept case with a few edits, mended to keep the invariants that all accepted cases have had. */
  grow(source: Source): Span {
    const { entries, best, counts } = this;
    const climbs = best !== undefined && (entries.length === 0 || source.chance(0.8));
    const { editor } = climbs ? best : this.tournament(1);
    const donor = entries.length > 0 ? source.pick(entries).editor : undefined;
    let root: Span;
    let tries = climbs ? 1 : 1 + source.below(EDIT_TRIES);
    do root = editor.edit(source.pick(EDIT_COUNTS), source, donor);
    while (--tries > 0 && this.patterns.of(root).every((pattern) => counts[pattern] > 0));
    return entries.length > 0 ? this.invariants.mend(root, source) : root;
  }
}
