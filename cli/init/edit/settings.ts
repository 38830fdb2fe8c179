import { ts } from "ts-morph";
import { UnsafeEdit, type Document } from "./document.js";
import { insertItem, removeItem, type End } from "./lists.js";
import { assigned, exportedObjects, objectsOf, resolve } from "./resolve.js";

type Property = ts.PropertyAssignment | ts.ShorthandPropertyAssignment;
export type Value = string | Value[] | { [key: string]: Value };

/** One object literal in a configuration file. Its node is looked up on each use, so it stays valid after edits. */
export class Settings {
  constructor(
    readonly document: Document,
    private readonly locate: () => ts.ObjectLiteralExpression,
  ) {}

  /** Returns a `Settings` for each object that the file may export. A JSON file has exactly one. */
  static of(document: Document): Settings[] {
    return Settings.each(document, () => exportedObjects(document.source));
  }

  /** The objects among the items of a list. */
  static among(document: Document, items: () => readonly ts.Expression[]): Settings[] {
    return Settings.each(document, () => items().flatMap((item) => objectsOf(item) ?? []));
  }

  private static each(document: Document, locate: () => ts.ObjectLiteralExpression[]): Settings[] {
    return locate().map((_, index) => new Settings(document, () => locate()[index]));
  }

  keys(): string[] {
    return this.locate().properties.flatMap((property) => nameOf(property) ?? []);
  }

  /** A key's value as written. */
  get(key: string): ts.Expression | undefined {
    const property = this.property(key);
    return property && (ts.isPropertyAssignment(property) ? property.initializer : property.name);
  }

  /** The items of a list. A single value counts as a list of one. */
  items(key: string): readonly ts.Expression[] {
    const written = this.get(key);
    const value = written && resolve(written);
    return !value ? [] : ts.isArrayLiteralExpression(value) ? value.elements : [value];
  }

  strings(key: string): string[] {
    return this.items(key).flatMap((item) => stringOf(item) ?? []);
  }

  /** The object literals in the list under `key`, such as the inline entries of `projects: [...]`. */
  objects(key: string): Settings[] {
    return Settings.among(this.document, () => this.items(key));
  }

  /** Returns the object that sets `key`: this object, or another literal in the same file that is spread into it. */
  holderOf(key: string): Settings {
    const last = (): ts.ObjectLiteralElementLike | undefined =>
      this.locate().properties.findLast((property) => maySet(property, key));
    const spread = (): ts.Expression | undefined => {
      const property = last();
      return property && ts.isSpreadAssignment(property) ? resolve(property.expression) : undefined;
    };
    const object = spread();
    if (object === undefined || !ts.isObjectLiteralExpression(object)) return this;
    return new Settings(this.document, () => spread() as ts.ObjectLiteralExpression).holderOf(key);
  }

  /** The object under a key, which is added if it is missing. */
  section(key: string): Settings {
    this.claim(key);
    if (!this.get(key)) this.set(key, {});
    const objects = this.objects(key);
    if (objects.length !== 1 || objects[0].locate() !== resolve(this.get(key)!)) {
      throw new UnsafeEdit(`\`${key}\` is not an object written out in the file`);
    }
    return objects[0];
  }

  set(key: string, value: Value, end: End = "last"): void {
    this.setCode(key, this.print(value), end);
  }

  setCode(key: string, code: string, end: End = "last"): void {
    const property = this.property(key);
    if (!property) insertItem(this.document, this.locate(), `${this.printKey(key)}: ${code}`, end);
    else if (ts.isPropertyAssignment(property)) this.document.replace(property.initializer, code);
    else this.document.replace(property, `${key}: ${code}`);
  }

  /** Adds `code` to the array under `key`. An existing value that is not an array literal is first wrapped in one. */
  addCode(key: string, code: string, end: End): void {
    this.claim(key);
    const written = this.get(key);
    const list = written && resolve(written);
    if (list && ts.isArrayLiteralExpression(list)) return insertItem(this.document, list, code, end);
    const items = !written ? [code] : end === "first" ? [code, written.getText()] : [written.getText(), code];
    this.setCode(key, `[${items.join(", ")}]`);
  }

  /** Adds each of `values` to the array under `key`, unless it is there already. */
  include(key: string, values: string[]): void {
    for (const value of values.filter((value) => !this.strings(key).includes(value))) {
      const [only] = this.items(key);
      if (only && !ts.isArrayLiteralExpression(only.parent) && stringOf(only) === undefined) {
        throw new UnsafeEdit(`\`${key}\` is not a list written out in the file`);
      }
      this.addCode(key, this.print(value), "last");
    }
  }

  remove(key: string): void {
    const property = this.property(key);
    if (property) removeItem(this.document, property);
  }

  print(value: Value): string {
    if (typeof value === "string") return this.document.quote(value);
    if (Array.isArray(value)) return `[${value.map((item) => this.print(item)).join(", ")}]`;
    const fields = Object.entries(value).map(([key, item]) => `${this.printKey(key)}: ${this.print(item)}`);
    return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
  }

  private printKey(key: string): string {
    return !this.document.isJson && /^[a-z]\w*$/i.test(key) ? key : this.document.quote(key);
  }

  private property(key: string): Property | undefined {
    const property = this.locate().properties.findLast((property) => nameOf(property) === key);
    if (!property || ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property)) {
      return property;
    }
    throw new UnsafeEdit(`\`${key}\` is computed`);
  }

  /** Throws `UnsafeEdit` if a spread or an assignment may also set `key`, since one of the two values would be lost. */
  claim(key: string): void {
    const { properties } = this.locate();
    const later = properties.slice(properties.findLastIndex((property) => nameOf(property) === key) + 1);
    const spread = later.find((property) => ts.isSpreadAssignment(property) && maySet(property, key));
    if (spread) throw new UnsafeEdit(`\`${spread.getText().split("\n")[0]}\` may also set \`${key}\``);
    if (assigned(this.document.source, (target) => target.getText().endsWith(`.${key}`))) {
      throw new UnsafeEdit(`\`${key}\` is assigned elsewhere in the file`);
    }
  }
}

function maySet(property: ts.ObjectLiteralElementLike, key: string): boolean {
  if (!ts.isSpreadAssignment(property)) return nameOf(property) === key;
  const objects = objectsOf(property.expression);
  return !objects || objects.some((object) => object.properties.some((inner) => maySet(inner, key)));
}

function nameOf({ name }: ts.ObjectLiteralElementLike): string | undefined {
  return name && !ts.isComputedPropertyName(name) ? name.text : undefined;
}

export function stringOf(node: ts.Expression): string | undefined {
  const value = resolve(node);
  return ts.isStringLiteralLike(value) ? value.text : undefined;
}
