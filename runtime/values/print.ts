import { isPlainObject, ownKeys, tagOf, unmake } from "./made.js";

const LINE_WIDTH = 100;
const MAX_DEPTH = 1000;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** The fields of an object that are not printed, because their values make no difference to a failure. */
export const elidedKeys = new WeakMap<object, readonly PropertyKey[]>();

function escape(character: string): string {
  const code = (character.codePointAt(0) as number).toString(16);
  return code.length > 4 ? `\\u{${code}}` : `\\u${code.padStart(4, "0")}`;
}

/** A string literal, with escapes for whatever a reader could not see. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/(?! )[\p{C}\p{Z}\p{M}\p{Default_Ignorable_Code_Point}]/gu, escape);
}

/** The accessor for `key` in a path, such as `.id` or `["content-type"]`. */
export function pathStep(key: string | symbol): string {
  return typeof key === "string" && IDENTIFIER.test(key) ? `.${key}` : `[${print(key)}]`;
}

export function printKey(key: string | symbol): string {
  // A literal `__proto__: x` would set the prototype.
  if (typeof key === "symbol" || key === "__proto__") return `[${print(key)}]`;
  return IDENTIFIER.test(key) ? key : quote(key);
}

export function indent(text: string, by = "  "): string {
  return text.replaceAll("\n", `\n${by}`);
}

function enclose(open: string, parts: string[], close: string, width: number): string {
  const padding = open === "{" && parts.length > 0 ? " " : "";
  const line = `${open}${padding}${parts.join(", ")}${padding}${close}`;
  if (line.length <= width && !line.includes("\n")) return line;
  if (parts.every((part) => part.length < 24) && open === "[") return line;
  return `${open}\n${parts.map((part) => `  ${indent(part)},\n`).join("")}${close}`;
}

function printPrimitive(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Describes an instance through its own `inspect`, `toJSON` or `toString`. Returns `undefined` if none helps. */
function ownDescription(value: object, inner: (part: unknown) => string): string | undefined {
  const {
    toJSON,
    toString,
    inspect,
    [Symbol.for("nodejs.util.inspect.custom")]: custom = inspect,
  } = value as Record<PropertyKey, unknown>;
  try {
    const inspected: unknown =
      typeof custom === "function"
        ? custom.call(value, 2, { stylize: (text: string) => text }, inner)
        : value;
    if (inspected !== value) return typeof inspected === "string" ? inspected : inner(inspected);
    if (typeof toJSON === "function") return inner(toJSON.call(value));
    const text: unknown = typeof toString === "function" ? toString.call(value) : undefined;
    return typeof text === "string" && !text.startsWith("[object ") ? quote(text) : undefined;
  } catch {
    return undefined;
  }
}

function printNested(value: unknown, ancestors: Set<unknown>, width: number, asksInstances = false): string {
  if (typeof value === "function") return value.name || "() => {}";
  if (
    typeof value === "symbol" &&
    Reflect.get(Symbol, String(value.description).slice("Symbol.".length)) === value
  )
    return value.description as string;
  if (typeof value !== "symbol" && (typeof value !== "object" || value === null))
    return printPrimitive(value);
  if (ancestors.has(value)) return "undefined /* circular */";
  if (ancestors.size > MAX_DEPTH) return "undefined /* too deep */";
  ancestors.add(value);
  const inner = (part: unknown): string => printNested(part, ancestors, width, asksInstances);
  const made = unmake(value);
  let text: string;
  if (made) {
    text = made.show?.() ?? `${made.maker}(${made.from.map(inner).join(", ")})`;
  } else if (Array.isArray(value)) {
    text = enclose("[", Array.from(value, inner), "]", width);
  } else {
    const object = value as object;
    const elided = elidedKeys.get(object) ?? [];
    const fields = (): string[] => [
      ...ownKeys(object)
        .filter((key) => !elided.includes(key))
        .map((key) => `${printKey(key)}: ${inner(Reflect.get(object, key))}`),
      ...(elided.length > 0 ? [`/* ${elided.length} more: any value */`] : []),
    ];
    const name = isPlainObject(object) ? "" : `/* ${object.constructor?.name ?? tagOf(object)} */ `;
    text =
      name + ((asksInstances && name && ownDescription(object, inner)) || enclose("{", fields(), "}", width));
  }
  ancestors.delete(value);
  return text;
}

export function cut(text: string, limit: number): string {
  return text.length <= limit ? text : `${text.slice(0, limit)}... (${text.length - limit} more characters)`;
}

/** Prints a value or its stored form as source code. With a `limit`, prints one line cut to about that length. */
export function print(value: unknown, limit?: number): string {
  try {
    if (limit === undefined) return printNested(value, new Set(), LINE_WIDTH);
    return cut(printNested(value, new Set(), Infinity).replace(/\n\s*/g, " "), limit);
  } catch {
    // A getter or a proxy threw. The failure still has to be reported.
    return "undefined /* cannot be printed */";
  }
}

/** Prints a value from the user's code. Instances use `ownDescription`, so the text may not be valid source code. */
export function printResult(value: unknown): string {
  try {
    return printNested(value, new Set(), LINE_WIDTH, true);
  } catch {
    return print(value);
  }
}
