import { accepts, Fitting } from "../../choices/fitting.js";
import { Rejection } from "../../choices/rejection.js";
import { remake, type Source } from "../../choices/source.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { Struct } from "../../strategies/basic/product.js";

export type Row = Record<string, unknown>;

/** Searches breadth first from `root`, and returns the first node that passes `isWanted`. Throws if none does. */
function nearest<T>(root: T, below: (one: T) => readonly T[], isWanted: (one: T) => boolean): T {
  const reached = new Set([root]);
  for (const one of reached) {
    if (isWanted(one)) return one;
    for (const next of below(one)) reached.add(next);
  }
  throw new TypeError("A rule names fields that its object does not generate.");
}

/**
 * The strategy for an object with a rule between its fields, such as `start <= end`. The fields are drawn independently
 * and then corrected, in both the value and its spans. So the rule holds for every plan, and a stored value matches
 * what the property saw.
 */
export abstract class Adjusted extends Wrapper<Row, Row> {
  /**
   * The strategy that draws the fields that the rule names. It is nested inside `inner` if the object also has an index
   * signature, or is an array, a function or a built-in with extra fields.
   */
  private readonly struct: Struct;

  constructor(inner: BaseStrategy<unknown>, keys: readonly string[]) {
    super(inner as BaseStrategy<Row>);
    const hasKeys = (one: unknown): boolean =>
      one instanceof Struct && keys.every((key) => one.keys.includes(key));
    this.struct = nearest(inner, (one) => one.parts(), hasKeys) as Struct;
  }

  /** The fields that must change in `row`, with their new values. */
  protected abstract changesTo(row: Readonly<Row>, source: Source): Map<string, unknown> | Rejection;

  protected strategyAt(key: string): BaseStrategy<unknown> {
    return this.struct.fields[this.struct.keys.indexOf(key)];
  }

  protected allows(key: string, value: unknown): boolean {
    return accepts(this.strategyAt(key), value);
  }

  generate(source: Source): Row {
    return source.drawAccepted(this.inner, (row) => {
      const changes = this.changesTo(row, source);
      if (Rejection.is(changes)) return changes;
      const whole = changes.size > 0 ? source.recording?.latest() : undefined;
      const span =
        whole &&
        nearest(
          whole,
          ({ children }) => children,
          ({ strategy }) => strategy === this.struct,
        );
      for (const [key, value] of changes) {
        row[key] = value;
        const field = this.strategyAt(key);
        if (span)
          span.children[this.struct.keys.indexOf(key)] = remake(field, field.fit(value, new Fitting())).span;
      }
      return row;
    });
  }
}
