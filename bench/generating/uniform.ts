import { createRandom, Uniform } from "arbitype";
import { uniformBigInt } from "pure-rand/distribution/uniformBigInt";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { amount, times } from "../report/figures.js";
import { interleave, time } from "../statistics.js";
import type { Plan, Table } from "../suite.js";

const SAMPLES = 500_000;
const BIG = 10n ** 30n;

const nanosecondsEach = (sample: () => unknown) => (): number =>
  time(() => {
    let last: unknown;
    for (let i = 0; i < SAMPLES; i++) last = sample();
    return last;
  }) *
  (1e6 / SAMPLES);

export function uniformTable({ rounds, wants }: Plan): Table {
  const [ours, theirs] = [createRandom(1), xoroshiro128plus(1)];
  const [small, wide] = [Uniform.int(0, 1000), Uniform.int(0, 1e15)];
  const [float, big] = [Uniform.float(0, 1), Uniform.bigint(0n, BIG)];
  const pairs: [name: string, ...samplers: (() => unknown)[]][] = [
    ["integer to 1,000", () => small.sample(ours), () => uniformInt(theirs, 0, 1000)],
    ["integer to 10^15", () => wide.sample(ours), () => uniformInt(theirs, 0, 1e15)],
    ["float to 1", () => float.sample(ours), () => uniformFloat64(theirs)],
    ["bigint to 10^30", () => big.sample(ours), () => uniformBigInt(theirs, 0n, BIG)],
  ];
  const rows = pairs
    .filter(([name]) => wants(`uniform ${name}`))
    .map(([name, ...samplers]) => {
      const [uniform, pureRand] = interleave(rounds, samplers.map(nanosecondsEach));
      return [name, amount(uniform), amount(pureRand), times(pureRand / uniform)];
    });
  return [["Nanoseconds a sample", "Uniform", "pure-rand", "Speed"], ...rows];
}
