import type { CharParams } from "./params.js";
import type { Rule, WithParams } from "./wrappers.js";

/** Any sequence of code units, including control characters and lone surrogates. Plain `string` has neither. */
export type AnyString = string & Rule<"alphabet", "any">;
/** One code point that is not a surrogate. Shrinks toward `"a"`. */
export type char = WithParams<string & Rule<"alphabet", "char">, CharParams>;
/** A string that the regex `Source` matches from its first character to its last. */
export type Matching<Source extends string> = string & Rule<"matching", Source>;
// prettier-ignore
export type FormatName =
  | "byte" | "currency" | "date" | "date-time" | "duration" | "email" | "hostname" | "idn-email" | "idn-hostname" | "ipv4"
  | "ipv6" | "iri" | "iri-reference" | "json-pointer" | "locale" | "password" | "regex" | "relative-json-pointer" | "time"
  | "time-zone" | "uri" | "uri-reference" | "uri-template" | "url" | "uuid";
/** A string in the format `Name`. The names are the same as for the tag `@format`. */
export type Format<Name extends FormatName> = string & Rule<"format", Name>;
/** An ASCII email address. */
export type Email = string & Rule<"format", "email">;
/** A lower-case UUID of version 1 to 8. */
export type Uuid = string & Rule<"format", "uuid">;
/** A value that `JSON.parse(JSON.stringify(value))` gives back unchanged, so it holds no -0. */
export type Json =
  null | boolean | (number & Rule<"noNegativeZero">) | string | Json[] | { [key: string]: Json };
