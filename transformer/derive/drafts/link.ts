import type * as ts from "typescript";
import type { Schema } from "../../../runtime/schema.js";

/** A value in the user's program that emitted code has to refer to, such as a class or a global. */
export class Link {
  private static count = 0;
  private static readonly ids = new WeakMap<object, number>();

  /** A string `target` names a global or, if `from` is given, an export of that package. */
  constructor(
    readonly target: ts.NamedDeclaration | string,
    readonly from?: string,
  ) {}

  /** A key that is the same for all links to one value, so that schemas can be compared. */
  key(): string {
    if (typeof this.target === "string") return this.target;
    if (!Link.ids.has(this.target)) Link.ids.set(this.target, Link.count++);
    return `#${Link.ids.get(this.target)}`;
  }
}

/**
 * A schema under construction. For a branded primitive, such as `string & { __brand: "Id" }`, that is generated as the
 * plain primitive, `brand` is the branded type's name.
 */
export type Draft = Schema<Link> & { brand?: string };

export function linksOf(schema: Draft): Link[] {
  if (schema.kind === "made") return [schema.maker];
  if (schema.kind === "standard") return [schema.schema, ...Object.values(schema.dto ?? {})];
  if (schema.kind === "object")
    return [schema.instanceOf?.maker, ...schema.fields.map(({ key }) => key)].filter(
      (one) => one instanceof Link,
    );
  return schema.kind === "constant" && schema.link ? [schema.link] : [];
}

/**
 * Serialises a draft to a key for deduplication. JSON would not do: it has no bigints, and writes -0 as
 * 0 and NaN as null.
 */
export function keyOf(value: unknown): string {
  if (typeof value === "string") return `"${value.length}:${value}`;
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (value instanceof Link) return value.key();
  let key = "{";
  for (const name in value) {
    const part: unknown = value[name as keyof object];
    // Skip an object's `undefined` fields, but keep an array's `undefined` items.
    if (part !== undefined || Array.isArray(value)) key += `${name}:${keyOf(part)},`;
  }
  return `${key}}`;
}
