// mcollina/msgpack5#39 and release 3.3.0: large whole numbers do not survive a round trip.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export function property(msgpack5: Untyped) {
  const { encode, decode } = msgpack5({ forceFloat64: true });
  return (value: number): boolean => decode(encode(value)) === value;
}

export const run: Run<typeof property> = (holds, options) => check((value: number) => holds(value), options);
