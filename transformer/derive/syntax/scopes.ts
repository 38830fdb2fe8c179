/** Binds the type parameters around a hint to their arguments, and so resolves the hint's type. */
import type * as ts from "typescript";
import { isInstalled, memo } from "../../compiler/compiler.js";
import { instantiate } from "../../compiler/internals.js";
import { type Hint, NO_SCOPE, referent, type Scope, type SyntaxReader } from "./hints.js";
import { tagsBefore } from "./tags.js";

/** Whether the hint's node, or any type argument in its scope, was written in the user's project. */
export function isUsers({ node, scope }: Hint): boolean {
  return scope.isUsers || !isInstalled(node.getSourceFile());
}

export function extend(scope: Scope, added: Iterable<readonly [ts.Symbol | undefined, Hint]>): Scope {
  const hints = new Map([...scope.hints, ...added]);
  return { hints, isUsers: [...hints.values()].some(isUsers) };
}

/** Interns the hints and scopes that `bindings` makes, so that caches keyed on them hit however they are reached. */
const shared = new WeakMap<
  SyntaxReader,
  { hints: Map<Scope, Map<ts.Node, Hint>>; scopes: Map<Scope, Map<ts.Node, Map<Hint, Scope>>> }
>();

/** A scope that binds each type parameter of `symbol` to its argument in the hint, or else to its default. */
export function bindings(compiler: SyntaxReader, { node, scope }: Hint, symbol: ts.Symbol): Scope {
  const { ts, checker } = compiler;
  const declaration = symbol.declarations?.find((one) => (one as ts.InterfaceDeclaration).typeParameters);
  const { hints, scopes } = memo(shared, compiler, () => ({ hints: new Map(), scopes: new Map() }));
  // A type parameter that is passed on unchanged, as in `type A<T> = B<T>`, reuses the hint that `T` is bound to.
  const argumentAt = (syntax: ts.TypeNode, around: Scope): Hint =>
    memo(
      memo(hints, around, () => new Map()),
      syntax,
      () => {
        const isBare = ts.isTypeReferenceNode(syntax) && tagsBefore(ts, syntax).length === 0;
        return (isBare && around.hints.get(referent(compiler, syntax))) || { node: syntax, scope: around };
      },
    );
  let inner = NO_SCOPE;
  for (const [at, parameter] of (declaration as ts.InterfaceDeclaration)?.typeParameters?.entries() ?? []) {
    const written = (node as ts.NodeWithTypeArguments).typeArguments?.[at];
    const argument = written
      ? argumentAt(written, scope)
      : parameter.default && argumentAt(parameter.default, inner);
    if (argument === undefined) continue;
    const byArgument = memo(
      memo(scopes, inner, () => new Map()),
      parameter,
      () => new Map<Hint, Scope>(),
    );
    inner = memo(byArgument, argument, () =>
      extend(inner, [[checker.getSymbolAtLocation(parameter.name), argument]]),
    );
  }
  return inner;
}

const types = new WeakMap<Hint, ts.Type>();

export function typeOf(compiler: SyntaxReader, hint: Hint): ts.Type {
  const { checker } = compiler;
  const { node, scope, type } = hint;
  compiler.budget.spend();
  if (type || scope.hints.size === 0) return type ?? checker.getTypeFromTypeNode(node);
  return memo(types, hint, () =>
    instantiate(
      compiler,
      checker.getTypeFromTypeNode(node),
      [...scope.hints.keys()].map((symbol) => checker.getDeclaredTypeOfSymbol(symbol as ts.Symbol)),
      [...scope.hints.values()].map((argument) => typeOf(compiler, argument)),
    ),
  );
}

/** The hints for the base types of the interface or class that `hint` names. */
function baseHints(compiler: SyntaxReader, hint: Hint): Hint[] {
  const symbol = referent(compiler, hint.node);
  const bases = (symbol?.declarations ?? [])
    .flatMap((node) => (node as ts.InterfaceDeclaration).heritageClauses ?? [])
    .filter(({ token }) => token === compiler.ts.SyntaxKind.ExtendsKeyword)
    .flatMap(({ types }) => types);
  const scope = symbol && bases.length > 0 ? bindings(compiler, hint, symbol) : NO_SCOPE;
  return bases.flatMap((node) => compiler.follow({ node, scope, isBound: hint.isBound }).hint ?? []);
}

/** Whether two hints with the same node are equal in every other field too. */
function isSame(a: Hint, b: Hint): boolean {
  const keys = ["scope", "beside", "tags", "type", "isBound", "keptBy", "result"] as const;
  return keys.every((key) => a[key] === b[key]);
}

const parts = new WeakMap<Hint, Hint[]>();
/** Limits `partHints`, since an interface may extend itself in code that has errors. */
const MAX_PARTS = 200;

/** Lists `hint`, the hints that it is intersected with, and all of their base types. */
export function partHints(compiler: SyntaxReader, hint: Hint | undefined): readonly Hint[] {
  if (hint === undefined) return [];
  return memo(parts, hint, () => {
    const found = [hint];
    const isNew = (part: Hint): boolean =>
      found.every((one) => one.node !== part.node || (part.scope.isUsers && !isSame(one, part)));
    for (const part of found)
      if (found.length < MAX_PARTS)
        found.push(...[...(part.beside ?? []), ...baseHints(compiler, part)].filter(isNew));
    return found;
  });
}

/** The scope in which to read the members that `part` itself declares. For `Box<Count>`, it binds `T` to `Count`. */
export function ownScope(compiler: SyntaxReader, part: Hint): Scope {
  const symbol = referent(compiler, part.node);
  return symbol ? bindings(compiler, part, symbol) : part.scope;
}

const scopes = new WeakMap<Hint, Scope>();

/** Like `ownScope`, but it also binds the type parameters of the base types and intersected types of `hint`. */
export function scopeInside(compiler: SyntaxReader, hint: Hint | undefined): Scope {
  if (hint === undefined) return NO_SCOPE;
  return memo(scopes, hint, () => {
    const all = partHints(compiler, hint).map((part) => ownScope(compiler, part));
    return all.reduce((near, far) => (far.hints.size === 0 ? near : extend(far, near.hints)));
  });
}
