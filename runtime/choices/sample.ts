import type { SampleOptions } from "../types/strategy.js";
import { checkCount, checkKeys, checkNumber } from "../values/arguments.js";
import { placeOf } from "../values/stack.js";
import { DEFAULT_EDGE_BIAS, edgeBiasAt } from "../propose/edge-bias.js";
import { parseSeed } from "../propose/random.js";
import { Rejection } from "./rejection.js";
import { Source } from "./source.js";
import type { BaseStrategy } from "./strategy.js";
import { State } from "./state.js";

const MAX_REJECTIONS = 1000;

/** Generates `count` values, and maps each through `finish`, which also gets the value's source. */
export function sampleWith<T, R>(
  strategy: BaseStrategy<T>,
  count: number,
  options: SampleOptions,
  finish: (value: T, source: Source) => R,
): R[] {
  checkCount(count, "The count of `sample`");
  checkKeys(options, ["seed", "edgeBias"], "option of `sample`");
  const seed = parseSeed(options.seed, "The option `seed`");
  const mean = checkNumber(options.edgeBias ?? DEFAULT_EDGE_BIAS, "The option `edgeBias`");
  const results: R[] = [];
  const run = new State();
  for (let index = 0, rejected = 0; results.length < count; index++) {
    const source = Source.fresh(seed, index, edgeBiasAt((index % count) / count, mean));
    source.run = run;
    try {
      results.push(finish(strategy.generate(source), source));
      rejected = 0;
    } catch (thrown) {
      if (!Rejection.is(thrown)) throw thrown;
      if (++rejected >= MAX_REJECTIONS) {
        const message = `${thrown.reason}${placeOf(thrown.origin)} rejected ${MAX_REJECTIONS} samples in a row.`;
        throw new Error(message, { cause: thrown });
      }
    }
  }
  return results;
}
