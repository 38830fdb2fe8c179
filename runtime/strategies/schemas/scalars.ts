import { strings } from "../text/strings.js";
import type { Range, Schema, StringSchema } from "../../schema.js";
import type { JsonSchema } from "./json-schema.js";

/** The JSON Schemas that have no parts, as our own schemas. */

const optional = <T, U>(value: T | undefined, convert: (value: T) => U): U | undefined =>
  value === undefined ? undefined : convert(value);

function rangeOf<N>(node: JsonSchema, convert: (bound: number | string) => N): Range<N> {
  const [min, max, above, below, step] = [
    node.minimum,
    node.maximum,
    node.exclusiveMinimum,
    node.exclusiveMaximum,
    node.multipleOf,
  ].map((bound) => optional(bound, convert));
  return { min, max, above, below, step };
}

export function numberOf(node: JsonSchema, isWhole: boolean): Schema {
  const range = rangeOf(node, Number);
  // Libraries give every integer the limits of the safe ones, which nobody has stated.
  if (range.min === Number.MIN_SAFE_INTEGER && isWhole) range.min = undefined;
  if (range.max === Number.MAX_SAFE_INTEGER && isWhole) range.max = undefined;
  return { kind: "number", ...range, step: isWhole && !Number.isInteger(range.step) ? 1 : range.step };
}

export function bigintOf(node: JsonSchema): Schema {
  return { kind: "bigint", ...rangeOf(node, BigInt) };
}

export function dateOf(node: JsonSchema): Schema {
  const { min, max, above, below } = rangeOf(node, Number);
  return {
    kind: "builtin",
    name: "Date",
    of: [],
    min: min ?? optional(above, (time) => time + 1),
    max: max ?? optional(below, (time) => time - 1),
  };
}

function hasValues(schema: StringSchema): boolean {
  try {
    return strings(schema) !== undefined;
  } catch {
    return false;
  }
}

/** A format only guides. One that is unknown here, or is at odds with the pattern, gives way to it. */
export function stringOf(node: JsonSchema, alphabet: StringSchema["alphabet"]): Schema {
  const exact = (node.regexes ?? []).map(({ source, flags }) => ({
    source,
    flags: flags || undefined,
    partial: true,
  }));
  const isNew = node.pattern !== undefined && exact.every(({ source }) => source !== node.pattern);
  const patterns = [...exact, ...(isNew ? [{ source: node.pattern as string, partial: true }] : [])];
  const plain: StringSchema = {
    kind: "string",
    alphabet,
    minSize: node.minLength,
    maxSize: node.maxLength,
    patterns,
  };
  // A pattern for the whole string is the library's own word on the format.
  const isWhole = patterns.some(({ source }) => /^\^.*\$$/s.test(source));
  const formatted = { ...plain, formats: [node.format as string] };
  return node.format && !isWhole && hasValues(formatted) ? formatted : plain;
}
