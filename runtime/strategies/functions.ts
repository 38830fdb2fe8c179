import { Recorder } from "../engine/recorder.js";
import { FUEL, Source } from "../engine/source.js";
import { FRESH, type Plan, type Span } from "../engine/span.js";
import { print } from "../report/print.js";
import { Drawable, inputsOf } from "./drawable.js";
import { fingerprint } from "./fingerprint.js";
import type { Fitting } from "./fitting.js";
import { Made } from "./made.js";

type Callable = (...args: unknown[]) => unknown;

/** The printed arguments of each distinct call, in the order of the results. */
const callsOf = new WeakMap<object, string[]>();

/** Pure functions. Each new list of arguments draws a result, so the span is the list of results so far. */
export class Functions extends Drawable<Callable> {
  /** `result` gives `undefined` for a function that never returns. It is lazy, since it may contain this one. */
  constructor(private readonly result: () => Drawable<unknown> | undefined) {
    super();
  }

  generate(source: Source): Callable {
    const { recorder } = source;
    const results = source.fork();
    if (recorder === undefined) return this.callable(results);
    const span = recorder.pass(this);
    const { plan } = recorder;
    if (recorder.sharing && typeof plan?.kept === "function") return (span.kept = plan.kept) as Callable;
    // An echo of a function that has not been called yet would only ever give the simplest result.
    results.recorder = new Recorder(results, source.mood.echo > 0 ? FRESH : plan);
    span.children = results.recorder.roots;
    return (span.kept = this.callable(results));
  }

  private callable(results: Source): Callable {
    const known = new Map<string, unknown>();
    const calls: string[] = [];
    const generated = (...args: unknown[]): unknown => {
      const key = fingerprint(args);
      if (!known.has(key)) {
        const strategy = this.result();
        if (strategy === undefined) throw new Error("This generated function has the return type `never`.");
        results.fuel = FUEL / 4;
        known.set(key, strategy.generate(results));
        if (results.recorder) calls.push(print(args, 200));
      }
      return known.get(key);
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
        .map((text, at) => `(${calls[at]?.slice(1, -1)}) => ${text}`)
        .join(", ")
        .replaceAll("*/", "*\\/")} */`;
      if (texts.every((text) => text === texts[0]))
        return `() => ${texts[0].startsWith("{") ? `(${texts[0]})` : texts[0]} ${comment}`;
      return `(...args) => [${table}].find(([known]) => isDeepStrictEqual(known, args))?.[1]`;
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
