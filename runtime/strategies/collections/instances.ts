import type { Fitting } from "../../choices/fitting.js";
import type { Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { isPlainObject, Made, tagOf } from "../../values/made.js";
import { Struct } from "../basic/product.js";

/**
 * An instance of a plain-data class. It is stored as if the class had a `@derive` mark, so adding or removing the mark
 * keeps stored values valid.
 */
export class Instance extends Struct {
  constructor(
    private readonly call: string,
    private readonly Class: () => unknown,
    ...struct: ConstructorParameters<typeof Struct<object>>
  ) {
    super(...struct);
  }

  override generate(source: Source): object {
    return Object.assign(new (this.Class() as new () => object)(), super.generate(source));
  }

  override stored(span: Span): object {
    return new Made("Object.assign", [new Made(this.call, []), super.stored(span)]);
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    if (value instanceof Made) {
      const [made, fields = {}] = value.maker === "Object.assign" ? value.from : [value];
      // Another name still fits, as the class may have been renamed. The penalty makes a union prefer an exact match.
      if ((made as Made).maker !== this.call) fitting.changes++;
      return super.fit((made as Made).from?.length === 0 ? fields : value, fitting);
    }
    if (tagOf(value) !== "Object" || isPlainObject(value)) return super.fit(value, fitting);
    if (!(value instanceof (this.Class() as new () => object))) fitting.changes++;
    // Ignores fields that are declared but unset, and fields that are never generated. Neither counts as a change.
    const own = Object.entries(value as object).filter(
      ([key, field]) => field !== undefined && this.keys.includes(key),
    );
    return super.fit(Object.fromEntries(own), fitting);
  }
}
