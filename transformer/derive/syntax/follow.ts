/** Resolves a hint through aliases and type operators to the syntax that spells the type out, such as a union. */
import type * as ts from "typescript";
import type { Compiler } from "../../compiler/compiler.js";
import { ownName } from "../../compiler/package-root.js";
import { symbolAt } from "../../compiler/symbols.js";
import { throughAccess } from "./access.js";
import { Budget } from "./budget.js";
import { throughConditional } from "./conditional.js";
import { narrowingRules } from "./constraints.js";
import {
  asBound,
  copiedBy,
  type Hint,
  hintBelow,
  hintOf,
  referent,
  type Syntax,
  type SyntaxReader,
  together,
} from "./hints.js";
import { inferredAt } from "./inferred.js";
import { leniently } from "./rules.js";
import { bindings, typeOf } from "./scopes.js";
import { tagsBefore, tagsOf } from "./tags.js";

/** The most aliases and operators that one call of `follow` passes through. The limit stops a circular alias. */
const MAX_HOPS = 500;

function throughName(compiler: SyntaxReader, hint: Hint, symbol: ts.Symbol): Syntax | undefined {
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

/**
 * Follows `Awaited<Promise<T>>` to `T`. This is a special case because `Awaited` infers from a callback of `then`,
 * which is deeper than conditional types are followed.
 */
function throughAwaited(compiler: SyntaxReader, hint: Hint, symbol: ts.Symbol): Syntax | undefined {
  const inside = (outer: Hint): Hint | undefined => {
    const argument = (outer.node as ts.NodeWithTypeArguments).typeArguments?.[0];
    if (argument === undefined) return undefined;
    const shown = compiler.follow(hintBelow(outer, argument)).hint;
    const isPromise = shown && /^Promise(?:Like)?$/.test(referent(compiler, shown.node)?.name ?? "");
    return isPromise ? inside(shown) : hintBelow(outer, argument);
  };
  const result = symbol.name === "Awaited" ? inside(hint) : undefined;
  return result && typeOf(compiler, result) === typeOf(compiler, hint)
    ? { hint: result, tags: [] }
    : undefined;
}

/**
 * Follows one alias or operator. Returns `undefined` if there is nothing to follow, as for a union or an object
 * literal.
 */
function hop(compiler: SyntaxReader, hint: Hint): Syntax | undefined {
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
    const followed = source && compiler.follow({ node: source, scope });
    const kept = (part: Hint): Hint => ({ ...part, keptBy: hint, beside: part.beside?.map(kept) });
    return followed && { hint: followed.hint && kept(followed.hint), tags: leniently(followed.tags) };
  }
  const symbol = referent(compiler, node);
  // Stop at arbitype's number types, such as `u8` and `Int`. They are very common, and their syntax adds nothing.
  if (symbol === undefined || /^(?:[uif]\d+|Int)$/.test(ownName(symbol) ?? "")) return undefined;
  return throughAwaited(compiler, hint, symbol) ?? throughName(compiler, hint, symbol);
}

function followOne(compiler: SyntaxReader, start: Hint): Syntax {
  const { node, scope, beside, isBound, tags = [], result } = start;
  const parts = (hints: readonly Hint[]): Syntax[] => hints.map((part) => compiler.follow(part));
  if (beside?.length) return together(parts([{ ...start, beside: undefined }, ...beside]));
  if (isBound) {
    const own = compiler.follow({ ...start, isBound: false });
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
  const rest = compiler.follow(next.hint);
  return { hint: rest.hint, tags: [...own.tags, ...next.tags, ...rest.tags] };
}

export function syntaxReader(compiler: Compiler): SyntaxReader {
  /** How many more hops the outermost `follow` may make, nested calls included. `undefined` between calls. */
  let hopsLeft: number | undefined;
  const reader: SyntaxReader = {
    ...compiler,
    budget: new Budget(),
    follow(start) {
      reader.budget.spend();
      if (start === undefined || hopsLeft === 0) return { hint: start, tags: [] };
      const isOutermost = hopsLeft === undefined;
      hopsLeft = (hopsLeft ?? MAX_HOPS) - 1;
      try {
        return followOne(reader, start);
      } finally {
        if (isOutermost) hopsLeft = undefined;
      }
    },
  };
  return reader;
}
