// bytes 3.1.1: thousandsSeparator also groups the digits of the fraction.
import { check, type Int, type usize } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (bytes: Untyped) =>
  (count: number, decimalPlaces: number): boolean => {
    const plain: string = bytes.format(count, { decimalPlaces });
    const grouped = plain.replace(/^\d+/, (whole) => BigInt(whole).toLocaleString("en-US"));
    return bytes.format(count, { decimalPlaces, thousandsSeparator: "," }) === grouped;
  };

export const run: Run<typeof property> = (holds, options) =>
  check((count: usize, decimalPlaces: Int<0, 10>) => holds(count, decimalPlaces), options);
