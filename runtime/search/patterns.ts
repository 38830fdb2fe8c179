import { combine } from "../choices/hash.js";
import { Leaf } from "../choices/leaf.js";
import { mix } from "../choices/random.js";
import type { Choice, Span } from "../choices/span.js";
import { Product } from "../strategies/basic/product.js";

/** Patterns are numbers below this. A few collide, which costs little. */
export const PATTERN_LIMIT = 2 ** 15;
/** A place is known by so many of the fields on the way to it. */
const PATH = 3;
/** An outline goes so many arms or lists deep. */
const DEPTH = 3;

/** As fuzzers count hits: 0, 1, 2, 3 to 4, 5 to 6, 7 to 10 and so on. */
export function bucket(count: number): number {
  return Math.floor(2 * Math.log2(count + 1));
}

/** The arms and lengths of `span`, down to `depth` of them. */
function outline({ strategy, choice, children }: Span, depth: number): number {
  if (strategy instanceof Leaf) return 0;
  const isProduct = strategy instanceof Product;
  let hash = isProduct ? 0 : ((choice as number | undefined) ?? bucket(children.length)) + 1;
  const shown = isProduct ? children.length : depth > 1 ? Math.min(2, children.length) : 0;
  for (let at = 0; at < shown; at++)
    hash = combine(hash + 1, outline(children[at], isProduct ? depth : depth - 1));
  return hash;
}

/**
 * Finds the local patterns of a tree of choices: a part's outline at its place, a small number at its place, and the
 * places of equal leaves. "A call of a function that uses its parameter" is one. Bugs hide behind those that valid
 * values rarely have.
 */
export class Patterns {
  /** In the order of this run, which other runs in the process must not change. */
  private readonly ids = new Map<object, number>();

  private idOf(strategy: object): number {
    if (!this.ids.has(strategy)) this.ids.set(strategy, mix(this.ids.size + 1));
    return this.ids.get(strategy) as number;
  }

  /** Those of `root`, with repeats. */
  of(root: Span): number[] {
    const patterns: number[] = [];
    const note = (place: number, what: number): unknown =>
      patterns.push(combine(place, what) & (PATTERN_LIMIT - 1));
    const firstPlaces = new Map<Choice, number>();
    const fields: number[] = [];
    const visit = (span: Span, field: number): void => {
      const { strategy, choice, children } = span;
      if (strategy instanceof Product) {
        const id = this.idOf(strategy);
        for (let at = 0; at < children.length; at++) {
          fields.push(id + at);
          visit(children[at], id + at);
          fields.pop();
        }
        return;
      }
      let place = 0;
      for (let at = Math.max(0, fields.length - PATH); at < fields.length; at++)
        place = combine(place, fields[at]);
      if (strategy instanceof Leaf) {
        const amount = typeof choice === "string" ? bucket(choice.length) : Number(choice);
        note(place, amount >= 0 && (amount < 4 || typeof choice === "string") ? amount : -1);
        const first = firstPlaces.get(choice as Choice);
        if (first === undefined) firstPlaces.set(choice as Choice, place);
        else note(field, first);
      } else if (strategy.isEditable) {
        note(place, outline(span, 1));
        note(field + 1, outline(span, DEPTH));
        for (const child of children) visit(child, field);
      }
    };
    visit(root, 0);
    note(0, bucket(patterns.length));
    return patterns;
  }
}
