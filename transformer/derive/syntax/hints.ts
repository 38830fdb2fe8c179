/**
 * The checker erases three things: the order of a union's arms, the comments on those arms, and aliases of primitives
 * along with their tags. A hint is the syntax that a type came from, and is read only to recover these.
 */
import type * as ts from "typescript";
import type { Compiler } from "../../compiler/compiler.js";
import { symbolAt } from "../../compiler/symbols.js";
import type { Budget } from "./budget.js";
import type { Rule } from "./rules.js";

/**
 * The compiler plus `follow`. Every module that reads syntax calls `follow`, which calls them all in turn, so it is
 * passed in to avoid circular imports.
 */
export interface SyntaxReader extends Compiler {
  /**
   * Follows aliases, wrappers and type operators to the syntax that spells the type out, and collects the tags on the
   * way. Given `type Ids = Id[]`, it follows `Ids` to `Id[]`.
   */
  follow(start: Hint | undefined): Syntax;
  readonly budget: Budget;
}

/** The syntax of each type argument. Inside `Page<Count>`, it maps `T` to the node `Count`. */
export interface Scope {
  readonly hints: ReadonlyMap<ts.Symbol | undefined, Hint>;
  /** True if some type argument was written in the user's project, and so may carry tags. */
  readonly isUsers: boolean;
}

export const NO_SCOPE: Scope = { hints: new Map(), isUsers: false };

/** One element of a tuple. For a rest element, `hint` describes each item, and `tags` apply to the list as a whole. */
export interface Item extends Syntax {
  isRest: boolean;
}

export interface Hint {
  readonly node: ts.TypeNode;
  readonly scope: Scope;
  /** If this hint is the first part of an intersection, the other parts. */
  readonly beside?: readonly Hint[] | undefined;
  /** The tags of the declaration that led to this hint. For `Line["count"]`, they are the tags on the field `count`. */
  readonly tags?: readonly Rule[] | undefined;
  /**
   * The hint's type, if it is narrower than the syntax says. For one key of `{ [K in keyof T]: V }`, the syntax is
   * `keyof T` and this is that key.
   */
  readonly type?: ts.Type | undefined;
  /**
   * True if the hint describes a second type that values must also satisfy. If an interface redeclares an inherited
   * field, the field's type in the base interface is such a hint. Its wrappers are treated as tags.
   */
  readonly isBound?: boolean | undefined;
  /**
   * The mapped type that was followed to reach this hint. Following `Pick<T, "a">` leads to `T`, with `Pick` as
   * `keptBy`.
   */
  readonly keptBy?: Hint | undefined;
  /** The arms or items computed for a type operator, which have no syntax node. `node` is then the operator. */
  readonly result?: { arms?: readonly Hint[]; items?: readonly Item[] } | undefined;
}

/** A hint, and the tags that were collected while following syntax to it. */
export interface Syntax {
  hint: Hint | undefined;
  tags: Rule[];
}

export function hintOf(node: ts.TypeNode | undefined, scope: Scope = NO_SCOPE): Hint | undefined {
  return node && { node, scope };
}

/** The hint for a part of the syntax of `parent`. */
export function hintBelow({ scope, isBound }: Hint, node: ts.TypeNode): Hint {
  return { node, scope, isBound };
}

export function asBound(hint: Hint): Hint {
  return { ...hint, isBound: true, beside: hint.beside?.map(asBound) };
}

/** The hint for the result of a type operator such as `T["key"]`, given the result's syntax, if any, and its `type`. */
export function resultOf(operator: Hint, { hint, tags }: Syntax, type: ts.Type | undefined): Hint {
  const { node, scope } = operator;
  return hint
    ? { ...hint, type, tags: [...tags, ...(hint.tags ?? [])] }
    : { node, scope, type, tags, result: {} };
}

/** Combines `hints` into one hint for their intersection. */
export function allOf(hints: readonly (Hint | undefined)[]): Hint | undefined {
  const [first, ...others] = hints.filter((hint) => hint !== undefined);
  return others.length === 0 ? first : { ...first, beside: [...(first.beside ?? []), ...others] };
}

export function together(parts: readonly Syntax[]): Syntax {
  return { hint: allOf(parts.map(({ hint }) => hint)), tags: parts.flatMap(({ tags }) => tags) };
}

/** The symbol that a type reference, an import type or a name after `extends` refers to. */
export function referent(compiler: Compiler, node: ts.Node): ts.Symbol | undefined {
  const { ts } = compiler;
  if (ts.isTypeReferenceNode(node)) return symbolAt(compiler, node.typeName);
  if (ts.isImportTypeNode(node)) return node.qualifier && symbolAt(compiler, node.qualifier);
  return ts.isExpressionWithTypeArguments(node) ? symbolAt(compiler, node.expression) : undefined;
}

/** The `T` of a mapped type whose values are `T[K]`, such as `Readonly` and `Pick`. */
export function copiedBy(
  { ts }: Compiler,
  { type, typeParameter }: ts.MappedTypeNode,
): ts.TypeNode | undefined {
  const isCopy =
    type && ts.isIndexedAccessTypeNode(type) && type.indexType.getText() === typeParameter.name.text;
  return isCopy ? type.objectType : undefined;
}
