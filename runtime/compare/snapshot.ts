/**
 * A value as text that is equal for values of equal structure, and that reads like source. What makes no difference, such
 * as a class's name or an error's message, stands between two marks, and is left out when texts are compared.
 */
import { isPlainObject, ownKeys, tagOf, unmake } from "../values/made.js";
import { print, printKey, quote } from "../values/print.js";
import { isError } from "../values/thrown.js";

/** The most items that are taken from an iterator. */
export const MOST_DRAINED = 200;
const MAX_DEPTH = 200;
/** A longer text or list is given by its start and a hash, which keeps a snapshot small. */
const MAX_WHOLE = 10_000;

/** The fields by which callers tell errors apart. */
const CODES = ["code", "status", "statusCode"];

const [OPEN, CLOSE] = ["\ue000\0", "\0\ue001"];
const ASIDES = new RegExp(`${OPEN}[^\0]*${CLOSE}`, "g");

const aside = (text: string): string => OPEN + text.replaceAll("\0", "") + CLOSE;

export const isSame = (a: string, b: string): boolean =>
  a === b || a.replace(ASIDES, "") === b.replace(ASIDES, "");

export const forReader = (text: string): string => text.replaceAll(OPEN, "").replaceAll(CLOSE, "");

/** The kind of what was thrown, with its message aside. */
export function errorText(thrown: unknown): string {
  if (!isError(thrown))
    return (
      (typeof thrown === "object" && thrown ? "an object" : `a ${typeof thrown}`) +
      aside(` (${print(thrown, 80)})`)
    );
  const { name, message, constructor } = thrown;
  const codes = CODES.map((key): unknown => Reflect.get(thrown, key)).filter((code) => code !== undefined);
  // A minifier leaves a class a name of one or two letters.
  const kind = name === "Error" && constructor?.name?.length > 2 ? constructor.name : name;
  return (
    kind + codes.map((code) => ` [${String(code)}]`).join("") + aside(`: ${String(message).slice(0, 200)}`)
  );
}

function shortened(text: string): string {
  if (text.length <= MAX_WHOLE) return text;
  const plain = text.replace(ASIDES, "");
  const hash = process.getBuiltinModule("node:crypto").createHash("sha1").update(plain).digest("hex");
  return `${plain.slice(0, 200)}... /* ${plain.length} characters, hash ${hash.slice(0, 8)} */`;
}

/** For each prototype, its getters and those of the classes that it extends. */
const getters = new WeakMap<object, string[]>();

function gettersOf(prototype: object | null): string[] {
  if (prototype === null || prototype === Object.prototype) return [];
  if (!getters.has(prototype)) {
    const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([key, { get }]) =>
      get ? key : [],
    );
    getters.set(prototype, [...own, ...gettersOf(Object.getPrototypeOf(prototype) as object | null)]);
  }
  return getters.get(prototype) as string[];
}

export class Snapshot {
  private readonly ancestors: unknown[] = [];
  /** Inside what a getter or a method gave. Those may make new instances without end, as `get negated()` does. */
  private isComputed = false;

  constructor(
    /** The fields that are left out of an instance. */
    private readonly hidden: ReadonlySet<PropertyKey>,
    /** Values that are given by a name, since they are looked at elsewhere. */
    private readonly named?: ReadonlyMap<unknown, string>,
    /** An iterator among a callback's arguments is still needed by the code. */
    private readonly drains = true,
  ) {}

  of(value: unknown): string {
    if (typeof value === "string")
      return shortened(/^[ -~]*$/.test(value) ? JSON.stringify(value) : quote(value));
    if (typeof value === "function") return `function${aside(` ${value.name}`.trimEnd())}`;
    if (typeof value === "number") return Object.is(value, -0) ? "-0" : String(value);
    if (typeof value !== "object" || value === null) return print(value);
    const { ancestors } = this;
    const name = this.named?.get(value);
    if (name || ancestors.includes(value)) return name ?? `/* circular ${ancestors.indexOf(value)} */`;
    if (ancestors.length > MAX_DEPTH) return "/* too deep */";
    ancestors.push(value);
    const text = this.ofObject(value);
    ancestors.pop();
    return shortened(text);
  }

  private ofObject(value: object): string {
    if (Array.isArray(value)) {
      // A sparse list may be far longer than its items are many.
      if (value.length > MAX_WHOLE * 100)
        return `/* ${value.length} items */ ${this.of(value.slice(0, MOST_DRAINED))}`;
      return `[${Array.from(value, (item) => this.of(item)).join(", ")}]`;
    }
    if (isError(value)) return errorText(value);
    const tag = tagOf(value);
    if (tag === "Promise") return "Promise";
    if (tag === "Map" || tag === "Set")
      return `new ${tag}([${Array.from(value as Set<unknown>, (item) => this.of(item))
        .sort(byStructure)
        .join(", ")}])`;
    const made = unmake(value);
    if (made) return `${made.maker}(${made.from.map((part) => this.of(part)).join(", ")})`;
    const { next, [Symbol.iterator]: iterate } = value as Partial<IterableIterator<unknown>>;
    if (typeof next === "function" && iterate)
      return this.drains ? `iterator of ${this.itemsOf(value)}` : "iterator";
    const isPlain = isPlainObject(value);
    const keys = ownKeys(value).filter((key) => isPlain || !this.hidden.has(key));
    const fields = keys.map(
      (key) => `${printKey(key)}: ${this.attempt(() => this.of(Reflect.get(value, key)))}`,
    );
    if (!this.isComputed && (!isPlain || iterate)) fields.push(...this.computed(value, keys));
    const text = fields.length > 0 ? `{ ${fields.sort().join(", ")} }` : "{}";
    return isPlain ? text : aside(`/* ${value.constructor?.name} */ `) + text;
  }

  /** What an instance shows of itself beside its fields, which may all be private. */
  private computed(value: object, fields: readonly PropertyKey[]): string[] {
    const methods = value as Record<string, unknown>;
    const isOwn = (name: string): boolean =>
      typeof methods[name] === "function" && methods[name] !== Reflect.get({}, name);
    this.isComputed = true;
    const texts = [
      ...gettersOf(Object.getPrototypeOf(value) as object)
        .filter((key) => !this.hidden.has(key) && !fields.includes(key))
        .map((key) => `${printKey(key)}: ${this.attempt(() => this.of(methods[key]))}`),
      ...(fields.length > 0 ? [] : ["toJSON", "toString", "valueOf"].filter(isOwn)).map(
        (name) => `${name}(): ${this.attempt(() => this.of((methods[name] as () => unknown)()))}`,
      ),
      ...(Symbol.iterator in value && this.drains ? [`...${this.attempt(() => this.itemsOf(value))}`] : []),
    ];
    this.isComputed = false;
    return texts;
  }

  private attempt(read: () => string): string {
    const [depth, { isComputed }] = [this.ancestors.length, this];
    try {
      return read();
    } catch (thrown) {
      [this.ancestors.length, this.isComputed] = [depth, isComputed];
      return `throws ${errorText(thrown)}`;
    }
  }

  private itemsOf(iterable: object): string {
    const items: string[] = [];
    for (const item of iterable as Iterable<unknown>) if (items.push(this.of(item)) === MOST_DRAINED) break;
    return `[${items.join(", ")}${items.length === MOST_DRAINED ? ", ..." : ""}]`;
  }
}

function byStructure(a: string, b: string): number {
  return a.replace(ASIDES, "") < b.replace(ASIDES, "") ? -1 : 1;
}
