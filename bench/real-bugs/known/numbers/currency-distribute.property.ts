// scurker/currency.js#99: distributing a few negative cents gives positive shares.
import { check, type i32, type Int } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (currency: Untyped) =>
  (cents: number, parts: number): boolean => {
    const shares: { intValue: number }[] = currency(cents / 100).distribute(parts);
    return shares.length === parts && shares.reduce((sum, share) => sum + share.intValue, 0) === cents;
  };

export const run: Run<typeof property> = (holds, options) =>
  check((cents: i32, parts: Int<1, 100>) => holds(cents, parts), options);
