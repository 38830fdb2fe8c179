import { Way } from "../engine/moods.js";
import type { Source } from "../engine/source.js";

/** Where JavaScript's integers change their behaviour, and the round numbers that code is built on. */
const LANDMARKS = [
  2 ** 7,
  2 ** 8,
  2 ** 15,
  2 ** 16,
  2 ** 24,
  2 ** 31,
  2 ** 31,
  2 ** 32,
  2 ** 32,
  2 ** 53,
  10,
  100,
  1000,
  1e6,
  1e9,
  60,
  360,
  3600,
];
const POWERS_OF_TWO = Array.from({ length: 65 }, (_, exponent) => 2 ** exponent);
const POWERS_OF_TEN = Array.from({ length: 22 }, (_, exponent) => Number(`1e${exponent}`));
const NUDGES = [0, 0, 1, -1];

/** What a proposal needs to know of a domain of numbers. */
export interface NumberDomain {
  readonly min: number;
  readonly max: number;
  /** The distance to a neighbour. */
  readonly step: number;
  /** The bit length of its greatest magnitude, up to 64. */
  readonly bits: number;
}

const landmarksOf = new WeakMap<NumberDomain, number[]>();

function notable(source: Source, domain: NumberDomain): number {
  const roll = source.random.next();
  const sign = domain.min < 0 && (domain.max <= 0 || (roll & 0x30) === 0) ? -1 : 1;
  const nudge = NUDGES[(roll >>> 6) & 3];
  switch ((roll >>> 8) & 7) {
    case 0:
      return sign * POWERS_OF_TWO[source.below(domain.bits)] + nudge;
    case 1:
      return sign * POWERS_OF_TEN[source.below(domain.bits * 0.302 + 1)] + nudge;
    case 2:
    case 3:
      return sign * POWERS_OF_TWO[source.below(domain.bits)] * (1 + source.below(15));
    case 4:
      return sign * POWERS_OF_TEN[source.below(domain.bits * 0.302)] * (1 + source.below(60));
    default: {
      let landmarks = landmarksOf.get(domain);
      if (!landmarks)
        landmarksOf.set(domain, (landmarks = LANDMARKS.filter((mark) => mark <= 2 ** domain.bits)));
      return sign * source.pick(landmarks) + nudge;
    }
  }
}

function literal(source: Source, domain: NumberDomain): number {
  const value = source.literals?.offer(source, domain, ({ numbers = [] }) =>
    numbers.filter((number) => number >= domain.min - 1 && number <= domain.max + 1),
  );
  if (value === undefined) return notable(source, domain);
  switch (source.random.next() >>> 28) {
    case 0:
    case 1:
    case 2:
      return value + domain.step;
    case 3:
    case 4:
    case 5:
      return value - domain.step;
    case 6:
      return domain.min < 0 ? -value : value * 2;
    case 7:
      return value * (2 + source.below(9));
    default:
      return value;
  }
}

function related(source: Source, domain: NumberDomain): number {
  const { numbers, numberCount } = source;
  const earlier = source.recall(numbers, numberCount);
  switch (source.random.next() >>> 28) {
    case 0:
    case 1:
    case 2:
      return earlier + domain.step;
    case 3:
    case 4:
    case 5:
      return earlier - domain.step;
    case 6:
    case 7:
      return domain.min < 0 ? -earlier : domain.max + domain.min - earlier;
    case 8:
      return (earlier < 0 ? domain.min : domain.max) - earlier + source.pick(NUDGES);
    case 9:
      return earlier + (source.below(17) - 8) * domain.step;
    case 10:
      return source.chance(0.5) ? earlier * source.pick([2, 2, 3, 10, 0.5]) : ~earlier;
    case 11:
      return (
        source.recall(numbers, numberCount, 0) + source.recall(numbers, numberCount, numberCount > 1 ? 1 : 0)
      );
    case 12:
      return (source.chance(0.5) ? earlier : -earlier) + literal(source, domain);
    default:
      return earlier;
  }
}

/** A number that may lie outside the domain, or NaN where `way` has nothing to offer. */
export function proposeNumber(source: Source, way: Way, domain: NumberDomain): number {
  if (way === Way.Notable) return notable(source, domain);
  if (way === Way.Literal) return literal(source, domain);
  if (source.numberCount === 0) return NaN;
  if (way === Way.Related) return related(source, domain);
  if (way === Way.Repeat) return source.recall(source.numbers, source.numberCount);
  // Consecutive numbers in some cases, and wider gaps in the others.
  const gap =
    domain.step *
    (1 + source.below(source.swarm & 0x100 ? 1 : Math.min(1000, POWERS_OF_TWO[domain.bits] / 64)));
  return source.recall(source.numbers, source.numberCount, 0) + (way === Way.Rising ? gap : -gap);
}

/** A whole number of up to `bits` bits, whose length is drawn evenly. */
export function scaled(source: Source, bits: number): number {
  return Math.floor(((source.random.next() >>> 0) / 2 ** 32) * POWERS_OF_TWO[2 + source.below(bits - 1)]);
}
