import { combine } from "../../choices/hash.js";
import { Leaf } from "../../choices/leaf.js";
import { sizeOf, type Choice, type Span } from "../../choices/span.js";
import { isOn } from "../../propose/weights.js";
import { Product } from "../../strategies/basic/product.js";
import type { Fields } from "../fields.js";
import type { Feedback, Note, Tried } from "./feedback.js";

/** Shapes are numbers below this, which bounds the corpus. A few collide, which costs little. */
const SHAPE_LIMIT = 2 ** 15;
/** A place is known by so many of the fields on the way to it. */
const PATH = 3;
/** An outline goes so many arms or lists deep. */
const DEPTH = 3;
/** In spans. Larger cases take long to mutate and to run, and show little more. */
const LARGEST = 150;
/** However rarely fresh cases are accepted, some are still tried. */
const MOST_SHARE = 0.9;
const LOOKS_AHEAD = isOn("shapes: skip mutants with none new");

/** As fuzzers count hits: 0, 1, 2, 3 to 4, 5 to 6, 7 to 10 and so on. */
export function bucket(count: number): number {
  return Math.floor(2 * Math.log2(count + 1));
}

/** A hash of the arms and lengths of `span`, down to `depth` of them. */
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
 * The local shapes of the cases that a precondition accepted: a part's outline at its place, a small number at its
 * place, and the places of equal leaves. "A call of a function that uses its parameter" is one. Bugs hide behind the
 * shapes that valid values rarely have.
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

  /** The more is refused, the more cases are mutants. */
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
