// kriszyp/msgpackr#8: packing a large bigint throws.
import { check, type u64 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ pack, unpack }: Untyped) =>
  (value: bigint): boolean =>
    unpack(pack(value)) === value;

export const run: Run<typeof property> = (holds, options) => check((value: u64) => holds(value), options);
