/** The parts of Node's CommonJS loader that it does not document, and that every TypeScript loader replaces. */
import Module from "node:module";

export interface Loadable {
  parent?: { filename?: string | null } | null;
  load(file: string): void;
  _compile(source: string, ...rest: unknown[]): unknown;
}

interface Loader {
  prototype: Loadable;
  _extensions: Record<string, (module: Loadable, file: string) => void>;
  _resolveFilename(request: string, parent?: { filename?: string | null }, ...rest: unknown[]): string;
}

/** Returns Node's CommonJS loader. Throws if a private part is missing, since tests would then run untransformed. */
export function commonJsLoader(): Loader {
  const loader = Module as unknown as Loader;
  const parts = [
    loader._extensions?.[".js"],
    loader._resolveFilename,
    loader.prototype.load,
    loader.prototype._compile,
  ];
  if (parts.every((part) => typeof part === "function")) return loader;
  throw new Error(
    `arbitype cannot hook \`require\` in Node ${process.versions.node}. Use a later arbitype, or Vitest or Jest.`,
  );
}
