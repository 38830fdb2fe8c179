// @msgpack/msgpack 2.8.0: a reused Encoder overwrites what it returned before.
import { check, type Json } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ Encoder, decode }: Untyped) =>
  (values: unknown[]): boolean => {
    if (JSON.stringify(values).includes('"__proto__":')) return true; // A key that the library refuses on purpose.
    const encoder = new Encoder();
    const messages = values.map((value) => encoder.encode(value));
    return JSON.stringify(messages.map((message) => decode(message))) === JSON.stringify(values);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((values: Json[]) => holds(values), options);
