/** Resolves an import as `tsc` does with the project's own options, and falls back to a test runner's looser rules. */
import type * as ts from "typescript";
import { memo, type TypeScript } from "../../compiler/compiler.js";
import { SOURCE } from "../files.js";
import { formatOf } from "../internals.js";
import type { Alias } from "../config/plugin-options.js";
import { loadToolchain } from "../typescript.js";

/**
 * An example of each form of import. The form decides which condition in a package's `exports` applies, such as
 * "import" or "require".
 */
const USAGES = {
  static: 'import "";',
  dynamic: 'import("");',
  require: 'import a = require("");',
  import: 'import type {} from "" with { "resolution-mode": "import" };',
};

export type Usage = keyof typeof USAGES;

export function usageOf(ts: TypeScript, { parent }: ts.StringLiteralLike): Usage {
  if (ts.isExternalModuleReference(parent)) return "require";
  if (ts.isCallExpression(parent)) return ts.isIdentifier(parent.expression) ? "require" : "dynamic";
  const { attributes } = (ts.isLiteralTypeNode(parent) ? parent.parent : parent) as ts.ImportTypeNode;
  const mode = attributes?.elements.find(({ name }) => name.text === "resolution-mode")?.value;
  return mode && ts.isStringLiteral(mode) && mode.text in USAGES ? (mode.text as Usage) : "static";
}

const examples = new Map<Usage, ts.StringLiteralLike>();

/**
 * Returns the specifier node of a sample import. TypeScript picks the `exports` conditions from an import's syntax
 * node, and a file that was only scanned has no nodes.
 */
function exampleOf(ts: TypeScript, usage: Usage): ts.StringLiteralLike {
  const literalIn = (node: ts.Node): ts.StringLiteral | undefined =>
    ts.isStringLiteral(node) ? node : node.forEachChild(literalIn);
  const parse = (): ts.Node => ts.createSourceFile("a.ts", USAGES[usage], ts.ScriptTarget.Latest, true);
  return memo(examples, usage, () => literalIn(parse()) as ts.StringLiteral);
}

export class Resolver {
  private readonly ways: { options: ts.CompilerOptions; cache: ts.ModuleResolutionCache }[];

  constructor(
    { module, moduleResolution }: ts.CompilerOptions,
    private readonly lenient: ts.CompilerOptions,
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

  resolve(specifier: string, importer: string, usage?: Usage): ts.ResolvedModuleFull | undefined {
    return (
      this.resolveAsWritten(specifier, importer, usage) ??
      this.aliased(specifier)
        .map((other) => this.resolveAsWritten(other, importer, usage))
        .find(Boolean)
    );
  }

  /** Resolves a `name` from `/// <reference types>` or from the `types` option. */
  resolveTypes(name: string, importer: string): ts.ResolvedTypeReferenceDirective | undefined {
    return loadToolchain().ts.resolveTypeReferenceDirective(name, importer, this.lenient, this.host)
      .resolvedTypeReferenceDirective;
  }

  /** The names of the type packages that are included automatically, such as "node". */
  automaticTypes(): string[] {
    return loadToolchain().ts.getAutomaticTypeDirectiveNames(this.lenient, this.host);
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
    usage: Usage | undefined,
  ): ts.ResolvedModuleFull | undefined {
    const { ts } = loadToolchain();
    let untyped: ts.ResolvedModuleFull | undefined;
    for (const { options, cache } of this.ways) {
      const file = formatOf(ts, importer, cache, this.host, options);
      const mode = usage && ts.getModeForUsageLocation(file, exampleOf(ts, usage), options);
      const found = ts.resolveModuleName(specifier, importer, options, this.host, cache, undefined, mode);
      if (SOURCE.test(found.resolvedModule?.resolvedFileName ?? "")) return found.resolvedModule;
      untyped ??= found.resolvedModule;
    }
    return untyped;
  }
}
