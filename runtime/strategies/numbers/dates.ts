import { fraction } from "../../propose/random.js";
import { weighted } from "../../propose/weights.js";
import { LiteralSelection } from "../../propose/dictionary.js";
import { Misfit } from "../../choices/fitting.js";
import type { Rank } from "../../choices/leaf.js";
import { Distribution } from "../../propose/profile.js";
import type { Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { Grid } from "./grid.js";
import { Integers } from "./integers.js";
import type { Numeric } from "./number-leaf.js";
import { ordinaryTimes } from "./ordinary.js";

const MAX_TIME = 8.64e15;
const HOUR = 3_600_000;
const DAY = 24 * HOUR;
// Fake timers replace `Date`, but leave this function working.
const { UTC } = Date;
const EVERYDAY = { from: UTC(1960, 0), days: 100 * 365 };
const YEARS = [1900, 1969, 1970, 1999, 2000, 2038, 2100, 2100, 2200, 9999, 10000, 999];
/** Notable times, such as where 32-bit seconds overflow and where four-digit years begin and end. */
const MOMENTS = [
  2 ** 31 * 1000,
  2 ** 32 * 1000,
  -(2 ** 31) * 1000,
  1e12,
  -62167219200000,
  -62135596800000,
  -59011459200000,
  253402300800000,
];
const TIMES_OF_DAY = [0, 0, 0, DAY - 1, DAY - 1000, 12 * HOUR, HOUR, 23 * HOUR];
const GAPS = [0, 0, 1, 1000, HOUR, DAY, DAY, 7 * DAY, 30 * DAY, 365 * DAY];

/** Daylight saving in North America and Europe changes on the first Sunday on or after each `[month, day]`. */
const CLOCK_CHANGES = [
  [2, 8],
  [10, 1],
  [2, 25],
  [9, 25],
];
/** The chance of a date in the `EVERYDAY` range, if the domain is wider than that range. */
const EVERYDAY_CHANCE = 0.85;

const BOUNDARY_YEARS = weighted<(source: Source) => number>({
  notable: [3, (source) => source.pick(YEARS)],
  leap: [3, (source) => 1972 + 4 * source.below(17)],
  everyday: [4, (source) => 1971 + source.below(70)],
});
const BOUNDARY_TIMES = weighted<(source: Source) => number>({
  notable: [3, (source) => source.pick(TIMES_OF_DAY)],
  any: [1, (source) => source.below(DAY)],
});

function clockChange(source: Source, year: number): number {
  const [month, earliest] = source.pick(CLOCK_CHANGES);
  const weekday = (UTC(year, month, earliest) / DAY + 4) % 7;
  return UTC(year, month, earliest + ((7 - weekday) % 7)) + source.below(24) * (HOUR / 2);
}

/** The period to search for local clock changes, and the chance of picking one instead of a `calendarBoundary`. */
const LOCAL_CHANGES = { from: UTC(1990, 0), to: UTC(2037, 0), chance: 0.25 };
const offsetAt = (time: number): number => new Date(time).getTimezoneOffset();

/** Whether the local UTC offset at `time` differs from the offset four or eight months earlier. */
const changesLocalClock = (time: number): boolean =>
  [120, 240].some((days) => offsetAt(time - days * DAY) !== offsetAt(time));

/** Finds by bisection a moment within a year after `start` at which the local UTC offset changes, if any. */
function localChangeAfter(start: number): number | undefined {
  let low = Math.floor(start);
  let high = [120, 240, 360].map((days) => low + days * DAY).find((time) => offsetAt(time) !== offsetAt(low));
  while (high !== undefined && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    [low, high] = offsetAt(middle) === offsetAt(low) ? [middle, high] : [low, middle];
  }
  return high;
}

/** Days of January, where 0 is 31 December. Around New Year, a day's week may belong to the other year. */
const AROUND_NEW_YEAR = [0, 0, 0, 1, 1, -1, -2, 2, 3];

const BOUNDARIES = weighted<(source: Source, year: number, time: number) => number>({
  leapDay: [2, (_, year, time) => UTC(year - (year % 4), 1, 29) + time],
  endOfFebruary: [1, (source, year, time) => UTC(year, 1, 28 + source.below(2)) + time],
  newYear: [2, (source, year, time) => UTC(year + source.below(2), 0, source.pick(AROUND_NEW_YEAR)) + time],
  overflow: [1, (source) => source.inTurn(MOMENTS) - source.below(2)],
  clockChange: [1, clockChange],
  endOfMonth: [2, (source, year, time) => UTC(year, source.below(12), source.pick([0, 0, 1])) + time],
});

function calendarBoundary(source: Source): number {
  return source.pick(BOUNDARIES)(
    source,
    source.pick(BOUNDARY_YEARS)(source),
    source.pick(BOUNDARY_TIMES)(source),
  );
}

const literalMoments = new LiteralSelection<number>(({ numbers = [], strings = [] }) => [
  ...numbers
    .filter((year) => Number.isInteger(year) && year >= 1000 && year <= 9999)
    .map((year) => UTC(year, 0)),
  ...numbers.filter((time) => time >= 1e11),
  ...strings.filter((text) => /^\d{4}-\d\d(-\d\d(T.*Z)?)?$/.test(text)).map(Date.parse),
]);

/** Milliseconds since 1970, stored as ISO text. Whole days rank as simplest, with dates from 1970 on before others. */
export class Moments extends Integers {
  override readonly units = [DAY, HOUR, 60_000, 1000].map(BigInt);

  /** `limits` are the defaults for `min` and `max`. */
  constructor(min?: number, max?: number, limits: readonly number[] = [-MAX_TIME, MAX_TIME], step = 1) {
    super(new Grid({ min: BigInt(min ?? limits[0]), max: BigInt(max ?? limits[1]), step: BigInt(step) }));
    this.ordinary = ordinaryTimes(min, max);
  }

  protected override propose(source: Source, distribution: Distribution): Numeric | undefined {
    const last = source.history.numbers.latest();
    switch (distribution) {
      case Distribution.Notable:
      case Distribution.Small:
        return this.nearLocalChange(source) ?? calendarBoundary(source);
      case Distribution.Literal: {
        const moment = literalMoments.pick(source);
        return moment === undefined
          ? calendarBoundary(source)
          : moment + source.pick([0, 0, 0, 1, -1, DAY, -DAY, 180 * DAY]);
      }
      case Distribution.Repeat:
        return super.propose(source, distribution);
      case Distribution.Simple:
        return this.domain.origin + source.below(4) * DAY;
      default: {
        if (distribution === Distribution.LogUniform || last === undefined) return this.everyday(source);
        return Number(last) + (source.profile.order || source.sign()) * source.pick(GAPS);
      }
    }
  }

  protected override stepped(value: Numeric, steps: number, source: Source): number {
    return Number(value) + steps * (source.pick(GAPS) || 1);
  }

  /** Sometimes returns a moment in or near an hour that the local clock skips or repeats. Otherwise `undefined`. */
  private nearLocalChange(source: Source): number | undefined {
    const [from, to] = [
      Math.max(this.domain.min, LOCAL_CHANGES.from),
      Math.min(this.domain.max, LOCAL_CHANGES.to),
    ];
    if (from >= to || !changesLocalClock(to) || !source.chance(LOCAL_CHANGES.chance)) return undefined;
    const change = localChangeAfter(from + fraction(source) * Math.max(0, to - from - 180 * DAY));
    return change && change + source.pick([-HOUR, -HOUR / 2, -1, 0, 0, HOUR / 2, HOUR - 1, HOUR]);
  }

  private everyday(source: Source): number {
    return EVERYDAY.from + source.below(EVERYDAY.days) * DAY + source.below(DAY);
  }

  protected override uniform(source: Source): number {
    const value = this.snap(this.everyday(source));
    const isWide = this.count * this.domain.step > EVERYDAY.days * DAY;
    return isWide && value !== undefined && source.chance(EVERYDAY_CHANCE) ? value : super.uniform(source);
  }

  override rank(value: number): Rank {
    const [roundness, distance] = super.rank(value);
    return [roundness, value < 0 ? 1 : 0, distance];
  }

  /** Yields the same time on 1 January 1970, then in each year of the 28-year calendar cycle, then in each month. */
  override *relatives(value: number): Iterable<number> {
    yield ((value % DAY) + DAY) % DAY;
    for (let year = 1970; year < 1998; year++) yield new Date(value).setUTCFullYear(year);
    // Drops invalid dates: in the first and last years that `Date` supports, some months are out of range.
    for (let month = 0; month < 12; month++)
      yield* [new Date(value).setUTCMonth(month), UTC(1970, month + 1, 0)].filter(
        (time) => !Number.isNaN(time),
      );
  }

  override describe(): string {
    return `a date from ${new Date(this.domain.min).toISOString()} to ${new Date(this.domain.max).toISOString()}`;
  }

  override stored(span: Span): unknown {
    return new Date(span.choice as number).toISOString();
  }

  override fit(value: unknown): Plan {
    const time = typeof value === "string" ? Date.parse(value) : value;
    if (this.has(time)) return super.fit(time);
    throw new Misfit(value, this.describe());
  }
}
