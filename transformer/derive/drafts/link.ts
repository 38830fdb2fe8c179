import type * as ts from "typescript";
import type { Schema } from "../../../runtime/schema.js";

/** A value of the user's program that emitted code has to name. Either a declaration's, or a global's. */
export class Link {
  private static count = 0;
  private static readonly ids = new WeakMap<object, number>();

  constructor(readonly target: ts.NamedDeclaration | string) {}

  /** Equal for links to one value, so that schemas can be compared. */
  key(): string {
    if (typeof this.target === "string") return this.target;
    if (!Link.ids.has(this.target)) Link.ids.set(this.target, Link.count++);
    return `#${Link.ids.get(this.target)}`;
  }
}

/** `brand` names a user's brand that was drawn from its base type. */
export type Draft = Schema<Link> & { brand?: string };

export function linksOf(schema: Draft): Link[] {
  if (schema.kind === "made") return [schema.maker];
  if (schema.kind === "object") return schema.fields.flatMap(({ key }) => (key instanceof Link ? [key] : []));
  return schema.kind === "constant" && schema.link ? [schema.link] : [];
}
