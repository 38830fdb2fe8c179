import type * as ts from "typescript";
import { memo, type Compiler, type TypeScript } from "./compiler.js";
import { declaredBy, localsOf } from "./internals.js";

/** Whether the name is used as a type or as a value, or 0 for any rarer use. */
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
 * The symbol of a plain name, where the nearest scope that has the name settles it. That is nearly always, and the
 * checker's own search takes several times as long.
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
      // A signature does not see the names that its body declares, nor a false branch those of `infer`.
      if (name.pos < (scope.body?.pos ?? 0) || ts.isTypeNode(scope)) break;
      const symbol = checker.getExportSymbolOfSymbol(local);
      return symbol.flags === ts.SymbolFlags.Alias || symbol.flags & meaning ? symbol : undefined;
    }
    // These may hold the name, although not among their locals.
    const symbol = declaredBy(scope);
    if (symbol && (symbol.members?.has(name.escapedText) || symbol.escapedName === name.escapedText)) break;
    if (ts.isModuleDeclaration(scope) || ts.isEnumDeclaration(scope)) break;
  }
  return undefined;
}

const symbols = new WeakMap<ts.TypeChecker, Map<ts.Node, ts.Symbol | undefined>>();

/** The symbol that a name stands for, past any import or re-export. The checker would work it out anew each time. */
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

/** The type that a class or an interface declares. For a class expression the checker would give its constructor's. */
export function declaredTypeOf({ checker }: Compiler, declaration: ts.Node): ts.Type {
  return checker.getDeclaredTypeOfSymbol(declaredBy(declaration) as ts.Symbol);
}

/** The name in a value's declaration. For a default export that is not the symbol's own name. */
export function declaredName({ valueDeclaration }: ts.Symbol): string | undefined {
  return (valueDeclaration as ts.NamedDeclaration | undefined)?.name?.getText();
}
