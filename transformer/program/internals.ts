/** What is used of our own copy of the compiler and is not declared. ts-morph fixes that copy's version. */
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

/** The checker asks its program for these when it first needs a name from an import. */
export interface ModuleLookup {
  getResolvedModule(
    importer: ts.SourceFile,
    specifier: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
  getSourceFile(name: string): ts.SourceFile | undefined;
}

/** Gives a file its symbols. A checker does that only for the files that its program has at the start. */
export function bind(ts: TypeScript, file: ts.SourceFile, options: ts.CompilerOptions): void {
  (ts as unknown as Undeclared).bindSourceFile(file, options);
}

/** The part of a source file that says whether it is an ES module. */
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

/** A module that is `file` in all but its exports. The checker keeps what it knows of a symbol under its two ids. */
export function withExports(file: ts.SourceFile, exports: Map<string, ts.Symbol>): ts.SourceFile {
  const { symbol } = file as { symbol?: ts.Symbol };
  const copy: unknown = Object.assign(Object.create(symbol ?? null), { id: 0, mergeId: 0, exports });
  return Object.assign(Object.create(file) as ts.SourceFile, { symbol: copy });
}
