import type { Span } from "../choices/span.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { print } from "../values/print.js";

function forReader(span: Span, free: ReadonlySet<Span> | undefined): Span {
  const children = span.children.map((child) => forReader(child, free));
  return { ...span, children, shown: free?.has(span) ? "free" : "whole" };
}

/**
 * Prints a generated value for a message, as source code with enum members by name. Object fields whose spans are in
 * `free` are left out. With a `limit`, the result is one line of about that length.
 */
export function show(
  { strategy, span }: { strategy: BaseStrategy<unknown>; span: Span },
  { limit, free }: { limit?: number; free?: ReadonlySet<Span> } = {},
): string {
  return print(strategy.stored(forReader(span, free)), limit);
}
