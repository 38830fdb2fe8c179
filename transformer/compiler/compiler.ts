import type * as ts from "typescript";

/** The TypeScript API. It is always passed in: `tspc` supplies the project's copy, and other hosts use ts-morph's. */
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

/** The position of a declaration in the original file, even if the compiler parsed only an outline of that file. */
export function positionOf(declaration: ts.Node | undefined): number {
  if (declaration === undefined) return 0;
  const { pieces } = declaration.getSourceFile() as { pieces?: [start: number, original: number][] };
  const [start, original] = pieces?.findLast((piece) => piece[0] <= declaration.pos) ?? [0, 0];
  return original + declaration.pos - start;
}

export function isInstalledPath(file: string): boolean {
  return file.includes("/node_modules/");
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.(?:[cm]?ts|\w+\.ts)$/.test(file);
}

export function isInstalled(file: ts.SourceFile): boolean {
  return isInstalledPath(file.fileName);
}

/** Visits `node` and its descendants in source order. If `visit` returns `false`, that node's children are skipped. */
export function forEachDescendant(node: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  // Uses an explicit stack, since generated code can nest deeply enough to overflow the call stack.
  const pending = [node];
  const push = (child: ts.Node): void => void pending.push(child);
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (visit(next) === false) continue;
    let first = pending.length;
    next.forEachChild(push);
    for (let last = pending.length - 1; first < last; first++, last--) {
      const child = pending[first];
      pending[first] = pending[last];
      pending[last] = child;
    }
  }
}

/** Returns the cached value for `key`, or calls `compute` and caches the result, even if it is `undefined`. */
export function memo<K, V>(
  cache: { has(key: K): boolean; get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  compute: () => V,
): V {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as V;
  const value = compute();
  cache.set(key, value);
  return value;
}
