/** Works out inputs for schemas that convert their input, such as a coercion, a pipe or a fallback. */
import { Misfit, type Fitting } from "../../../choices/fitting.js";
import { Rejection } from "../../../choices/rejection.js";
import { remake, type Source } from "../../../choices/source.js";
import type { Plan, Span } from "../../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../../choices/strategy.js";
import type { SchemaId } from "../../../schema.js";
import type { RuntimeSchema } from "../../../strategies/schema-table.js";
import { escaped } from "./formats.js";
import type { Foreign, Read, Reading } from "../reading.js";
import { isAccepted } from "../validation.js";

/** How many values are sampled from a candidate kind of input, to see whether the schema accepts that kind. */
const PROBES = 24;
const LEAST_ACCEPTED = 0.25;
const ODD_VALUES = [undefined, null, false, true, 0, "", "?"];

/** A way to write a value as text. `write` throws for a value that has no such text. */
interface Notation {
  write(value: never): string;
  parse(text: string): unknown;
}

const JSON_TEXT: Notation = { write: JSON.stringify, parse: JSON.parse };
const separatedBy = (separator: string): Notation => ({
  write: (items: unknown[]) => items.join(separator),
  parse: (text) => text.split(separator),
});

/** The ways that each kind of value is commonly written. */
const NOTATIONS: Record<string, Notation[] | undefined> = {
  number: [{ write: String, parse: Number }],
  bigint: [{ write: String, parse: BigInt }],
  Date: [{ write: (date: Date) => date.toISOString(), parse: (text) => new Date(text) }],
  object: [JSON_TEXT],
  array: [JSON_TEXT, ...[..." ,;\n"].map(separatedBy)],
};
NOTATIONS.tuple = NOTATIONS.array;

/** Generates values and serialises them in `notation`. The stored form is the resulting string. */
class Written extends Wrapper<unknown, string> {
  constructor(
    values: BaseStrategy<unknown>,
    private readonly notation: Notation,
  ) {
    super(values);
  }

  generate(source: Source): string {
    return source.drawAccepted(this.inner, (value) => {
      try {
        return this.notation.write(value as never) ?? "";
      } catch (thrown) {
        return new Rejection("Writing a value as text", thrown);
      }
    });
  }

  override stored(span: Span): unknown {
    return remake(this, span).value;
  }

  override fit(text: unknown, fitting: Fitting): Plan {
    try {
      const plan = typeof text === "string" ? this.inner.fit(this.notation.parse(text), fitting) : undefined;
      // The text fits only if it round-trips. "1.0" does not, since it parses to 1, which is written as "1".
      if (plan && remake(this, plan).value === text) return plan;
    } catch (thrown) {
      if (!(thrown instanceof SyntaxError || Rejection.is(thrown))) throw thrown;
    }
    throw new Misfit(text, "a value that is written as text");
  }
}

export function asJsonText({ table }: Reading, id: Read): Read {
  return id === undefined
    ? id
    : table.add({ kind: "built", strategy: new Written(table.build(id), JSON_TEXT) });
}

/** A schema for the values of `id` as strings, in each of their `NOTATIONS`. */
function asText(reading: Reading, id: Read): Read {
  const { table } = reading;
  const texts = reading.armsOf(id).flatMap((arm): Read[] => {
    const schema = table.schemas[arm];
    if (schema.kind === "constant")
      return (schema.value ?? null) === null ? [] : [reading.constant(String(schema.value))];
    const name = schema.kind === "builtin" ? schema.name : schema.kind;
    if (/^(?:object|array|tuple)$/.test(name) && !reading.isSettled) return [];
    return (NOTATIONS[name] ?? []).map((notation) => {
      const like = (of: SchemaId): RuntimeSchema => ({
        kind: "built",
        strategy: new Written(table.build(of), notation),
        written: { of, like },
      });
      return table.add(like(arm));
    });
  });
  return reading.anyOf(texts);
}

/**
 * Keeps the arms of `candidates` whose values the library's schema `node` accepts often enough, judged by sampling. An
 * arm such as an object or a list is kept without a test.
 */
function accepted(reading: Reading, node: Foreign, candidates: readonly Read[]): Read {
  const { table } = reading;
  const isTaken = (arm: SchemaId): boolean => {
    const schema = table.schemas[arm];
    if (schema.kind === "constant") return isAccepted(node, schema.value);
    if (!/^(?:number|bigint|string|built)$/.test(schema.kind)) return true;
    const samples = table.build(arm).sample(PROBES, { seed: 1 });
    return samples.filter((value) => isAccepted(node, value)).length >= PROBES * LEAST_ACCEPTED;
  };
  const open = candidates.filter((id) => id !== undefined && reading.armsOf(id).length === 0);
  return reading.anyOf([...open, ...candidates.flatMap((id) => reading.armsOf(id)).filter(isTaken)]);
}

/** Inputs for `node`, a schema that coerces any input to a value of `result`, as `z.coerce.number()` does. */
export function coerced(reading: Reading, node: Foreign, result: Read): Read {
  reading.changes++;
  reading.inputGaps.add("a coercion gets each value as it is and as plain text, and few others");
  const times = reading.armsOf(result).map((arm) => {
    const schema = reading.table.schemas[arm];
    if (schema.kind !== "builtin" || schema.name !== "Date") return undefined;
    return reading.scalar("number", { step: 1, min: schema.min ?? 0, max: schema.max ?? 1e12 });
  });
  return reading.anyOf([
    result,
    accepted(reading, node, [asText(reading, result), ...times, reading.constants(ODD_VALUES)]),
  ]);
}

/**
 * Like `coerced`, for a conversion by the user's own function, as in `z.preprocess`. That function might expect any
 * string, so arbitrary strings are tried too.
 */
export function preprocessed(reading: Reading, node: Foreign, result: Read): Read {
  reading.isOpen = true;
  return reading.anyOf([coerced(reading, node, result), accepted(reading, node, [reading.scalar("string")])]);
}

/**
 * Inputs for `node`, a schema that accepts a value of `first`, converts it, and requires the output to satisfy
 * `result`. An example is `z.string().transform(Number).pipe(z.number().min(1))`.
 */
export function converted(reading: Reading, node: Foreign, first: Read, result: Read): Read {
  const fitting = accepted(reading, node, [asText(reading, result), reading.both(first, result)]);
  if (fitting === undefined) return first;
  const own = accepted(reading, node, [first]);
  if (own === undefined)
    reading.inputGaps.add("a conversion gets each of its results as it is or as plain text");
  return reading.anyOf([
    fitting,
    own ?? accepted(reading, node, [reading.both(reading.constants(ODD_VALUES), first)]),
  ]);
}

/**
 * Inputs for a schema with a fallback, as in `inner.catch(0)`. They are the `valid` inputs of `inner`, plus up to two
 * values that `inner` rejects, which trigger the fallback.
 */
export function withFallback(reading: Reading, inner: Foreign, valid: Read): Read {
  reading.changes++;
  reading.inputGaps.add("a fallback gets only a few of the values that it replaces");
  const refused = ODD_VALUES.filter((value) => !isAccepted(inner, value));
  return reading.anyOf([valid, reading.constants(new Set([...refused.slice(0, 1), ...refused.slice(-1)]))]);
}

/** A schema for the `words` that `node` accepts. Their letter case varies if `node` also accepts them in upper case. */
export function wordsFor(reading: Reading, node: Foreign, words: readonly unknown[]): Read {
  const taken = words.filter((word) => isAccepted(node, word));
  const texts = taken.filter((word) => typeof word === "string");
  const ignoresCase = texts.every((word) => isAccepted(node, word.toUpperCase()));
  const patterns = [{ source: texts.map(escaped).join("|"), flags: ignoresCase ? "i" : "" }];
  const others = reading.constants(taken.filter((word) => typeof word !== "string"));
  return reading.anyOf([texts.length > 0 ? reading.scalar("string", { patterns }) : undefined, others]);
}
