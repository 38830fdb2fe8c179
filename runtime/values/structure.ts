/** Structural equality. Each value is serialised to a string, and two values are equal if their strings are. */
import { isPlainObject, ownKeys, tagOf, unmake } from "./made.js";
import { print, printKey } from "./print.js";

/** The punctuation of the text. */
export interface Notation {
  comma: string;
  field(key: string | symbol, text: string): string;
  object(fields: string): string;
  /** Formats the joined members of a set or a map, which go inside `new Set(...)` or `new Map(...)`. */
  members(texts: string): string;
  /** Formats a circular reference to the ancestor at `depth`, where the root is 0. */
  cycle(depth: number): string;
}

/** A notation that looks like source code, for text that a user may see. */
const AS_SOURCE: Notation = {
  comma: ", ",
  field: (key, text) => `${printKey(key)}: ${text}`,
  object: (fields) => (fields ? `{ ${fields} }` : "{}"),
  members: (texts) => `[${texts}]`,
  cycle: (depth) => `/* circular ${depth} */`,
};

/**
 * Serialises a value, ignoring the order of an object's fields and of a set's or a map's members. A subclass decides
 * how to serialise functions and instances, since that depends on why the values are compared.
 */
export abstract class Structure {
  private readonly ancestors: unknown[] = [];

  constructor(private readonly notation = AS_SOURCE) {}

  protected abstract ofFunction(value: () => unknown): string;

  /** Serialises an object that is not an array, a plain object or a known built-in. */
  protected abstract ofInstance(value: object): string;

  protected get depth(): number {
    return this.ancestors.length;
  }

  of(value: unknown): string {
    if (typeof value === "function") return this.ofFunction(value as () => unknown);
    if (typeof value !== "object" || value === null) return this.ofPrimitive(value);
    const { ancestors } = this;
    if (ancestors.includes(value)) return this.notation.cycle(ancestors.indexOf(value));
    ancestors.push(value);
    try {
      return this.ofObject(value);
    } finally {
      ancestors.pop();
    }
  }

  protected ofPrimitive(value: unknown): string {
    return print(value);
  }

  protected ofObject(value: object): string {
    const { comma, members } = this.notation;
    const all = (parts: Iterable<unknown>): string[] => Array.from(parts, (part) => this.of(part));
    if (Array.isArray(value)) return `[${all(value).join(comma)}]`;
    if (isPlainObject(value)) return this.ofPlain(value);
    const tag = tagOf(value);
    if (tag === "Map" || tag === "Set")
      return `new ${tag}(${members(this.inOrder(all(value as Set<unknown>)).join(comma))})`;
    const made = unmake(value);
    return made ? `${made.maker}(${all(made.from).join(comma)})` : this.ofInstance(value);
  }

  protected ofPlain(value: object): string {
    return this.enclosed(this.fieldsOf(value));
  }

  /** Sorts the serialised members of a set or a map, so that insertion order makes no difference. */
  protected inOrder(members: string[]): string[] {
    return members.sort();
  }

  protected fieldsOf(value: object, keys = ownKeys(value)): string[] {
    return keys.map((key) => this.notation.field(key, this.ofField(value, key)));
  }

  protected ofField(owner: object, key: string | symbol): string {
    return this.of(Reflect.get(owner, key));
  }

  protected enclosed(fields: string[]): string {
    return this.notation.object(fields.sort().join(this.notation.comma));
  }
}
