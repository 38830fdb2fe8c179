/**
 * Finds types that come from a Vue, Svelte or Astro file. The checker cannot read those, and sees only
 * a shim or nothing.
 */
import type * as ts from "typescript";
import { type Compiler, forEachDescendant, isInstalled, memo } from "../../compiler/compiler.js";

const COMPONENT = /\.(?:vue|svelte|astro)$/;

/** The text of an import specifier such as `"./Card.vue"`, if it names a component that has no declaration file. */
function unread({ ts, checker }: Compiler, specifier: ts.Node | undefined): string | undefined {
  if (!specifier || !ts.isStringLiteral(specifier) || !COMPONENT.test(specifier.text)) return undefined;
  return checker.getSymbolAtLocation(specifier)?.declarations?.some(ts.isSourceFile)
    ? undefined
    : specifier.text;
}

/** The component file that `name` comes from, if any, found by following imports, re-exports and aliases. */
function behindName(compiler: Compiler, name: ts.EntityName | ts.Expression): string | undefined {
  const { ts, checker } = compiler;
  let first: ts.Node = name;
  while (!ts.isIdentifier(first)) {
    const inner = first.forEachChild((child) => child);
    if (inner === undefined) return undefined;
    first = inner;
  }
  const seen = new Set<ts.Symbol>();
  for (let symbol = checker.getSymbolAtLocation(first); symbol && !seen.has(symbol);) {
    seen.add(symbol);
    const declaration = symbol.declarations?.[0];
    if (declaration === undefined || isInstalled(declaration.getSourceFile())) return undefined;
    if (ts.isTypeAliasDeclaration(declaration)) return componentIn(compiler, declaration.type);
    if (!(symbol.flags & ts.SymbolFlags.Alias)) return undefined;
    const statement = ts.findAncestor(
      declaration,
      (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node),
    );
    const found = unread(compiler, (statement as ts.ImportDeclaration | undefined)?.moduleSpecifier);
    if (found) return found;
    symbol = checker.getImmediateAliasedSymbol(symbol);
  }
  return undefined;
}

const known = new WeakMap<ts.TypeChecker, Map<ts.Node, string | undefined>>();

/**
 * The component file that `root` takes a type from, if any. Object members and signatures are skipped here, and checked
 * when they are derived.
 */
export function componentIn(compiler: Compiler, root: ts.TypeNode): string | undefined {
  const { ts, checker } = compiler;
  if (isInstalled(root.getSourceFile())) return undefined;
  const answers = memo(known, checker, () => new Map<ts.Node, string | undefined>());
  if (answers.has(root)) return answers.get(root);
  answers.set(root, undefined);
  let found: string | undefined;
  forEachDescendant(root, (node) => {
    if (ts.isImportTypeNode(node)) found ??= unread(compiler, (node.argument as ts.LiteralTypeNode).literal);
    else if (ts.isTypeReferenceNode(node)) found ??= behindName(compiler, node.typeName);
    else if (ts.isTypeQueryNode(node)) found ??= behindName(compiler, node.exprName);
    else if (ts.isExpressionWithTypeArguments(node)) found ??= behindName(compiler, node.expression);
    return !ts.isTypeLiteralNode(node) && !ts.isFunctionLike(node);
  });
  answers.set(root, found);
  return found;
}
