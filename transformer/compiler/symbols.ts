import type * as ts from "typescript";
import { memo, type Compiler, type TypeScript } from "./compiler.js";
import { declaredBy, localsOf } from "./internals.js";

/** Returns `SymbolFlags.Type` or `SymbolFlags.Value` according to how `name` is used, or 0 for a less common use. */
function meaningOf(ts: TypeScript, name: ts.Identifier): ts.SymbolFlags | 0 {
  const { parent } = name;
  if (ts.isTypeReferenceNode(parent)) return ts.SymbolFlags.Type;
  const isValue =
    ts.isCallExpression(parent) ||
    ts.isBinaryExpression(parent) ||
    (ts.isPropertyAccessExpression(parent) && parent.expression === name);
  return isValue ? ts.SymbolFlags.Value : 0;
}

/**
 * A fast path that looks `name` up in the locals of its enclosing scopes. It nearly always succeeds, and the checker's
 * own lookup takes several times as long. Returns `undefined` when the checker has to decide.
 */
function nearestSymbol({ ts, checker }: Compiler, name: ts.Identifier): ts.Symbol | undefined {
  const meaning = meaningOf(ts, name);
  for (
    let scope: (ts.Node & { body?: ts.Node }) | undefined = name.parent;
    meaning !== 0 && scope;
    scope = scope.parent
  ) {
    const local = localsOf(scope)?.get(name.escapedText);
    if (local) {
      // Gives up where the local may be out of scope: a signature cannot see the names that its body declares, and a
      // conditional type's false branch cannot see the names from `infer`.
      if (name.pos < (scope.body?.pos ?? 0) || ts.isTypeNode(scope)) break;
      const symbol = checker.getExportSymbolOfSymbol(local);
      return symbol.flags === ts.SymbolFlags.Alias || symbol.flags & meaning ? symbol : undefined;
    }
    // Gives up at scopes that can declare the name outside their locals, such as classes, namespaces and enums.
    const symbol = declaredBy(scope);
    if (symbol && (symbol.members?.has(name.escapedText) || symbol.escapedName === name.escapedText)) break;
    if (ts.isModuleDeclaration(scope) || ts.isEnumDeclaration(scope)) break;
  }
  return undefined;
}

const symbols = new WeakMap<ts.TypeChecker, Map<ts.Node, ts.Symbol | undefined>>();

/**
 * The symbol that `name` refers to, following imports and re-exports. It caches lookups, which the checker does not.
 */
export function symbolAt(compiler: Compiler, name: ts.Node): ts.Symbol | undefined {
  const { ts, checker } = compiler;
  const symbol =
    (ts.isIdentifier(name) ? nearestSymbol(compiler, name) : undefined) ??
    memo(
      memo(symbols, checker, () => new Map()),
      name,
      () => checker.getSymbolAtLocation(name),
    );
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The instance type of a class or interface. For a class expression, `getTypeAtLocation` returns the constructor's. */
export function declaredTypeOf({ checker }: Compiler, declaration: ts.Node): ts.Type {
  return checker.getDeclaredTypeOfSymbol(declaredBy(declaration) as ts.Symbol);
}

/**
 * The name written in a value's declaration. For `export default class A`, this is "A" and the symbol's is "default".
 */
export function declaredName({ valueDeclaration }: ts.Symbol): string | undefined {
  return (valueDeclaration as ts.NamedDeclaration | undefined)?.name?.getText();
}
