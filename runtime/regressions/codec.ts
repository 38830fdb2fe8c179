/** Stored forms as JSON, with tags such as `$bigint`. Decoding builds only plain data, and never runs a stored call. */

import { define, isPlainObject, Made, ownKeys, unmake } from "../values/made.js";
import { named, namesOf } from "../values/names.js";

const ODD_NUMBERS: Record<string, number> = {
  NaN: NaN,
  Infinity: Infinity,
  "-Infinity": -Infinity,
  "-0": -0,
};

function toJson(value: unknown): unknown {
  if (value === undefined) return { $undefined: true };
  if (typeof value === "bigint") return { $bigint: String(value) };
  if (typeof value === "number")
    return Object.is(value, -0)
      ? { $number: "-0" }
      : Number.isFinite(value)
        ? value
        : { $number: String(value) };
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (Array.isArray(value)) {
    const [values, names] = [Array.from(value, toJson), namesOf.get(value)];
    return names ? { $names: names, values } : values;
  }
  const made = unmake(value);
  if (made) return { $made: made.maker, from: toJson(made.from) };
  if (!isPlainObject(value)) throw new TypeError("The value has no stored form.");
  const keys = ownKeys(value);
  // Store the object as entries if a key is a symbol, starts with `$` as `$bigint` does, or is special to JavaScript.
  if (
    keys.some(
      (key) => typeof key === "symbol" || key.startsWith("$") || key === "__proto__" || key === "toJSON",
    )
  ) {
    return { $object: keys.map((key) => [toJson(key), toJson(value[key])]) };
  }
  return Object.fromEntries(keys.map((key) => [key, toJson(value[key])]));
}

function fromJson(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(fromJson);
  if (!isPlainObject(json)) return json;
  const tag = Object.keys(json).find((key) => key.startsWith("$"));
  const content = tag === undefined ? Object.entries(json) : json[tag];
  if (tag === "$undefined") return undefined;
  if (tag === "$bigint" && typeof content === "string" && /^-?\d+$/.test(content)) return BigInt(content);
  if (tag === "$number" && typeof content === "string" && Object.hasOwn(ODD_NUMBERS, content))
    return ODD_NUMBERS[content];
  const from = tag === "$made" ? fromJson(json.from) : undefined;
  if (typeof content === "string" && Array.isArray(from)) return new Made(content, from);
  if (tag === "$names" && Array.isArray(content) && Array.isArray(json.values))
    return named(json.values.map(fromJson), content.map(String));
  if ((tag === undefined || tag === "$object") && Array.isArray(content) && content.every(Array.isArray)) {
    const object = {};
    for (const [key, value] of content) {
      const name = fromJson(key);
      if (typeof name !== "string" && !(name instanceof Made))
        throw new SyntaxError("an object's key is neither text nor a symbol");
      define(object, typeof name === "string" ? name : Symbol(String(name.from[0])), fromJson(value));
    }
    return object;
  }
  throw new SyntaxError(`the tag ${tag} is unknown or malformed`);
}

/** Escapes every character outside printable ASCII, so that no editor or code page can change the text. */
export function toAscii(text: string): string {
  return text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function encode(value: unknown): string {
  return toAscii(JSON.stringify(toJson(value)));
}

/** Parses the output of `encode`. Throws `SyntaxError` if it is malformed. */
export function decode(text: string): unknown {
  return fromJson(JSON.parse(text));
}
