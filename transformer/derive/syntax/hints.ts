/**
 * The checker erases three things that the syntax has: the order of a union's arms, comments on them, and an alias
 * of a primitive with its tags. A hint is the syntax that a type came from, read for those alone.
 */
import type * as ts from "typescript";
import type { Compiler } from "../../compiler/compiler.js";
import { symbolAt } from "../../compiler/symbols.js";
import type { Budget } from "./budget.js";
import type { Rule } from "./rules.js";

/** The compiler, with the one step that every reader of syntax needs and that needs them all in turn. */
export interface SyntaxReader extends Compiler {
  /** Follows aliases, wrappers and operators to the syntax that shows the type's shape, and gathers the tags on the way. */
  follow(start: Hint | undefined): Syntax;
  readonly budget: Budget;
}

/** What the type parameters around a hint stand for. */
export interface Scope {
  readonly hints: ReadonlyMap<ts.Symbol | undefined, Hint>;
  /** Some argument was written in the project, so tags may come in through it. */
  readonly isUsers: boolean;
}

export const NO_SCOPE: Scope = { hints: new Map(), isUsers: false };

/** One element of a tuple. For a rest element, the hint is each item's and the tags are the list's. */
export interface Item extends Syntax {
  isRest: boolean;
}

export interface Hint {
  readonly node: ts.TypeNode;
  readonly scope: Scope;
  /** The other parts, where this is the first of an intersection. */
  readonly beside?: readonly Hint[] | undefined;
  /** Those of the declaration that led here. */
  readonly tags?: readonly Rule[] | undefined;
  /** Its type, where that is narrower than its syntax says: one key of a mapped type, say. */
  readonly type?: ts.Type | undefined;
  /** It shows another type, which this one has to fit too, such as an inherited field's. Its wrappers count as tags. */
  readonly isBound?: boolean | undefined;
  /** The mapped type that keeps some of its members, as `Pick` does. */
  readonly keptBy?: Hint | undefined;
  /** The arms or items computed for a type operator, which have no syntax node. `node` is then the operator. */
  readonly result?: { arms?: readonly Hint[]; items?: readonly Item[] } | undefined;
}

/** Some syntax, and the tags on the way there. */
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

/** One hint for what `operator` gave. */
export function resultOf(operator: Hint, { hint, tags }: Syntax, type: ts.Type | undefined): Hint {
  const { node, scope } = operator;
  return hint
    ? { ...hint, type, tags: [...tags, ...(hint.tags ?? [])] }
    : { node, scope, type, tags, result: {} };
}

/** A hint that says all that `hints` say. */
export function allOf(hints: readonly (Hint | undefined)[]): Hint | undefined {
  const [first, ...others] = hints.filter((hint) => hint !== undefined);
  return others.length === 0 ? first : { ...first, beside: [...(first.beside ?? []), ...others] };
}

export function together(parts: readonly Syntax[]): Syntax {
  return { hint: allOf(parts.map(({ hint }) => hint)), tags: parts.flatMap(({ tags }) => tags) };
}

/** What a name refers to, in a type or after `extends`. */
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
