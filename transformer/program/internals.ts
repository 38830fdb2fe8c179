/** The private APIs that we use in our own copy of the compiler. ts-morph pins that copy's version. */
import type * as ts from "typescript";
import type { TypeScript } from "../compiler/compiler.js";

interface Undeclared {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  getImpliedNodeFormatForFileWorker(
    file: string,
    cache: ts.PackageJsonInfoCache,
    host: ts.ModuleResolutionHost,
    options: ts.CompilerOptions,
  ): object | ts.ResolutionMode;
}

/** The methods that the checker calls on its program when it first needs a name from an import. */
export interface ModuleLookup {
  getResolvedModule(
    importer: ts.SourceFile,
    specifier: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
  getSourceFile(name: string): ts.SourceFile | undefined;
}

/** Binds a file, which creates its symbols. The checker binds only the files that its program starts with. */
export function bind(ts: TypeScript, file: ts.SourceFile, options: ts.CompilerOptions): void {
  (ts as unknown as Undeclared).bindSourceFile(file, options);
}

/** Returns a stub source file with only the fields that say whether `fileName` is an ES module. */
export function formatOf(
  ts: TypeScript,
  fileName: string,
  cache: ts.ModuleResolutionCache,
  host: ts.ModuleResolutionHost,
  options: ts.CompilerOptions,
): ts.SourceFile {
  const { getImpliedNodeFormatForFileWorker: find } = ts as unknown as Undeclared;
  const found = find(fileName, cache.getPackageJsonInfoCache(), host, options);
  return { fileName, ...(typeof found === "object" ? found : { impliedNodeFormat: found }) } as ts.SourceFile;
}

/** The names after `declare module` in a file that is a module. */
export function augmentedBy(file: ts.SourceFile): ts.StringLiteral[] {
  return (file as { moduleAugmentations?: ts.StringLiteral[] }).moduleAugmentations ?? [];
}

/**
 * Returns a copy of the module `file` with different exports. The copied symbol's `id` and `mergeId` are reset, since
 * the checker caches what it knows of a symbol under those ids.
 */
export function withExports(file: ts.SourceFile, exports: Map<string, ts.Symbol>): ts.SourceFile {
  const { symbol } = file as { symbol?: ts.Symbol };
  const copy: unknown = Object.assign(Object.create(symbol ?? null), { id: 0, mergeId: 0, exports });
  return Object.assign(Object.create(file) as ts.SourceFile, { symbol: copy });
}
