// msgpack5 2.3.0: the one-byte form of -32, as other encoders write it, cannot be decoded.
import { check, type i32 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export function property(msgpack5: Untyped, reference: Untyped) {
  const { decode } = msgpack5();
  return (value: number): boolean => decode(Buffer.from(reference.encode(value))) === value;
}

export const run: Run<typeof property> = (holds, options) => check((value: i32) => holds(value), options);
