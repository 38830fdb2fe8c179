// simple-statistics/simple-statistics#704: quantiles asked for together differ from those asked for one by one.
import { check, type i32, type Int, type NonEmpty } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ quantile }: Untyped) =>
  (sample: number[], percents: number[]): boolean => {
    const shares = percents.map((percent) => percent / 100);
    const together: number[] = quantile(sample, shares);
    return shares.every((share, at) => together[at] === quantile(sample, share));
  };

export const run: Run<typeof property> = (holds, options) =>
  check((sample: NonEmpty<i32[]>, percents: NonEmpty<Int<0, 100>[]>) => holds(sample, percents), options);
