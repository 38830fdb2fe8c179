/** The ways in which a value that is not an edge can be proposed. */
export const enum Way {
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
function mood(shares: [Way, number][], { echo = 0, order = 0, quotes = false } = {}): Mood {
  const ways = new Uint8Array(32);
  ways.set(shares.flatMap(([way, slots]) => Array<Way>(slots).fill(way)));
  const made = { ways, echo, order, quotes, withoutEcho: undefined as unknown as Mood };
  made.withoutEcho = echo > 0 ? mood(shares, { order }) : made;
  return made;
}

export const FLAT = mood([]);
const PLAIN = mood([[Way.Scaled, 8]]);
const MIXED = mood([
  [Way.Scaled, 7],
  [Way.Small, 3],
  [Way.Notable, 5],
  [Way.Related, 3],
  [Way.Literal, 3],
]);
const LITERAL = mood([
  [Way.Literal, 26],
  [Way.Scaled, 2],
  [Way.Small, 1],
]);
const QUOTING = mood([[Way.Literal, 32]], { quotes: true });
const RELATED = mood([
  [Way.Related, 26],
  [Way.Scaled, 3],
]);
const NOTABLE = mood([
  [Way.Notable, 27],
  [Way.Small, 2],
  [Way.Scaled, 1],
]);
const SMALL = mood([[Way.Small, 32]]);
export const REUSING = mood(
  [
    [Way.Repeat, 23],
    [Way.Literal, 2],
    [Way.Small, 2],
    [Way.Notable, 1],
    [Way.Scaled, 2],
  ],
  { echo: 0.5 },
);
const CONSTANT = mood([[Way.Repeat, 32]], { echo: 1 });
const COMPLEMENT = mood([[Way.Complement, 32]]);
const RISING = mood([[Way.Rising, 32]], { order: 1 });
const FALLING = mood([[Way.Falling, 32]], { order: -1 });

/** Cases take these in turn, so that every run has its share of each. */
// prettier-ignore
export const MOODS: readonly Mood[] = [
  PLAIN, LITERAL, NOTABLE, RELATED, MIXED, LITERAL, NOTABLE, RISING,
  SMALL, QUOTING, NOTABLE, RELATED, COMPLEMENT, LITERAL, REUSING, RELATED,
  PLAIN, LITERAL, NOTABLE, RELATED, MIXED, QUOTING, NOTABLE, RISING,
  SMALL, LITERAL, FALLING, RELATED, COMPLEMENT, PLAIN, CONSTANT, QUOTING,
];
export const MOODS_WITHOUT_ECHO = MOODS.map(({ withoutEcho }) => withoutEcho);
