import type { Decider } from "../choices/recorder.js";
import type { Span } from "../choices/span.js";
import { measure } from "../shrink/order.js";
import { rootOf } from "../strategies/basic/product.js";

/** Tries every combination of choices once, like an odometer. It adds a wheel whenever a case makes a new choice. */
export class Enumerator implements Decider {
  /** True once the domain turns out to have more than `limit` combinations, which ends the enumeration. */
  abandoned = false;
  private readonly wheels: { position: number; count: number }[] = [];
  private depth = 0;
  private width: number;
  private readonly tried = new Set<string>();

  /** `known` is the number of combinations of the parameters alone, without any values that the property draws. */
  constructor(
    private readonly known: number,
    private readonly limit: number,
  ) {
    this.width = known;
  }

  decide(count: number): number | undefined {
    this.abandoned ||= count > this.limit;
    if (this.abandoned) return undefined;
    return (this.wheels[this.depth++] ??= { position: 0, count }).position;
  }

  widen(count: number): void {
    this.width *= count;
    this.abandoned ||= this.width > this.limit;
  }

  /** Whether these arguments were tried already. In a `Sorted` list, `[0, 1]` and `[1, 0]` give the same value. */
  isDuplicate(roots: Span[]): boolean {
    const key = measure(rootOf(roots)).key;
    // Equal arguments are not a duplicate if the body draws more values.
    return (
      !this.abandoned && this.depth >= this.wheels.length && this.tried.size === this.tried.add(key).size
    );
  }

  /** Moves to the next combination. False if there is none. */
  advance(): boolean {
    const { wheels } = this;
    wheels.length = this.depth;
    this.depth = 0;
    this.width = this.known;
    while (wheels.length > 0 && ++wheels[wheels.length - 1].position === wheels[wheels.length - 1].count)
      wheels.pop();
    return wheels.length > 0;
  }
}
