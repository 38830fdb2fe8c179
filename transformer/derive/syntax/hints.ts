/**
 * The checker erases three things that the syntax has: the order of a union's arms, comments on them, and an alias
 * of a primitive with its tags. A hint is the syntax that a type came from, read for those alone.
 */
import type * as ts from "typescript";
import { narrowingRules } from "./constraints.js";
import { inferredAt } from "./inferred.js";
import { throughAccess, throughConditional } from "./operators.js";
import { tagsBefore, tagsOf } from "./tags.js";
import { ownName } from "../../compiler/package-root.js";
import { symbolAt } from "../../compiler/symbols.js";
import type { Compiler } from "../../compiler/compiler.js";
import type { Item } from "./items.js";
import { leniently, type Rule } from "./rules.js";
import { bindings, NO_SCOPE, type Scope, typeOf } from "./scopes.js";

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
  /** What an operator gave, where no syntax spells it out. `node` is then the operator. */
  readonly result?: { arms?: readonly Hint[]; items?: readonly Item[] } | undefined;
}

/** Some syntax, and the tags on the way there. */
export interface Syntax {
  hint: Hint | undefined;
  tags: Rule[];
}

/** An alias may lead back to itself. */
const MAX_HOPS = 500;
/** Of the outermost `follow` that is under way. */
let hopsLeft: number | undefined;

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

function throughName(compiler: Compiler, hint: Hint, symbol: ts.Symbol): Syntax | undefined {
  const { ts } = compiler;
  const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
  if (alias) {
    const tags = ownName(symbol) ? [] : tagsOf(ts, alias);
    return { hint: { node: alias.type, scope: bindings(compiler, hint, symbol) }, tags };
  }
  const enums = symbol.declarations?.filter(ts.isEnumDeclaration) ?? [];
  if (enums.length > 0) return { hint: undefined, tags: enums.flatMap((node) => tagsOf(ts, node)) };
  const argument = hint.scope.hints.get(symbol);
  return argument && { hint: argument, tags: [] };
}

/** `Awaited` infers from a callback of `then`, which is further than a conditional type is followed. */
function throughAwaited(compiler: Compiler, hint: Hint, symbol: ts.Symbol): Syntax | undefined {
  const inside = (outer: Hint): Hint | undefined => {
    const argument = (outer.node as ts.NodeWithTypeArguments).typeArguments?.[0];
    if (argument === undefined) return undefined;
    const shown = follow(compiler, hintBelow(outer, argument)).hint;
    const isPromise = shown && /^Promise(?:Like)?$/.test(referent(compiler, shown.node)?.name ?? "");
    return isPromise ? inside(shown) : hintBelow(outer, argument);
  };
  const result = symbol.name === "Awaited" ? inside(hint) : undefined;
  return result && typeOf(compiler, result) === typeOf(compiler, hint)
    ? { hint: result, tags: [] }
    : undefined;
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

/** One hop, or `undefined` where `hint` already shows its type's shape. */
function hop(compiler: Compiler, hint: Hint): Syntax | undefined {
  const { ts } = compiler;
  const { node, scope } = hint;
  const isSameShape =
    ts.isParenthesizedTypeNode(node) ||
    ts.isOptionalTypeNode(node) ||
    ts.isNamedTupleMember(node) ||
    (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword);
  if (isSameShape) return { hint: { node: node.type, scope }, tags: [] };
  if (ts.isIndexedAccessTypeNode(node)) return { hint: throughAccess(compiler, hint, node), tags: [] };
  if (ts.isConditionalTypeNode(node)) return throughConditional(compiler, hint, node);
  if (ts.isTypeQueryNode(node)) {
    const declaration = symbolAt(compiler, node.exprName)?.valueDeclaration as
      ts.VariableDeclaration | undefined;
    const written = declaration && !ts.isFunctionLike(declaration) ? declaration.type : undefined;
    return written && { hint: hintOf(written), tags: [] };
  }
  if (ts.isMappedTypeNode(node)) {
    const source = copiedBy(compiler, node);
    const followed = source && follow(compiler, { node: source, scope });
    const kept = (part: Hint): Hint => ({ ...part, keptBy: hint, beside: part.beside?.map(kept) });
    return followed && { hint: followed.hint && kept(followed.hint), tags: leniently(followed.tags) };
  }
  const symbol = referent(compiler, node);
  // The number types are the commonest of all, and their syntax has nothing to add.
  if (symbol === undefined || /^(?:[uif]\d+|Int)$/.test(ownName(symbol) ?? "")) return undefined;
  return throughAwaited(compiler, hint, symbol) ?? throughName(compiler, hint, symbol);
}

function followOne(compiler: Compiler, start: Hint): Syntax {
  const { node, scope, beside, isBound, tags = [], result } = start;
  const parts = (hints: readonly Hint[]): Syntax[] => hints.map((part) => follow(compiler, part));
  if (beside?.length) return together(parts([{ ...start, beside: undefined }, ...beside]));
  if (isBound) {
    const own = follow(compiler, { ...start, isBound: false });
    const wrappers = narrowingRules(compiler, typeOf(compiler, start));
    return { hint: own.hint && asBound(own.hint), tags: leniently([...own.tags, ...wrappers]) };
  }
  const bare = tags.length > 0 ? { ...start, tags: undefined } : start;
  if (result) return { hint: (result.arms ?? result.items) && bare, tags: [...tags] };
  const own = {
    hint: undefined,
    tags: [...tags, ...tagsBefore(compiler.ts, node), ...inferredAt(compiler, start)],
  };
  if (compiler.ts.isIntersectionTypeNode(node)) {
    const types = node.types.filter(
      (part) => !/^(?:Rule|ParamsMark)$/.test(ownName(referent(compiler, part)) ?? ""),
    );
    return together([own, ...parts(types.map((part) => ({ node: part, scope })))]);
  }
  const next = hop(compiler, bare);
  if (next === undefined) return { hint: bare, tags: own.tags };
  const rest = follow(compiler, next.hint);
  return { hint: rest.hint, tags: [...own.tags, ...next.tags, ...rest.tags] };
}

/** Follows aliases, wrappers and operators to the syntax that shows the type's shape, and gathers the tags on the way. */
export function follow(compiler: Compiler, start: Hint | undefined): Syntax {
  if (start === undefined || hopsLeft === 0) return { hint: start, tags: [] };
  const isOutermost = hopsLeft === undefined;
  hopsLeft = (hopsLeft ?? MAX_HOPS) - 1;
  try {
    return followOne(compiler, start);
  } finally {
    if (isOutermost) hopsLeft = undefined;
  }
}
