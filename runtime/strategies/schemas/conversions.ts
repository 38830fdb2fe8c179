/** The inputs of a schema that converts them, as a coercion, a pipe or a fallback does. */
import { Misfit } from "../../choices/fitting.js";
import type { SchemaId } from "../../schema.js";
import { Made } from "../../values/made.js";
import { Reshaped } from "../basic/reshaped.js";
import { escaped } from "./formats.js";
import type { Foreign, Read, Reading } from "./reading.js";
import { isAccepted } from "./validation.js";

/** So many values of a possible kind of input are tried, to see whether the schema takes that kind at all. */
const PROBES = 24;
const ODD_VALUES = [undefined, null, false, true, 0, "", "?"];

/** A date comes as its stored form when a case is stored. */
function dateText(date: unknown): string {
  return new Date(date instanceof Made ? (date.from[0] as number) : (date as Date)).toISOString();
}

const PARSERS: Record<string, ((text: string) => unknown) | undefined> = {
  number: Number,
  bigint: (text) => (/^-?\d+$/.test(text) ? BigInt(text) : undefined),
  Date: (text) => new Date(text),
};

/** The values of `id` that are numbers, bigints, booleans or dates, written out. */
function asText(reading: Reading, id: Read): Read {
  const { table } = reading;
  const texts = reading.armsOf(id).map((arm): Read => {
    const schema = table.schemas[arm];
    if (schema.kind === "constant")
      return (schema.value ?? null) === null ? undefined : reading.constant(String(schema.value));
    const name = schema.kind === "builtin" ? schema.name : schema.kind;
    const parse = PARSERS[name];
    if (parse === undefined) return undefined;
    const strategy = new Reshaped(table.build(arm), name === "Date" ? dateText : String, (text) => {
      if (typeof text === "string" && text.trim() !== "") return parse(text);
      throw new Misfit(text, `a ${name} as text`);
    });
    return table.add({ kind: "built", strategy });
  });
  return reading.anyOf(texts);
}

/** Those arms of `candidates` that `node` is seen to accept. One with parts is kept untried. */
function accepted(reading: Reading, node: Foreign, candidates: readonly Read[]): Read {
  const { table } = reading;
  const isTaken = (arm: SchemaId): boolean => {
    const schema = table.schemas[arm];
    if (schema.kind === "constant") return isAccepted(node, schema.value);
    if (!/^(?:number|bigint|string|built)$/.test(schema.kind)) return true;
    const samples = table.build(arm).sample(PROBES, { seed: 1 });
    return samples.filter((value) => isAccepted(node, value)).length >= PROBES / 4;
  };
  const open = candidates.filter((id) => id !== undefined && reading.armsOf(id).length === 0);
  return reading.anyOf([...open, ...candidates.flatMap((id) => reading.armsOf(id)).filter(isTaken)]);
}

/** The inputs of `node`, which makes the values of `result` from whatever it is given. */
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

/** The same, where a function of the user's does it, which may look for any text. */
export function preprocessed(reading: Reading, node: Foreign, result: Read): Read {
  reading.isOpen = true;
  return reading.anyOf([coerced(reading, node, result), accepted(reading, node, [reading.scalar("string")])]);
}

/** The inputs of `node`, which converts a value of `first` in some way that has to give one of `result`. */
export function converted(reading: Reading, node: Foreign, first: Read, result: Read): Read {
  const fitting = accepted(reading, node, [asText(reading, result), reading.both(first, result)]);
  if (fitting === undefined) return first;
  const own = accepted(reading, node, [first]);
  if (own === undefined)
    reading.inputGaps.add("a conversion gets each of its results as it is or as plain text");
  return reading.anyOf([fitting, own]);
}

/** The inputs of a schema that gives a fallback for whatever `inner` refuses. */
export function withFallback(reading: Reading, inner: Foreign, valid: Read): Read {
  reading.changes++;
  reading.inputGaps.add("a fallback gets only a few of the values that it replaces");
  const refused = ODD_VALUES.filter((value) => !isAccepted(inner, value));
  return reading.anyOf([valid, reading.constants(new Set([...refused.slice(0, 1), ...refused.slice(-1)]))]);
}

/** `words`, in any case if `node` takes them so. */
export function wordsFor(reading: Reading, node: Foreign, words: readonly unknown[]): Read {
  const taken = words.filter((word) => isAccepted(node, word));
  const texts = taken.filter((word) => typeof word === "string");
  const ignoresCase = texts.every((word) => isAccepted(node, word.toUpperCase()));
  const patterns = [{ source: texts.map(escaped).join("|"), flags: ignoresCase ? "i" : "" }];
  const others = reading.constants(taken.filter((word) => typeof word !== "string"));
  return reading.anyOf([texts.length > 0 ? reading.scalar("string", { patterns }) : undefined, others]);
}
