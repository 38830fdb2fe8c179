// Literal keys and values, three levels deep, in untyped JSON.
import type { Json } from "arbitype";
export type Input = Json;
export function holds(input: Input): boolean {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- The code under test reads JSON as untyped code does.
  const message = input as any;
  if (message?.jsonrpc !== "2.0") return true;
  if (message.method !== "resize") return true;
  if (!Array.isArray(message.params)) return true;
  return message.params[1]?.unit !== "em";
}
