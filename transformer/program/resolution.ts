/** Finds the file behind an import, as `tsc` does with the project's own options, or else as a test runner would. */
import type * as ts from "typescript";
import { SOURCE } from "./files.js";
import { loadToolchain } from "./typescript.js";

/** One of a bundler's aliases, as plain data. */
export interface Alias {
  pattern: string;
  flags: string;
  replacement: string;
  /** A replacement that starts with a slash may start here. */
  root: string;
}

export class Resolver {
  private readonly ways: { options: ts.CompilerOptions; cache: ts.ModuleResolutionCache }[];

  constructor(
    { module, moduleResolution }: ts.CompilerOptions,
    lenient: ts.CompilerOptions,
    private readonly host: ts.ModuleResolutionHost,
    private readonly aliases: readonly Alias[],
  ) {
    const { ts } = loadToolchain();
    const own = (module ?? moduleResolution) === undefined ? [] : [{ ...lenient, module, moduleResolution }];
    this.ways = [...own, lenient].map((options) => ({
      options,
      cache: ts.createModuleResolutionCache(host.getCurrentDirectory?.() ?? "", (name) => name, options),
    }));
  }

  /** `usage` says whether it is an `import` or a `require`, which picks a package's conditions. */
  resolve(
    specifier: string,
    importer: string,
    usage?: ts.StringLiteralLike,
    file?: ts.SourceFile,
  ): ts.ResolvedModuleWithFailedLookupLocations {
    const usual = this.resolveAsWritten(specifier, importer, usage, file);
    if (usual.resolvedModule) return usual;
    const aliased = this.aliased(specifier).map((other) =>
      this.resolveAsWritten(other, importer, usage, file),
    );
    return aliased.find(({ resolvedModule }) => resolvedModule) ?? usual;
  }

  private aliased(specifier: string): string[] {
    const alias = this.aliases.find(({ pattern, flags }) => new RegExp(pattern, flags).test(specifier));
    if (alias === undefined) return [];
    const target = specifier.replace(new RegExp(alias.pattern, alias.flags), alias.replacement);
    return target.startsWith("/") ? [target, alias.root + target] : [target];
  }

  private resolveAsWritten(
    specifier: string,
    importer: string,
    usage?: ts.StringLiteralLike,
    file?: ts.SourceFile,
  ): ts.ResolvedModuleWithFailedLookupLocations {
    const { ts } = loadToolchain();
    let untyped: ts.ResolvedModuleWithFailedLookupLocations | undefined;
    for (const { options, cache } of this.ways) {
      const impliedNodeFormat = ts.getImpliedNodeFormatForFile(
        importer,
        cache.getPackageJsonInfoCache(),
        this.host,
        options,
      );
      const mode =
        usage &&
        ts.getModeForUsageLocation(
          Object.create(file ?? null, { impliedNodeFormat: { value: impliedNodeFormat } }),
          usage,
          options,
        );
      const result = ts.resolveModuleName(specifier, importer, options, this.host, cache, undefined, mode);
      if (SOURCE.test(result.resolvedModule?.resolvedFileName ?? "")) return result;
      if (!untyped?.resolvedModule) untyped = result;
    }
    return untyped as ts.ResolvedModuleWithFailedLookupLocations;
  }
}
