import type { Fitting } from "../../choices/fitting.js";
import { BUDGET } from "../../propose/profile.js";
import { remake, type Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { BaseStrategy, inputsOf } from "../../choices/strategy.js";
import { fingerprint, isSameStructure } from "../../values/fingerprint.js";
import { Made } from "../../values/made.js";
import { print } from "../../values/print.js";

type Callable = (...args: unknown[]) => unknown;

/**
 * A printed function ends with a comment that lists its calls, such as `(1) => "a"`. A result with more characters than
 * this is shown there as "...", or the text would double at each level of a function that returns functions.
 */
const MAX_REPEATED = 40;

/** Maps a generated function to the printed arguments of each distinct call, in the order of its results. */
const callsOf = new WeakMap<object, string[]>();

/** Generates pure functions. A call with new arguments draws a result, and adds it to the function's span. */
export class Functions extends BaseStrategy<Callable> {
  override hasLateItems = true;

  /**
   * `result` returns the strategy for the return type, or `undefined` for `never`. It is lazy, since the return type
   * may contain this function's type.
   */
  constructor(
    private readonly result: () => BaseStrategy<unknown> | undefined,
    /** The number of declared parameters. Extra arguments, such as the index from `map`, are ignored. */
    private readonly arity?: number,
  ) {
    super();
  }

  generate(source: Source): Callable {
    const plan = source.takePlan();
    const span = source.add(this);
    const isShared = source.recording?.sharesKept && typeof plan?.kept === "function";
    if (isShared) return ((span as Span).kept = plan.kept) as Callable;
    // The function's results are not drawn yet, so this case cannot be recognised as a duplicate.
    source.tally.isLate = source.tally.isUnrepeatable = true;
    const results = source.fork(plan);
    const callable = this.callable(results);
    if (span) Object.assign(span, { children: results.tree.roots, kept: callable });
    return callable;
  }

  private callable(results: Source): Callable {
    const known = new Map<string, { value: unknown; span: Span }>();
    const calls: string[] = [];
    const generated = (...given: unknown[]): unknown => {
      const args = Array.from({ length: this.arity ?? given.length }, (_, at) => given[at]);
      const key = fingerprint(args);
      const strategy = this.result();
      if (strategy === undefined) throw new Error("This generated function has the return type `never`.");
      const earlier = known.get(key);
      if (earlier === undefined) {
        results.startValue(BUDGET / 4);
        const value = strategy.generate(results);
        known.set(key, { value, span: results.tree.latest() });
        calls.push(print(args, 200));
        return value;
      }
      if (typeof earlier.value !== "object" || earlier.value === null) return earlier.value;
      // Regenerate the result, in case the caller has mutated or consumed the cached one.
      const { value } = remake(strategy, earlier.span);
      return isSameStructure(value, earlier.value) ? earlier.value : (earlier.value = value);
    };
    callsOf.set(generated, calls);
    return generated;
  }

  stored(span: Span): unknown {
    const results = span.children.map((child) => this.result()?.stored(child));
    return new Made("function", results, () => {
      const texts = results.map((result) => print(result));
      if (texts.length === 0) return "() => { /* never called */ }";
      const calls = callsOf.get(span.kept as object) ?? [];
      const table = texts.map((text, at) => `[${calls[at]}, ${text}]`).join(", ");
      const comment = `/* ${texts
        .map((text, at) => `(${calls[at]?.slice(1, -1)}) => ${text.length > MAX_REPEATED ? "..." : text}`)
        .join(", ")
        .replaceAll("*/", "*\\/")} */`;
      if (texts.every((text) => text === texts[0]))
        return `() => ${texts[0].startsWith("{") ? `(${texts[0]})` : texts[0]} ${comment}`;
      const args =
        this.arity === undefined
          ? "...args"
          : Array.from({ length: this.arity }, (_, at) => `a${at}`).join(", ");
      return `(${args}) => [${table}].find(([known]) => isDeepStrictEqual(known, [${args}]))?.[1]`;
    });
  }

  fit(value: unknown, fitting: Fitting): Plan {
    return {
      children: inputsOf(value, "function").map((result) =>
        fitting.at("()", () => this.result()?.fit(result, fitting)),
      ),
    };
  }
}
