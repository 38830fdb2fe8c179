import type * as ts from "typescript";

/** The compiler is always handed in: `tspc` brings the project's own, and the other hosts bring ts-morph's. */
export type TypeScript = typeof ts;

export interface Compiler {
  ts: TypeScript;
  program: ts.Program;
  checker: ts.TypeChecker;
}

export interface Location {
  file: ts.SourceFile;
  start: number;
  length: number;
}

/** A mistake in the user's code. Its message says what is wrong, and on its next line what to do. */
export class CompileError extends Error {
  constructor(
    message: string,
    public location?: Location,
  ) {
    super(message);
  }
}

export function locationOf(node: ts.Node): Location {
  return { file: node.getSourceFile(), start: node.getStart(), length: node.getWidth() };
}

export function isInstalled(file: ts.SourceFile): boolean {
  return file.fileName.includes("/node_modules/");
}

/** The symbol that a name stands for, past any import or re-export. */
export function symbolAt({ ts, checker }: Compiler, name: ts.Node): ts.Symbol | undefined {
  const symbol = checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function forEachDescendant(node: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  // A stack, since generated code can nest deeper than recursion allows.
  for (const pending = [node]; pending.length > 0;) {
    const next = pending.pop() as ts.Node;
    if (visit(next) === false) continue;
    const children: ts.Node[] = [];
    next.forEachChild((child) => void children.push(child));
    for (let at = children.length - 1; at >= 0; at--) pending.push(children[at]);
  }
}

/** What `compute` gives for `key`, worked out once. */
export function memo<K, V>(
  cache: { has(key: K): boolean; get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  compute: () => V,
): V {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as V;
}
