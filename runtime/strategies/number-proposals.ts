/**
 * Numbers that are likelier than others to show a bug. The choices are table look-ups on the bits of one roll,
 * because a random branch costs more than all the arithmetic around it.
 */
import { Way } from "../engine/moods.js";
import type { Source } from "../engine/source.js";
import type { Literals } from "../schema.js";

/** What a proposal needs to know of a domain of numbers. */
export interface NumberDomain {
  readonly min: number;
  readonly max: number;
  /** The distance to a neighbour. */
  readonly step: number;
  /** The bit length of its greatest magnitude, up to 64. */
  readonly bits: number;
}

const POWERS_OF_TWO = Float64Array.from({ length: 65 }, (_, exponent) => 2 ** exponent);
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
  2 ** 53,
  10,
  100,
  1000,
  60,
  360,
  3600,
];

function repeated<T>(shares: [times: number, value: T][]): T[] {
  return shares.flatMap(([times, value]) => Array<T>(times).fill(value));
}

/** In ascending order, so that a domain's share of them is a prefix. */
const NOTABLE = new Float64Array(
  [
    ...[...POWERS_OF_TWO].flatMap((power) => [
      power,
      power,
      power,
      power - 1,
      power + 1,
      ...[3, 5, 7, 11, 13].map((odd) => odd * power),
    ]),
    ...Array.from({ length: 20 }, (_, exponent) => 10 ** exponent).flatMap((power) => [
      ...repeated([
        [4, power],
        [2, power - 1],
        [2, power + 1],
      ]),
      ...[2, 3, 4, 5, 12, 19, 25, 36].map((factor) => factor * power),
    ]),
    ...LANDMARKS.flatMap((mark) =>
      repeated([
        [7, mark],
        [4, mark - 1],
        [4, mark + 1],
      ]),
    ),
  ].filter((value) => value > 1),
).sort();
/** By bit length, how many of them fit. */
const NOTABLE_COUNTS = new Int32Array(POWERS_OF_TWO.length);
for (let bits = 0, count = 0; bits < NOTABLE_COUNTS.length; NOTABLE_COUNTS[bits++] = count) {
  while (NOTABLE[count] <= POWERS_OF_TWO[bits] + 1) count++;
}

/** 32 ways to make a number from another: times the first, plus the second in steps. NaN marks a rarer way. */
function variations(shares: [times: number, value: [factor: number, steps: number]][]): Float64Array {
  return new Float64Array(repeated(shares).flat());
}

const OF_LITERAL = variations([
  [14, [1, 0]],
  [6, [1, 1]],
  [6, [1, -1]],
  [1, [-1, 0]],
  [1, [2, 0]],
  [4, [NaN, 0]],
]);
const OF_EARLIER = variations([
  [6, [1, 0]],
  [7, [1, 1]],
  [6, [1, -1]],
  [6, [-1, 0]],
  [1, [-1, -1]],
  [1, [2, 0]],
  [1, [1, 2]],
  [4, [NaN, 0]],
]);

export function notable(domain: NumberDomain, roll: number): number {
  const value = NOTABLE[(((roll >>> 9) & 0x7fff) * NOTABLE_COUNTS[domain.bits]) >>> 15];
  // A quarter are negative, where both signs fit.
  return domain.min >= 0 ? value : domain.max <= 0 ? -value : value * (1 - ((roll >>> 6) & (roll >>> 7) & 2));
}

function fitting({ numbers = [] }: Literals, domain: NumberDomain): number[] {
  return numbers.filter((number) => number >= domain.min - 1 && number <= domain.max + 1);
}

function literal(source: Source, domain: NumberDomain, roll: number): number {
  const value = source.literals?.offer(source, domain, fitting);
  if (value === undefined) return notable(domain, roll);
  const way = ((roll >>> 7) & 31) * 2;
  const varied = value * OF_LITERAL[way] + domain.step * OF_LITERAL[way + 1];
  if (!Number.isNaN(varied)) return varied;
  // A multiple, or somewhere around it, which may be inside a range that two literals mark.
  return roll & 0x1000 ? value * (2 + source.below(9)) : Math.round(value * (source.below(2048) / 1024));
}

/** An earlier number, or its neighbour, negation or double. NaN for the rarer relations. */
export function akin(source: Source, step: number, roll: number): number {
  const way = (roll >>> 6) & 62;
  return (
    source.recall(source.numbers, source.numberCount, roll >>> 12) * OF_EARLIER[way] +
    step * OF_EARLIER[way + 1]
  );
}

function related(source: Source, domain: NumberDomain, roll: number): number {
  const varied = akin(source, domain.step, roll);
  if (!Number.isNaN(varied)) return varied;
  const earlier = source.recall(source.numbers, source.numberCount, roll >>> 12);
  switch ((roll >>> 20) & 3) {
    case 0:
      return earlier + (source.below(17) - 8) * domain.step;
    case 1:
      return earlier * [3, 10, 0.5, 0.5][(roll >>> 22) & 3];
    case 2:
      return earlier + source.recall(source.numbers, source.numberCount, 0);
    default:
      return earlier + literal(source, domain, source.random.next());
  }
}

/** What brings the last number up to a literal or to the domain's limit, or else a part of that total. */
function complement(source: Source, domain: NumberDomain, roll: number): number {
  const named =
    source.literals?.hasNumbers && source.turn % 5 > 1
      ? source.literals.favourite(source, domain, fitting)
      : undefined;
  const total = named ?? Math.min(domain.max, 2 ** 53);
  const last = source.numberCount > 0 ? source.recall(source.numbers, source.numberCount, 0) : NaN;
  if (last / total > 0 && last / total < 1) return total - last + ((roll & 0x300) === 0 ? domain.step : 0);
  return Math.floor(total * (((roll >>> 8) & 0xffff) / 0x10000));
}

/** A number that may lie outside the domain, or NaN where `way` has nothing to offer. It uses bits 7 to 23 of `roll`. */
export function proposeNumber(source: Source, way: Way, domain: NumberDomain, roll: number): number {
  if (way === Way.Notable) return notable(domain, roll);
  if (way === Way.Literal) return literal(source, domain, roll);
  if (way === Way.Complement) return complement(source, domain, roll);
  if (source.numberCount === 0) return NaN;
  if (way === Way.Related) return related(source, domain, roll);
  if (way === Way.Repeat) return source.recall(source.numbers, source.numberCount, roll >>> 12);
  // By case: consecutive numbers, small gaps with ties, or wide gaps.
  const share = ((roll >>> 8) & 0xffff) / 0x10000;
  const widest = source.toll < 8 ? 1 + POWERS_OF_TWO[Math.min(domain.bits, 32)] / 128 : 0;
  const gap = domain.step * Math.floor(source.toll > 8 ? share * 4 : 1 + share * widest);
  return source.recall(source.numbers, source.numberCount, 0) + (way === Way.Rising ? gap : -gap);
}

/** A whole number of up to `bits` bits, whose length is drawn evenly from bits 8 to 23 of `roll`. */
export function scaled(bits: number, roll: number, random: number): number {
  const length = 2 + ((((roll >>> 8) & 0xffff) * (bits - 1)) >>> 16);
  return Math.floor((random >>> 0) * POWERS_OF_TWO[length] * 2 ** -32);
}
