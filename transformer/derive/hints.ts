/**
 * The checker erases three things that the syntax has: the order of a union's arms, comments on them, and an alias
 * of a primitive with its tags. A hint is the syntax that a type came from, read for those alone.
 */
import type * as ts from "typescript";
import { forEachDescendant, isInstalled, symbolAt, type Compiler } from "../compiler.js";
import { ownName } from "../package-root.js";
import type { Rule } from "./rules.js";
import { tagsOf } from "./tags.js";

export interface Hint {
  readonly node: ts.TypeNode;
  readonly scope: Scope;
}

/** What the type parameters around a hint stand for. */
export interface Scope {
  readonly hints: ReadonlyMap<ts.Symbol | undefined, Hint>;
  /** Differs where tags reach a generic type through its arguments, so that `Box<Count>` is not `Box<number>`. */
  readonly key: string;
}

export const NO_SCOPE: Scope = { hints: new Map(), key: "" };
const MAX_HOPS = 50;

export function hintOf(node: ts.TypeNode | undefined, scope: Scope = NO_SCOPE): Hint | undefined {
  return node && { node, scope };
}

function declarationOf({ ts }: Compiler, symbol: ts.Symbol | undefined): ts.TypeAliasDeclaration | undefined {
  return symbol?.declarations?.find(ts.isTypeAliasDeclaration);
}

function taggedIn(compiler: Compiler, { node, scope }: Hint, seen = new Set<ts.Node>()): string {
  const { ts } = compiler;
  let key = "";
  if (isInstalled(node.getSourceFile()) && scope.key === "") return key;
  forEachDescendant(node, (part) => {
    if (!ts.isTypeReferenceNode(part)) return !ts.isTypeLiteralNode(part);
    const symbol = symbolAt(compiler, part.typeName);
    const alias = declarationOf(compiler, symbol);
    if (scope.hints.has(symbol)) key += scope.key;
    if (alias === undefined || ownName(symbol) || seen.has(alias)) return true;
    const own = tagsOf(ts, alias).length > 0 ? `${alias.getSourceFile().fileName}:${alias.pos};` : "";
    key += own + taggedIn(compiler, { node: alias.type, scope: NO_SCOPE }, seen.add(alias));
    return true;
  });
  return key;
}

/** The scope inside the generic type that `hint` refers to. */
export function scopeInside(compiler: Compiler, hint: Hint | undefined): Scope {
  if (hint === undefined) return NO_SCOPE;
  const { ts, checker } = compiler;
  const { node, scope } = hint;
  if (!ts.isTypeReferenceNode(node)) return scope;
  const args = (node.typeArguments ?? []).map((arg) => ({ node: arg, scope }));
  const declaration =
    args.length > 0
      ? symbolAt(compiler, node.typeName)?.declarations?.find((one) => "typeParameters" in one)
      : undefined;
  const parameters = (declaration as ts.InterfaceDeclaration | undefined)?.typeParameters ?? [];
  const hints = new Map(
    parameters
      .slice(0, args.length)
      .map((parameter, at) => [checker.getSymbolAtLocation(parameter.name), args[at]]),
  );
  const keys = args.map((arg) => [...new Set(taggedIn(compiler, arg).split(";"))].join(";"));
  return { hints, key: keys.some(Boolean) ? keys.join(";") : "" };
}

/** Follows aliases and wrappers to the syntax that shows the type's shape, and gathers the tags on the way. */
export function follow(
  compiler: Compiler,
  start: Hint | undefined,
): { hint: Hint | undefined; tags: Rule[] } {
  const { ts, checker } = compiler;
  const tags: Rule[] = [];
  let hint = start;
  for (let hops = 0; hint && hops < MAX_HOPS; hops++) {
    const { node, scope }: Hint = hint;
    let next: Hint | undefined;
    if (
      ts.isParenthesizedTypeNode(node) ||
      ts.isOptionalTypeNode(node) ||
      ts.isNamedTupleMember(node) ||
      ts.isTypeOperatorNode(node)
    ) {
      next =
        ts.isTypeOperatorNode(node) && node.operator !== ts.SyntaxKind.ReadonlyKeyword
          ? undefined
          : { node: node.type, scope };
    } else if (ts.isIntersectionTypeNode(node)) {
      const parts = node.types.filter(
        (part) =>
          !ts.isTypeReferenceNode(part) || !ownName(symbolAt(compiler, part.typeName))?.match(/^Rule$|Mark$/),
      );
      const followed = parts.map((part) => follow(compiler, { node: part, scope }));
      return { hint: followed[0]?.hint, tags: [...tags, ...followed.flatMap((part) => part.tags)] };
    } else if (
      ts.isIndexedAccessTypeNode(node) &&
      ts.isLiteralTypeNode(node.indexType) &&
      ts.isStringLiteral(node.indexType.literal)
    ) {
      const field = checker
        .getTypeFromTypeNode(node.objectType)
        .getProperty(node.indexType.literal.text)?.valueDeclaration;
      if (field) tags.push(...tagsOf(ts, field).map((tag) => ({ ...tag, lenient: true })));
      next = hintOf((field as ts.PropertySignature | undefined)?.type);
    } else if (ts.isTypeReferenceNode(node)) {
      const symbol = symbolAt(compiler, node.typeName);
      const alias = declarationOf(compiler, symbol);
      if (alias && !ownName(symbol)) tags.push(...tagsOf(ts, alias));
      next = alias ? { node: alias.type, scope: scopeInside(compiler, hint) } : scope.hints.get(symbol);
    }
    if (next === undefined) break;
    hint = next;
  }
  return { hint, tags };
}

/** The hint for the item of an array, or for type argument `position` of a generic type such as `Map`. */
export function argumentHint({ ts }: Compiler, hint: Hint | undefined, position: number): Hint | undefined {
  if (hint && ts.isArrayTypeNode(hint.node)) return hintOf(hint.node.elementType, hint.scope);
  return hint && ts.isTypeReferenceNode(hint.node)
    ? hintOf(hint.node.typeArguments?.[position], hint.scope)
    : undefined;
}

export interface ArmHint {
  hint: Hint | undefined;
  tags: Rule[];
  type: ts.Type;
}

/** The arms of a union as they were written, with nested unions flattened. */
export function armHints(
  compiler: Compiler,
  hint: Hint | undefined,
  inherited: Rule[] = [],
  depth = 0,
): ArmHint[] {
  const { ts, checker } = compiler;
  if (hint === undefined || depth > MAX_HOPS) return [];
  if (!ts.isUnionTypeNode(hint.node))
    return [{ hint, tags: inherited, type: checker.getTypeFromTypeNode(hint.node) }];
  return hint.node.types.flatMap((node) => {
    const followed = follow(compiler, { node, scope: hint.scope });
    const tags = [...inherited, ...tagsOf(ts, node), ...followed.tags];
    const isNested = followed.hint !== undefined && ts.isUnionTypeNode(followed.hint.node);
    // A type parameter's own type says nothing, so its argument's is used.
    const written = checker.getTypeFromTypeNode(node);
    const type =
      written.isTypeParameter() && followed.hint ? checker.getTypeFromTypeNode(followed.hint.node) : written;
    return isNested
      ? armHints(compiler, followed.hint, tags, depth + 1)
      : [{ hint: followed.hint, tags, type }];
  });
}
