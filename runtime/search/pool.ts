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

/** A case that is the best so far at some goal: a `target`, a branch's count or a comparison. */
export interface Champion {
  readonly root: Span;
  /** How many goals it holds. */
  goals: number;
  turns: number;
}

/** The goal of `target`. The others are those of fuzzing. */
const TARGET = -1;

/** The cases that are worth growing others from. */
export class Pool {
  private readonly entries: Entry[] = [];
  /** How many accepted cases have had each pattern. */
  private readonly counts = new Uint32Array(PATTERN_LIMIT);
  private readonly best = new Map<number, { champion: Champion; score: number }>();
  /** The newest last. */
  champions: Champion[] = [];
  /** Only the latest is kept, since an editor is as large as its tree and fuzzing has thousands of champions. */
  private championEditor: Editor | undefined = undefined;
  private readonly patterns = new Patterns();
  private readonly invariants = new Invariants();

  constructor(private readonly dice: Source) {}

  get canGrow(): boolean {
    return this.entries.length > 0 || this.hasTarget;
  }

  get hasTarget(): boolean {
    return this.best.has(TARGET);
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
    if (score >= this.bestScore(TARGET)) this.crown(root, new Map([[TARGET, score]]));
  }

  bestScore(goal: number): number {
    return this.best.get(goal)?.score ?? -Infinity;
  }

  /** Makes a case the champion of some goals. One that is left with none is dropped, which keeps the pool minimal. */
  crown(root: Span, scores: ReadonlyMap<number, number>): void {
    const champion = { root, goals: scores.size, turns: Infinity };
    for (const [goal, score] of scores) {
      const former = this.best.get(goal)?.champion;
      if (former) former.goals--;
      // One that only does better what another did is less of a novelty.
      champion.turns = Math.min(champion.turns, (former?.turns ?? 0) / 2);
      this.best.set(goal, { champion, score });
    }
    this.champions = [...this.champions.filter(({ goals }) => goals > 0), champion];
  }

  /** Of the newest champion and a few others, the one that has had the fewest turns. */
  nextChampion(): Champion {
    let next = this.champions[this.champions.length - 1];
    if (this.dice.chance(0.5)) next = this.dice.pick(this.champions);
    for (let round = 1; round < TOURNAMENT / 2; round++) {
      const other = this.dice.pick(this.champions);
      if (other.turns < next.turns) next = other;
    }
    next.turns++;
    return next;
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

  private editorOf({ root }: Champion): Editor {
    if (this.championEditor?.root !== root) this.championEditor = new Editor(root);
    return this.championEditor;
  }

  /** A kept case with a few edits, mended to keep the invariants that all accepted cases have had. */
  grow(source: Source, from?: Champion): Span {
    const { entries, champions, counts } = this;
    const best = this.best.get(TARGET)?.champion;
    const champion = from ?? (best && (entries.length === 0 || source.chance(0.8)) ? best : undefined);
    const editor = champion ? this.editorOf(champion) : this.tournament(1).editor;
    const donor =
      entries.length > 0 ? source.pick(entries).editor : from && new Editor(source.pick(champions).root);
    let root: Span;
    let tries = champion ? 1 : 1 + source.below(EDIT_TRIES);
    do root = editor.edit(source.pick(EDIT_COUNTS), source, donor);
    while (--tries > 0 && this.patterns.of(root).every((pattern) => counts[pattern] > 0));
    return entries.length > 0 ? this.invariants.mend(root, source) : root;
  }
}
