import type * as ts from "typescript";
import { isInstalled, memo, type Compiler } from "../compiler/compiler.js";
import { specifiersIn } from "../compiler/internals.js";
import { isOwnFile } from "../compiler/package-root.js";

export interface Import {
  specifier: string;
  file: ts.SourceFile;
  module: ts.Symbol;
}

/** Which files import which, by any kind of import. */
export class Reach {
  private readonly direct = new Map<ts.SourceFile, Import[]>();
  private readonly reached = new Map<ts.SourceFile, ts.SourceFile[]>();

  constructor(private readonly compiler: Compiler) {}

  importsOf(file: ts.SourceFile): Import[] {
    return memo(this.direct, file, () => {
      return specifiersIn(file).flatMap((specifier) => {
        const module = specifier.pos >= 0 ? this.compiler.checker.getSymbolAtLocation(specifier) : undefined;
        const target = module?.declarations?.[0]?.getSourceFile();
        return module && target ? [{ specifier: specifier.text, file: target, module }] : [];
      });
    });
  }

  /** `file` and the project's files that it reaches, nearest first. */
  from(file: ts.SourceFile): ts.SourceFile[] {
    return memo(this.reached, file, () => {
      const files = new Set([file]);
      for (const next of files) {
        for (const imported of this.importsOf(next))
          if (!isInstalled(imported.file) && !isOwnFile(imported.file)) files.add(imported.file);
      }
      return [...files];
    });
  }

  /** Whether a call in `file` could be one of arbitype's. */
  mayUseArbitype(file: ts.SourceFile): boolean {
    const { ts } = this.compiler;
    // Production code takes `u8` and its kin as types, and can call nothing through those.
    const takesTypesAlone = specifiersIn(file).every(
      ({ parent }) => parent && ts.isImportDeclaration(parent) && parent.importClause?.isTypeOnly,
    );
    if (takesTypesAlone) return false;
    const importsIt = (from: ts.SourceFile): boolean =>
      this.importsOf(from).some((imported) => isOwnFile(imported.file));
    const reExportsIt = (from: ts.SourceFile): boolean =>
      this.importsOf(from).some((imported) => isInstalled(imported.file) && importsIt(imported.file));
    return this.from(file).some((from) => importsIt(from) || reExportsIt(from));
  }
}
