import { Misfit, type Fitting } from "../../choices/fitting.js";
import { Rejection } from "../../choices/rejection.js";
import type { Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { Made, unmake } from "../../values/made.js";

/**
 * Converts values with `reshape`, and back with `restore`. `reshape` must not look inside a value's parts, which may be
 * stored forms.
 */
export class Reshaped<Inner, T> extends Wrapper<Inner, T> {
  constructor(
    inner: BaseStrategy<Inner>,
    private readonly reshape: (value: Inner) => T,
    private readonly restore: (value: unknown) => unknown,
  ) {
    super(inner);
  }

  generate(source: Source): T {
    return this.reshape(this.inner.generate(source));
  }

  override stored(span: Span): unknown {
    return this.reshape(this.inner.stored(span) as Inner);
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    return this.inner.fit(this.restore(value), fitting);
  }
}

/** Wraps a call such as `newId()`, whose results may differ for equal arguments, so none counts as a duplicate. */
export class Unpredictable<T> extends Wrapper<T, T> {
  override count = Infinity;

  generate(source: Source): T {
    source.tally.isUnrepeatable = true;
    return this.inner.generate(source);
  }
}

/** The result of a call such as `new Money(5)`, stored and printed as that call. A throw rejects the arguments. */
export class Constructed<Args extends unknown[], T> extends Wrapper<Args, T> {
  constructor(
    readonly maker: string,
    args: BaseStrategy<Args>,
    private readonly make: (...args: Args) => T,
    private readonly describe: (args: unknown[], span: Span) => Made = (from) => new Made(maker, from),
  ) {
    super(args);
  }

  generate(source: Source): T {
    return source.drawAccepted(this.inner, (args) => {
      try {
        return this.make(...args);
      } catch (thrown) {
        return Rejection.is(thrown) ? thrown : new Rejection(`\`${this.maker}\``, thrown);
      }
    });
  }

  override stored(span: Span): unknown {
    return this.describe(this.inner.stored(span) as unknown[], span);
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    const made = unmake(value);
    if (made === undefined) throw new Misfit(value, `made by \`${this.maker}\``);
    // Another name still fits, as the class may have been renamed. The penalty makes a union prefer an exact match.
    if (made.maker !== this.maker) fitting.changes++;
    return this.inner.fit(made.from, fitting);
  }
}
