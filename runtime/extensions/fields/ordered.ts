import { Misfit, type Fitting } from "../../choices/fitting.js";
import { Rejection } from "../../choices/rejection.js";
import { remake } from "../../choices/source.js";
import type { Plan } from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { Adjusted, type Row } from "./adjusted.js";

type Pair = readonly [start: string, end: string];

/** Whether `start <= end`, which also works for dates, bigints and strings. True if either value is nullish. */
function isInOrder(start: unknown, end: unknown): boolean {
  return (start ?? null) === null || (end ?? null) === null || (start as number) <= (end as number);
}

/** Swaps the two fields of a pair that is out of order, which keeps them as far apart as they were drawn. */
export class Ordered extends Adjusted {
  constructor(
    inner: BaseStrategy<unknown>,
    private readonly pairs: readonly Pair[],
  ) {
    super(inner, pairs.flat());
  }

  protected changesTo(row: Readonly<Row>): Map<string, unknown> | Rejection {
    const changes = new Map<string, unknown>();
    const at = (key: string): unknown => changes.get(key) ?? row[key];
    // Repeat, since a swap may put another pair out of order if the two pairs share a field.
    for (let swaps = 0; ; swaps++) {
      const pair = this.pairs.find(([start, end]) => !isInOrder(at(start), at(end)));
      if (pair === undefined) return changes;
      const [start, end] = pair;
      const [early, late] = [at(end), at(start)];
      const fits =
        this.strategyAt(start) === this.strategyAt(end) ||
        (this.allows(start, early) && this.allows(end, late));
      if (!fits || swaps > this.pairs.length ** 2)
        return new Rejection(`The search for a value whose \`${start}\` is at most its \`${end}\``);
      changes.set(start, early).set(end, late);
    }
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    const before = fitting.changes;
    const plan = this.inner.fit(value, fitting);
    const row = fitting.changes === before ? remake(this.inner, plan).value : {};
    const pair = this.pairs.find(([start, end]) => !isInOrder(row[start], row[end]));
    if (pair) throw new Misfit(value, `an object whose \`${pair[0]}\` is at most its \`${pair[1]}\``);
    return plan;
  }
}
