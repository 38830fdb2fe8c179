import { combine } from "../../choices/hash.js";
import { Leaf } from "../../choices/leaf.js";
import { sizeOf, type Choice, type Span } from "../../choices/span.js";
import { isOn } from "../../propose/weights.js";
import { Product } from "../../strategies/basic/product.js";
import type { Fields } from "../fields.js";
import type { Feedback, Note, Tried } from "./feedback.js";

/** Shapes are hashed to numbers below this limit, which bounds the corpus. The few collisions cost little. */
const SHAPE_LIMIT = 2 ** 15;
/** A value's place is identified by this many of the last fields on the path to it. */
const PATH = 3;
/** How many levels of unions and lists are hashed by the deeper of the two calls to `outline`. */
const DEPTH = 3;
/** The size, in spans, of the largest case to keep. Larger ones are slow to mutate and run, and add little. */
const LARGEST = 150;
/** Caps the share of mutants, so that some fresh cases are tried even if nearly all are rejected. */
const MOST_SHARE = 0.9;
const LOOKS_AHEAD = isOn("shapes: skip mutants with none new");

/** Groups counts into buckets, as fuzzers do with hit counts: 0, 1, 2, 3 to 4, 5 to 6, 7 to 10 and so on. */
export function bucket(count: number): number {
  return Math.floor(2 * Math.log2(count + 1));
}

/** Hashes the union arms and list lengths in `span`, down to `depth` levels of unions and lists. */
function outline({ strategy, choice, children }: Span, depth: number): number {
  if (strategy instanceof Leaf) return 0;
  const isProduct = strategy instanceof Product;
  let hash = isProduct ? 0 : ((choice as number | undefined) ?? bucket(children.length)) + 1;
  const shown = isProduct ? children.length : depth > 1 ? Math.min(2, children.length) : 0;
  for (let at = 0; at < shown; at++)
    hash = combine(hash + 1, outline(children[at], isProduct ? depth : depth - 1));
  return hash;
}

/** In fresh cases, how many values preconditions have judged and how many they refused. */
export interface Refusals {
  judged: number;
  refused: number;
}

/**
 * Reports the local shapes of accepted cases, since bugs hide behind shapes that valid values rarely have. A shape is
 * one of three things: the arms and list lengths below a field, a small number in a field, or two fields with equal
 * values. In a syntax tree, one shape might be "a call of a function that uses its parameter".
 */
export class Shapes implements Feedback {
  readonly prefersNewer = true;
  private readonly seen = new Set<number>();

  constructor(
    private readonly fields: Fields,
    private readonly refusals: Refusals,
  ) {}

  observe({ root, isAccepted }: Tried, note: Note): void {
    if (!isAccepted || this.refusals.refused === 0) return;
    if (this.seen.size > 0 && sizeOf(root) > LARGEST) return;
    for (const shape of new Set(this.shapesOf(root))) {
      this.seen.add(shape);
      note(shape, 0);
    }
  }

  /** The share of mutants grows with the share of values that preconditions refuse. */
  share(): number {
    const { refused, judged } = this.refusals;
    return Math.min(MOST_SHARE, (2 * refused) / (judged + 10));
  }

  isPromising(root: Span): boolean {
    return !LOOKS_AHEAD || this.shapesOf(root).some((shape) => !this.seen.has(shape));
  }

  private shapesOf(root: Span): number[] {
    const shapes: number[] = [];
    const add = (place: number, what: number): unknown =>
      shapes.push(combine(place, what) & (SHAPE_LIMIT - 1));
    const firstPlaces = new Map<Choice, number>();
    const path: number[] = [];
    const visit = (span: Span, field: number): void => {
      const { strategy, choice, children } = span;
      if (strategy instanceof Product) {
        for (let at = 0; at < children.length; at++) {
          const inner = this.fields.at(strategy, at);
          path.push(inner);
          visit(children[at], inner);
          path.pop();
        }
        return;
      }
      let place = 0;
      for (let at = Math.max(0, path.length - PATH); at < path.length; at++) place = combine(place, path[at]);
      if (strategy instanceof Leaf) {
        const amount = typeof choice === "string" ? bucket(choice.length) : Number(choice);
        add(place, amount >= 0 && amount < 4 ? amount : -1);
        const first = firstPlaces.get(choice as Choice);
        if (first === undefined) firstPlaces.set(choice as Choice, place);
        else add(field, first);
      } else if (strategy.isEditable) {
        add(place, outline(span, 1));
        add(field + 1, outline(span, DEPTH));
        for (const child of children) visit(child, field);
      }
    };
    visit(root, 0);
    add(0, bucket(shapes.length));
    return shapes;
  }
}
