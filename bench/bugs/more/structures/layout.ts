import type { u16 } from "arbitype";

export type Layout = { pane: u16 } | { first: Layout; second: Layout };

/** Bug: a split into two equal splits is taken for a repeat, and half of its panes vanish. */
export function tidy(layout: Layout): Layout {
  if ("pane" in layout) return layout;
  const [first, second] = [tidy(layout.first), tidy(layout.second)];
  const repeats = !("pane" in first) && JSON.stringify(first) === JSON.stringify(second);
  return repeats ? first : { first, second };
}

export const paneCount = (layout: Layout): number =>
  "pane" in layout ? 1 : paneCount(layout.first) + paneCount(layout.second);
