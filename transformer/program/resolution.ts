/** Finds the file behind an import, as `tsc` does with the project's own options, or else as a test runner would. */
import type * as ts from "typescript";
import { SOURCE } from "./files.js";
import { loadToolchain } from "./typescript.js";

export class Resolver {
  private readonly ways: { options: ts.CompilerOptions; cache: ts.ModuleResolutionCache }[];

  constructor(
    { module, moduleResolution }: ts.CompilerOptions,
    lenient: ts.CompilerOptions,
    private readonly host: ts.ModuleResolutionHost,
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
