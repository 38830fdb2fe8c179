import { Misfit } from "../../choices/fitting.js";
import type { Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { Made } from "../../values/made.js";
import { print } from "../../values/print.js";

/** The value of an optional field that is left out. */
export const ABSENT: unique symbol = Symbol("absent");

export class Constant<T> extends BaseStrategy<T> {
  override count = 1;

  /** `name` is set if the value is a member of an enum. */
  constructor(
    readonly value: T,
    readonly name?: string,
  ) {
    super();
  }

  generate(source: Source): T {
    source.takePlan();
    source.add(this);
    return this.value;
  }

  private get hasLiteral(): boolean {
    return this.value === ABSENT || (Object(this.value) !== this.value && typeof this.value !== "symbol");
  }

  stored(span: Span): unknown {
    const { name } = this;
    if (span.shown && name !== undefined) return new Made(name, [], () => name);
    if (this.hasLiteral) return this.value;
    return new Made("just", [print(this.value, 200)], () => print(this.value));
  }

  fit(value: unknown): Plan {
    if (Object.is(value, this.value)) return undefined;
    const text = (): unknown =>
      value instanceof Made && value.maker === "just" ? value.from[0] : print(value, 200);
    if (!this.hasLiteral && text() === print(this.value, 200)) return undefined;
    throw new Misfit(value, this.value === ABSENT ? "left out" : print(this.value, 80), true);
  }
}

interface Kept<T> {
  value: T;
  text: string;
}

/** A new value from a function each time. It takes no choices, so it does not shrink. */
export class Generated<T> extends BaseStrategy<T> {
  constructor(private readonly make: () => T) {
    super();
  }

  generate(source: Source): T {
    const value = this.make();
    source.tally.isUnrepeatable = true;
    const recorder = source.recording;
    if (recorder === undefined) return value;
    const plan = recorder.takePlan();
    const earlier = recorder.sharesKept ? (plan?.kept as Kept<T> | undefined) : undefined;
    // Prints the value at once, since the property may mutate it and it cannot be made again.
    const made: Kept<T> = (recorder.add(this).kept = { value, text: print(value) });
    // A replay must use the value that failed, so it reuses the earlier value unless the new one prints the same.
    return earlier && earlier.text !== made.text ? earlier.value : value;
  }

  stored(span: Span): unknown {
    return new Made("generate", [], () => (span.kept as Kept<T>).text);
  }

  fit(value: unknown): Plan {
    if (value instanceof Made && value.maker === "generate") return undefined;
    throw new Misfit(value, "made by `generate`");
  }
}
