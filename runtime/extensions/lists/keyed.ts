import { Misfit, type Fitting } from "../../choices/fitting.js";
import { remake, type Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { pathTo, valueAt } from "../../strategies/collections/list-rules.js";
import { isPlainObject, Made, unmake } from "../../values/made.js";

/** A `Map` or a record of a list's items, keyed by a field of each item. It is stored like any other map or record. */
export class Keyed extends Wrapper<unknown[], object> {
  private readonly path: string[];

  /** The items of `list` must have distinct values in the field `key`. */
  constructor(
    list: BaseStrategy<unknown[]>,
    private readonly key: string,
    private readonly isMap: boolean,
  ) {
    super(list);
    this.path = pathTo(key);
  }

  private keysOf(items: readonly unknown[]): PropertyKey[] {
    return items.map((item) => valueAt(item, this.path) as PropertyKey);
  }

  generate(source: Source): object {
    const items = this.inner.generate(source);
    const entries = this.keysOf(items).map((key, at) => [key, items[at]] as const);
    return this.isMap ? new Map(entries) : Object.fromEntries(entries);
  }

  override stored(span: Span): unknown {
    const items = this.inner.stored(span) as unknown[];
    const entries = this.keysOf(remake(this.inner, span).value).map((key, at) => [key, items[at]] as const);
    return this.isMap ? new Made("new Map", [entries]) : Object.fromEntries(entries);
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    const made = unmake(value);
    const entries = (
      this.isMap
        ? made?.maker === "new Map" && (made.from[0] ?? [])
        : isPlainObject(value) && Object.entries(value)
    ) as false | [unknown, unknown][];
    const misfit = new Misfit(
      value,
      `a ${this.isMap ? "map" : "record"} whose keys are the \`${this.key}\` of their values`,
    );
    if (!entries) throw misfit;
    const plan = this.inner.fit(
      entries.map(([, item]) => item),
      fitting,
    );
    if (this.keysOf(remake(this.inner, plan).value).some((key, at) => String(key) !== String(entries[at][0])))
      throw misfit;
    return plan;
  }
}
