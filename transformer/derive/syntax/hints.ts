/**
 * The checker erases three things that the syntax has: the order of a union's arms, comments on them, and an alias
 * of a primitive with its tags. A hint is the syntax that a type came from, read for those alone.
 */
import type * as ts from "typescript";
import { forEachDescendant, isInstalled, memo, type Compiler } from "../../compiler/compiler.js";
import { ownName } from "../../compiler/package-root.js";
import { symbolAt } from "../../compiler/symbols.js";
import { leniently, type Rule } from "./rules.js";
import { tagsBefore, tagsOf } from "./tags.js";

export interface Hint {
  readonly node: ts.TypeNode;
  readonly scope: Scope;
  /** The other parts, where `node` is the first of an intersection. */
  readonly beside?: readonly Hint[];
}

/** What the type parameters around a hint stand for. */
export interface Scope {
  readonly hints: ReadonlyMap<ts.Symbol | undefined, Hint>;
  /** Differs where tags reach a generic type through its arguments, so that `Box<Count>` is not `Box<number>`. */
  readonly key: string;
}

/** Where some syntax leads, and the tags on the way there. */
interface Followed {
  hint: Hint | undefined;
  tags: Rule[];
}

/** The hops that are left, since an alias may lead back to itself. */
interface Budget {
  hops: number;
}

const NO_SCOPE: Scope = { hints: new Map(), key: "" };
const MAX_HOPS = 500;
const MAX_UNION_DEPTH = 50;

export function hintOf(node: ts.TypeNode | undefined, scope: Scope = NO_SCOPE): Hint | undefined {
  return node && { node, scope };
}

/** What a name refers to, in a type or after `extends`. */
function referent(compiler: Compiler, node: ts.Node): ts.Symbol | undefined {
  const { ts } = compiler;
  if (ts.isTypeReferenceNode(node)) return symbolAt(compiler, node.typeName);
  if (ts.isImportTypeNode(node)) return node.qualifier && symbolAt(compiler, node.qualifier);
  return ts.isExpressionWithTypeArguments(node) ? symbolAt(compiler, node.expression) : undefined;
}

/** The places of the tags that `hint` carries. */
function tagPlaces(compiler: Compiler, { node, scope }: Hint, seen = new Set<ts.Node>()): string[] {
  const { ts } = compiler;
  if (isInstalled(node.getSourceFile()) && scope.key === "") return [];
  const places: string[] = [];
  const note = (tags: Rule[]): void =>
    void places.push(...tags.map(({ tag }) => `${tag?.file.fileName}:${tag?.start}`));
  forEachDescendant(node, (part) => {
    if (ts.isTypeNode(part)) note(tagsBefore(ts, part));
    const symbol = referent(compiler, part);
    const alias = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
    if (scope.hints.has(symbol)) places.push(...scope.key.split(/[;,]/).filter(Boolean));
    if (alias && !ownName(symbol) && !seen.has(alias)) {
      note(tagsOf(ts, alias));
      places.push(...tagPlaces(compiler, { node: alias.type, scope: NO_SCOPE }, seen.add(alias)));
    }
    return !ts.isTypeLiteralNode(part);
  });
  return places;
}

/** The type parameters of what `hint` names, each with its argument or its default. */
function bindings(compiler: Compiler, { node, scope }: Hint, symbol: ts.Symbol): Scope {
  const declaration = symbol.declarations?.find((one) => (one as ts.InterfaceDeclaration).typeParameters);
  if (declaration === undefined) return NO_SCOPE;
  const hints = new Map<ts.Symbol | undefined, Hint>();
  const keys: string[] = [];
  for (const [at, parameter] of ((declaration as ts.InterfaceDeclaration).typeParameters ?? []).entries()) {
    const written = (node as ts.NodeWithTypeArguments).typeArguments?.[at];
    const arg = hintOf(written, scope) ?? hintOf(parameter.default, { hints: new Map(hints), key: "" });
    if (arg) hints.set(compiler.checker.getSymbolAtLocation(parameter.name), arg);
    keys.push([...new Set(arg ? tagPlaces(compiler, arg) : [])].join());
  }
  return { hints, key: keys.some(Boolean) ? keys.join(";") : "" };
}

/** What the interface or class that `hint` names extends. */
function baseHints(compiler: Compiler, hint: Hint): Hint[] {
  const symbol = referent(compiler, hint.node);
  const bases = (symbol?.declarations ?? [])
    .flatMap((node) => (node as ts.InterfaceDeclaration).heritageClauses ?? [])
    .filter(({ token }) => token === compiler.ts.SyntaxKind.ExtendsKeyword)
    .flatMap(({ types }) => types);
  const scope = symbol && bases.length > 0 ? bindings(compiler, hint, symbol) : NO_SCOPE;
  return bases.flatMap((node) => follow(compiler, { node, scope }).hint ?? []);
}

/** `hint`, what it is intersected with, and all that those extend. */
export function partHints(compiler: Compiler, hint: Hint | undefined): Hint[] {
  const parts = hint ? [hint] : [];
  for (const part of parts) {
    const further = [...(part.beside ?? []), ...baseHints(compiler, part)];
    parts.push(...further.filter(({ node }) => parts.every((known) => known.node !== node)));
  }
  return parts;
}

const scopes = new WeakMap<Hint, Scope>();

/** The scope of the members of the type that `hint` shows, inherited ones too. */
export function scopeInside(compiler: Compiler, hint: Hint | undefined): Scope {
  if (hint === undefined) return NO_SCOPE;
  if (hint.beside === undefined) {
    const symbol = referent(compiler, hint.node);
    if (symbol === undefined) return hint.scope;
    const isPlain = (node: ts.Node): boolean =>
      !(node as ts.InterfaceDeclaration).typeParameters && !(node as ts.InterfaceDeclaration).heritageClauses;
    if (symbol.declarations?.every(isPlain)) return NO_SCOPE;
  }
  return memo(scopes, hint, () => {
    const all = partHints(compiler, hint).map((part) => {
      const symbol = referent(compiler, part.node);
      return symbol ? bindings(compiler, part, symbol) : part.scope;
    });
    return {
      hints: new Map(all.toReversed().flatMap(({ hints }) => [...hints])),
      key: all.flatMap(({ key }) => key || []).join(";"),
    };
  });
}

function throughName(compiler: Compiler, hint: Hint, symbol: ts.Symbol): Followed | undefined {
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

/** `Line["count"]` and `Lines[number]`. */
function throughAccess(
  compiler: Compiler,
  node: ts.IndexedAccessTypeNode,
  scope: Scope,
  budget: Budget,
): Followed {
  const { ts, checker } = compiler;
  const owner = follow(compiler, { node: node.objectType, scope }, budget).hint;
  const index = checker.getTypeFromTypeNode(node.indexType);
  if (index.flags & ts.TypeFlags.Number) return { hint: argumentHint(compiler, owner, 0), tags: [] };
  const field = index.isStringLiteral()
    ? checker.getTypeFromTypeNode(node.objectType).getProperty(index.value)?.valueDeclaration
    : undefined;
  return {
    hint: hintOf((field as ts.PropertySignature | undefined)?.type, scopeInside(compiler, owner)),
    tags: field ? leniently(tagsOf(ts, field)) : [],
  };
}

/** The syntax that `node` takes its members or arms from, as in `Readonly<X>` and `Exclude<X, Y>`. */
function sourceOf({ ts }: Compiler, node: ts.TypeNode): ts.TypeNode | undefined {
  if (ts.isMappedTypeNode(node))
    return node.type && ts.isIndexedAccessTypeNode(node.type) ? node.type.objectType : undefined;
  if (!ts.isConditionalTypeNode(node)) return undefined;
  const branches = [node.trueType, node.falseType].filter(({ kind }) => kind !== ts.SyntaxKind.NeverKeyword);
  return branches.length === 1 && branches[0].getText() === node.checkType.getText()
    ? branches[0]
    : undefined;
}

/** One hop, or `undefined` where `hint` already shows its type's shape. */
function hop(compiler: Compiler, hint: Hint, budget: Budget): Followed | undefined {
  const { ts } = compiler;
  const { node, scope } = hint;
  const isSameShape =
    ts.isParenthesizedTypeNode(node) ||
    ts.isOptionalTypeNode(node) ||
    ts.isNamedTupleMember(node) ||
    (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword);
  if (isSameShape) return { hint: { node: node.type, scope }, tags: [] };
  if (ts.isIndexedAccessTypeNode(node)) return throughAccess(compiler, node, scope, budget);
  if (ts.isTypeQueryNode(node)) {
    const declaration = symbolAt(compiler, node.exprName)?.valueDeclaration;
    const written = declaration && ts.isVariableDeclaration(declaration) ? declaration.type : undefined;
    return written && { hint: hintOf(written), tags: [] };
  }
  const source = sourceOf(compiler, node);
  if (source) {
    const followed = follow(compiler, { node: source, scope }, budget);
    return { ...followed, tags: leniently(followed.tags) };
  }
  const symbol = referent(compiler, node);
  // The number types are the commonest of all, and their syntax has nothing to add.
  if (symbol === undefined || /^(?:[uif]\d+|Int)$/.test(ownName(symbol) ?? "")) return undefined;
  return throughName(compiler, hint, symbol);
}

function followIntersection(
  compiler: Compiler,
  { types }: ts.IntersectionTypeNode,
  scope: Scope,
  budget: Budget,
): Followed {
  const parts = types
    .filter((part) => !/^(?:Rule|ParamsMark)$/.test(ownName(referent(compiler, part)) ?? ""))
    .map((part) => follow(compiler, { node: part, scope }, budget));
  const [first, ...others] = parts.flatMap(({ hint }) => hint ?? []);
  return {
    hint: first && { ...first, beside: [...(first.beside ?? []), ...others] },
    tags: parts.flatMap(({ tags }) => tags),
  };
}

/** Follows aliases and wrappers to the syntax that shows the type's shape, and gathers the tags on the way. */
export function follow(
  compiler: Compiler,
  start: Hint | undefined,
  budget: Budget = { hops: MAX_HOPS },
): Followed {
  if (start === undefined || budget.hops-- <= 0) return { hint: start, tags: [] };
  const { node, scope } = start;
  const own = tagsBefore(compiler.ts, node);
  if (compiler.ts.isIntersectionTypeNode(node)) {
    const { hint, tags } = followIntersection(compiler, node, scope, budget);
    return { hint, tags: [...own, ...tags] };
  }
  const next = hop(compiler, start, budget);
  if (next === undefined) return { hint: start, tags: own };
  const rest = follow(compiler, next.hint, budget);
  return { hint: rest.hint, tags: [...own, ...next.tags, ...rest.tags] };
}

/** The hint for the item of an array, or for type argument `position` of a generic type such as `Map`. */
export function argumentHint(compiler: Compiler, hint: Hint | undefined, position: number): Hint | undefined {
  const { ts } = compiler;
  // A user's interface has its own parameters. The built-in that it extends has the ones that count.
  const isUsers = ({ node }: Hint): boolean =>
    referent(compiler, node)?.declarations?.some((one) => !one.getSourceFile().isDeclarationFile) === true;
  const parts = partHints(compiler, hint);
  const shown = parts.find((part) => !isUsers(part) && !ts.isTypeLiteralNode(part.node));
  return shown && typeArgumentHint(compiler, shown, position);
}

/** The hint for type argument `position` of `hint` itself. */
export function typeArgumentHint(
  { ts }: Compiler,
  hint: Hint | undefined,
  position: number,
): Hint | undefined {
  if (hint === undefined) return undefined;
  const { node, scope } = hint;
  const argument = ts.isArrayTypeNode(node)
    ? node.elementType
    : (node as ts.NodeWithTypeArguments).typeArguments?.[position];
  return hintOf(argument, scope);
}

export interface ArmHint extends Followed {
  type: ts.Type;
}

/** The arms of unions that have no type parameters in scope. Some packages nest thousands in each other. */
const plainArms = new WeakMap<ts.TypeChecker, Map<ts.Node, ArmHint[]>>();

function armsOf(compiler: Compiler, union: ts.UnionTypeNode, scope: Scope, depth: number): ArmHint[] {
  const { ts, checker } = compiler;
  return union.types.flatMap((node) => {
    const followed = follow(compiler, { node, scope });
    const tags = [...tagsOf(ts, node), ...followed.tags];
    if (followed.hint && ts.isUnionTypeNode(followed.hint.node)) {
      const nested = armHints(compiler, followed.hint, depth + 1);
      return tags.length === 0 ? nested : nested.map((arm) => ({ ...arm, tags: [...tags, ...arm.tags] }));
    }
    // A type parameter's own type says nothing, so its argument's is used.
    let shown: Hint | undefined = { node, scope };
    let type = checker.getTypeFromTypeNode(node);
    while (type.isTypeParameter() && (shown = shown?.scope.hints.get(type.symbol)))
      type = checker.getTypeFromTypeNode(shown.node);
    return [{ hint: followed.hint, tags, type }];
  });
}

/** The arms of a union as they were written, with nested unions flattened. */
export function armHints(compiler: Compiler, hint: Hint | undefined, depth = 0): ArmHint[] {
  const { ts, checker } = compiler;
  if (hint === undefined || depth > MAX_UNION_DEPTH) return [];
  const { node, scope } = hint;
  if (!ts.isUnionTypeNode(node)) return [{ hint, tags: [], type: checker.getTypeFromTypeNode(node) }];
  // A union that is reached along two ways gives the same arms twice.
  const distinct = (): ArmHint[] => [...new Set(armsOf(compiler, node, scope, depth))];
  return scope.hints.size > 0
    ? distinct()
    : memo(
        memo(plainArms, checker, () => new Map()),
        node,
        distinct,
      );
}
