// bignumber.js 9.3.1: toPrecision gives one digit too many when rounding carries into a new place.
import { check, type Int } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (BigNumber: Untyped) =>
  (value: number, digits: number): boolean => {
    const text: string = new BigNumber(value).toPrecision(digits);
    return value === 0 || text.replace(/e.*|[-.]/g, "").replace(/^0+/, "").length === digits;
  };

export const run: Run<typeof property> = (holds, options) =>
  check((value: number, digits: Int<1, 21>) => holds(value, digits), options);
