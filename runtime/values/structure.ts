/** Structural equality: each value as a text, so that two values are equal if their texts are. */
import { isPlainObject, ownKeys, tagOf, unmake } from "./made.js";
import { print, printKey } from "./print.js";

/** The punctuation of the text. */
export interface Notation {
  comma: string;
  field(key: string | symbol, text: string): string;
  object(fields: string): string;
  /** What stands in the brackets of a set or a map. */
  members(texts: string): string;
  /** A value that contains itself, by its depth from the top. */
  cycle(depth: number): string;
}

/** For a text that a reader may see. */
const AS_SOURCE: Notation = {
  comma: ", ",
  field: (key, text) => `${printKey(key)}: ${text}`,
  object: (fields) => (fields ? `{ ${fields} }` : "{}"),
  members: (texts) => `[${texts}]`,
  cycle: (depth) => `/* circular ${depth} */`,
};

/**
 * Takes a value apart. The order of an object's fields, and of the members of a set or a map, makes no difference. A
 * subclass says what counts in a function and in an instance, which depends on why values are compared.
 */
export abstract class Structure {
  private readonly ancestors: unknown[] = [];

  constructor(private readonly notation = AS_SOURCE) {}

  protected abstract ofFunction(value: () => unknown): string;

  /** For an object that is no list, no plain object and no built-in. */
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

  /** Puts the texts of a set's or a map's members in an order that does not depend on the one that they came in. */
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
