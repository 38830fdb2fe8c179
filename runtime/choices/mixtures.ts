/** The ways in which a value that is not an edge can be proposed. */
export const enum Distribution {
  /** Evenly from the whole domain. */
  Flat,
  /** With an evenly drawn order of magnitude. */
  Scaled,
  Small,
  /** From a literal in the code under test. */
  Literal,
  /** From an earlier value of the case: equal, adjacent, negated and so on. */
  Related,
  /** From the values known to break JavaScript programs. */
  Notable,
  /** Equal to an earlier value of the case. */
  Repeat,
  /** What makes a total with the number before it. */
  Complement,
  Rising,
  Falling,
}

/**
 * A case leans one way throughout, because many bugs need several values of a kind at once: ten small numbers
 * in a row almost never come from ten independent draws.
 */
export interface Mood {
  /** 32 slots, of which a value picks one. */
  readonly ways: Uint8Array;
  /** The chance that an object or list is a copy of an earlier one. */
  readonly echo: number;
  /** Lists of strings are sorted: 1 ascending, -1 descending. */
  readonly order: number;
  /** Literals come as they are and in the order of the code, so that several conditions hold at once. */
  readonly quotes: boolean;
  readonly withoutEcho: Mood;
}

/** The slots that `shares` leaves are `Flat`. */
function mood(shares: [Distribution, number][], { echo = 0, order = 0, quotes = false } = {}): Mood {
  const ways = new Uint8Array(32);
  ways.set(shares.flatMap(([way, slots]) => Array<Distribution>(slots).fill(way)));
  const made = { ways, echo, order, quotes, withoutEcho: undefined as unknown as Mood };
  made.withoutEcho = echo > 0 ? mood(shares, { order }) : made;
  return made;
}

export const FLAT = mood([]);
const PLAIN = mood([[Distribution.Scaled, 8]]);
const MIXED = mood([
  [Distribution.Scaled, 7],
  [Distribution.Small, 3],
  [Distribution.Notable, 5],
  [Distribution.Related, 3],
  [Distribution.Literal, 3],
]);
const LITERAL = mood([
  [Distribution.Literal, 26],
  [Distribution.Scaled, 2],
  [Distribution.Small, 1],
]);
const QUOTING = mood([[Distribution.Literal, 32]], { quotes: true });
const RELATED = mood([
  [Distribution.Related, 26],
  [Distribution.Scaled, 3],
]);
const NOTABLE = mood([
  [Distribution.Notable, 27],
  [Distribution.Small, 2],
  [Distribution.Scaled, 1],
]);
const SMALL = mood([[Distribution.Small, 32]]);
export const REUSING = mood(
  [
    [Distribution.Repeat, 23],
    [Distribution.Literal, 2],
    [Distribution.Small, 2],
    [Distribution.Notable, 1],
    [Distribution.Scaled, 2],
  ],
  { echo: 0.5 },
);
const CONSTANT = mood([[Distribution.Repeat, 32]], { echo: 1 });
const COMPLEMENT = mood([[Distribution.Complement, 32]]);
const RISING = mood([[Distribution.Rising, 32]], { order: 1 });
const FALLING = mood([[Distribution.Falling, 32]], { order: -1 });

/** Cases take these in turn, so that every run has its share of each. */
// prettier-ignore
export const MOODS: readonly Mood[] = [
  PLAIN, LITERAL, NOTABLE, RELATED, MIXED, LITERAL, NOTABLE, RISING,
  SMALL, QUOTING, NOTABLE, RELATED, COMPLEMENT, LITERAL, REUSING, RELATED,
  PLAIN, LITERAL, NOTABLE, RELATED, MIXED, QUOTING, NOTABLE, RISING,
  SMALL, LITERAL, FALLING, RELATED, COMPLEMENT, PLAIN, CONSTANT, QUOTING,
];
export const MOODS_WITHOUT_ECHO = MOODS.map(({ withoutEcho }) => withoutEcho);
