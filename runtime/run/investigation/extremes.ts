/** Finds the values of a case that few programs meet, such as 1e308, and says how to rule each out. */
import { Leaf } from "../../choices/leaf.js";
import { nodesOf, type Span } from "../../choices/span.js";
import type { Extreme } from "../../report/failure.js";
import { show } from "../../report/show.js";
import { BigInts } from "../../strategies/numbers/bigints.js";
import { Moments } from "../../strategies/numbers/dates.js";
import { Floats } from "../../strategies/numbers/floats.js";
import { TextLeaf } from "../../strategies/text/text-leaf.js";
import type { Case } from "../case.js";
import { inputsOf, partsOf, type Part } from "./parts.js";

const MOST_NAMED = 3;

const isExtreme = ({ strategy, choice }: Span): boolean =>
  strategy instanceof Leaf && strategy.isExtreme(choice);

export function hasExtremes(span: Span): boolean {
  return isExtreme(span) || span.children.some(hasExtremes);
}

/** A type to suggest that has no extreme values. For a float, also returns an integer type as an alternative. */
function narrowingsOf({ strategy }: Span): [type: string, ifWhole?: string] {
  if (strategy instanceof Moments) return ['Between<Date, "1970-01-01", "2100-01-01">'];
  // An extreme string is a key of `Object.prototype`, and those have at least seven letters. Suggest a size, since a
  // pattern would also rule out words that the code under test uses.
  if (strategy instanceof TextLeaf) return ["Size<string, 0, 6>"];
  if (strategy instanceof BigInts) return ["Between<bigint, -1e9, 1e9>"];
  return strategy instanceof Floats
    ? ["Between<MultipleOf<number, 0.01>, -1e9, 1e9>", "Int<-1e9, 1e9>"]
    : ["Between<number, -1e9, 1e9>"];
}

/** The innermost parts that have a path and hold an extreme value. */
function extremeParts(part: Part): Part[] {
  if (!hasExtremes(part.span)) return [];
  const inner = partsOf(part, true).flatMap(extremeParts);
  return inner.length > 0 ? inner : [part];
}

/** The first few extreme values of a case, with at most one for each place in the type, such as `lines[].price`. */
export function extremesOf(tried: Case): Extreme[] {
  const found = new Map<string, Extreme>();
  for (const part of inputsOf(tried).flatMap(extremeParts)) {
    const leaf = nodesOf(part.span).find(({ span }) => isExtreme(span))?.span as Span;
    const [type, ifWhole] = narrowingsOf(leaf);
    const value = show(part, { limit: 80 });
    // `type` describes the leaf, so it suits the whole part only if that is the leaf or a date, and not, say, a map.
    const isWhole = leaf === part.span || value.startsWith("new Date(");
    const within = isWhole ? part.within?.(type) : undefined;
    const { path, input } = part;
    const place = path.replace(/\[\d+\]/g, "[]");
    if (!found.has(place)) found.set(place, { path, input, value, isWhole, type, ifWhole, within });
  }
  return [...found.values()].slice(0, MOST_NAMED);
}
