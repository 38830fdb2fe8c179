/**
 * Serialises a value to text that reads like source, and that is equal for values of equal structure. Details that do
 * not count, such as a class's name or an error's message, are asides: they are enclosed in two markers, and are left
 * out when texts are compared.
 */
import { isError, isPlainObject, ownKeys, print, Structure, tagOf } from "../../../runtime/commands.js";
import { bodyOf, MOST_DRAINED } from "./bodies.js";

const MAX_DEPTH = 200;
/** A snapshot longer than this many characters is replaced by its start and a hash, to keep it small. */
const MAX_WHOLE = 10_000;

/** The fields by which callers tell errors apart. */
const CODES = ["code", "status", "statusCode"];

const [OPEN, CLOSE] = ["\ue000\0", "\0\ue001"];
const ASIDES = new RegExp(`${OPEN}[^\0]*${CLOSE}`, "g");

const aside = (text: string): string => OPEN + text.replaceAll("\0", "") + CLOSE;

export const withoutAsides = (text: string): string => text.replace(ASIDES, "");

export const isSame = (a: string, b: string): boolean => a === b || withoutAsides(a) === withoutAsides(b);

export const forReader = (text: string): string => text.replaceAll(OPEN, "").replaceAll(CLOSE, "");

/**
 * Describes a thrown value by its kind and any `CODES` fields, as in `TypeError [ERR_X]`. The message is added as an
 * aside, which is text that is shown but not compared.
 */
export function errorText(thrown: unknown): string {
  if (!isError(thrown))
    return (
      (typeof thrown === "object" && thrown ? "an object" : `a ${typeof thrown}`) +
      aside(` (${print(thrown, 80)})`)
    );
  const { name, message, constructor } = thrown;
  const codes = CODES.map((key): unknown => Reflect.get(thrown, key)).filter((code) => code !== undefined);
  // Ignore a class name of one or two letters, which probably comes from a minifier.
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

/** Caches the names of each prototype's getters, including inherited ones. */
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

/** The placeholder in a snapshot for the contents of `bodies[number]`, until they have been read. */
export const bodyMark = (number: number): string => `\ue002${number}\ue002`;

/** Says whether a field of an instance is shown, given its text. */
export type FieldFilter = (key: string | symbol, text: string) => boolean;

export class Snapshot extends Structure {
  /**
   * A function for each `Response`, `Blob` or stream met so far, which reads its contents. The snapshot's text has
   * `bodyMark(index)` in place of those contents.
   */
  readonly bodies: (() => Promise<unknown>)[] = [];
  showsField: FieldFilter | undefined = undefined;
  /**
   * True while serialising the result of a getter or a method. No further getters or methods are called then, since one
   * such as `get negated()` could create new instances for ever.
   */
  private isComputed = false;

  constructor(
    /** The fields that are left out of an instance. */
    private readonly hidden: ReadonlySet<PropertyKey>,
    /** Maps an object that is compared elsewhere to a name to print in its place, such as `arguments[0]` or `this`. */
    private readonly named?: ReadonlyMap<unknown, string>,
    /** Whether to consume iterators and streams. It is false for arguments, which the code may still need. */
    private readonly drains = true,
  ) {
    super();
  }

  /** Stops this snapshot from calling getters and methods, which might change an instance's state. */
  ofFieldsAlone(): this {
    this.isComputed = true;
    return this;
  }

  /** The text of each field of `owner` that holds a primitive. */
  primitivesOf(owner: object): Map<string, string> {
    const fields = Object.entries(Object.getOwnPropertyDescriptors(owner)).filter(
      ([key, { value, enumerable, get }]) =>
        enumerable && !get && Object(value) !== value && !this.hidden.has(key),
    );
    return new Map(fields.map(([key, { value }]) => [key, this.ofPrimitive(value)]));
  }

  override of(value: unknown): string {
    const name = typeof value === "object" && value !== null ? this.named?.get(value) : undefined;
    return name ?? shortened(super.of(value));
  }

  protected override ofPrimitive(value: unknown): string {
    // A fast path for strings and numbers, which are by far the most common, and for which `print` is slow.
    if (typeof value === "string" && /^[ -~]*$/.test(value)) return JSON.stringify(value);
    return typeof value === "number" && value !== 0 ? String(value) : print(value);
  }

  protected ofFunction({ name }: () => unknown): string {
    return `function${aside(` ${name}`.trimEnd())}`;
  }

  protected override ofObject(value: object): string {
    if (this.depth > MAX_DEPTH) return "/* too deep */";
    // Show only the start of a huge array, which may be sparse and far longer than its number of items.
    if (Array.isArray(value) && value.length > MAX_WHOLE * 100)
      return `/* ${value.length} items */ ${this.of(value.slice(0, MOST_DRAINED))}`;
    if (isError(value)) return this.ofError(value);
    if (tagOf(value) === "Promise") return "Promise";
    // Use a DOM node's markup, which is all that a caller needs. Its fields would lead to the whole document.
    if ("Node" in globalThis && value instanceof Reflect.get(globalThis, "Node"))
      return `/* node */ ${this.attempt(() => this.of(Reflect.get(value, "outerHTML") ?? Reflect.get(value, "textContent")))}`;
    const made = Symbol.toStringTag in value ? bodyOf(value, this.drains) : undefined;
    if (made) {
      const body = made.read ? [bodyMark(this.bodies.push(made.read) - 1)] : [];
      return `${made.maker}(${[...body, ...made.rest.map((part) => this.of(part))].join(", ")})`;
    }
    const { next, [Symbol.iterator]: iterate } = value as Partial<IterableIterator<unknown>>;
    if (iterate && typeof next === "function")
      return this.drains ? `iterator of ${this.itemsOf(value)}` : "iterator";
    return super.ofObject(value);
  }

  /**
   * Serialises an error that was returned rather than thrown. It is data, so its primitive fields are compared too,
   * except for strings, which are ignored as its message is.
   */
  private ofError(error: Error): string {
    const fields = [...this.primitivesOf(error)].flatMap(([key, text]) =>
      CODES.includes(key) || /^["']|^undefined$/.test(text) ? [] : `${key}: ${text}`,
    );
    return errorText(error) + (fields.length > 0 ? ` ${this.enclosed(this.inOrder(fields))}` : "");
  }

  protected override ofPlain(value: object): string {
    return Symbol.iterator in value ? this.withComputed(value, ownKeys(value)) : super.ofPlain(value);
  }

  protected ofInstance(value: object): string {
    // Treat a field that holds a function, such as `onClick = () => {}`, as a method, and leave it out.
    const isMethod = (key: PropertyKey): boolean =>
      typeof Object.getOwnPropertyDescriptor(value, key)?.value === "function";
    const keys = ownKeys(value).filter((key) => !this.hidden.has(key) && !isMethod(key));
    return aside(`/* ${value.constructor?.name} */ `) + this.withComputed(value, keys);
  }

  protected override fieldsOf(value: object, keys = ownKeys(value)): string[] {
    const { showsField } = this;
    const texts = super.fieldsOf(value, keys);
    return showsField && !isPlainObject(value)
      ? texts.filter((text, at) => showsField(keys[at], text))
      : texts;
  }

  protected override ofField(owner: object, key: string | symbol): string {
    return this.attempt(() => super.ofField(owner, key));
  }

  protected override inOrder(members: string[]): string[] {
    return members.sort((a, b) => (a.replace(ASIDES, "") < b.replace(ASIDES, "") ? -1 : 1));
  }

  private withComputed(value: object, keys: (string | symbol)[]): string {
    return this.enclosed([
      ...this.fieldsOf(value, keys),
      ...(this.isComputed ? [] : this.computed(value, keys)),
    ]);
  }

  /**
   * Serialises an instance's getters and iterated items, since its fields may all be private. If it has no visible
   * field, the results of `toJSON`, `toString` and `valueOf` are included too.
   */
  private computed(value: object, fields: readonly PropertyKey[]): string[] {
    const methods = value as Record<string, unknown>;
    const isOwn = (name: string): boolean =>
      typeof methods[name] === "function" && methods[name] !== Reflect.get({}, name);
    this.isComputed = true;
    const texts = [
      ...this.fieldsOf(
        value,
        gettersOf(Object.getPrototypeOf(value) as object).filter(
          (key) => !this.hidden.has(key) && !fields.includes(key),
        ),
      ),
      ...(fields.length > 0 ? [] : ["toJSON", "toString", "valueOf"].filter(isOwn)).map(
        (name) => `${name}(): ${this.attempt(() => this.of((methods[name] as () => unknown)()))}`,
      ),
      ...(Symbol.iterator in value && this.drains ? [`...${this.attempt(() => this.itemsOf(value))}`] : []),
    ];
    this.isComputed = false;
    return texts;
  }

  private attempt(read: () => string): string {
    const { isComputed } = this;
    try {
      return read();
    } catch (thrown) {
      this.isComputed = isComputed;
      return `throws ${errorText(thrown)}`;
    }
  }

  private itemsOf(iterable: object): string {
    const items: string[] = [];
    for (const item of iterable as Iterable<unknown>) if (items.push(this.of(item)) === MOST_DRAINED) break;
    return `[${items.join(", ")}${items.length === MOST_DRAINED ? ", ..." : ""}]`;
  }
}
