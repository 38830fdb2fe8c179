import type * as ts from "typescript";
import { LIB_FOLDER, loadToolchain } from "./typescript.js";
import { nearestValue } from "./config/settings.js";
import { type Compiler, CompileError } from "../compiler/compiler.js";

type FileAccess = Pick<ts.CompilerHost, "getSourceFile" | "resolveModuleNameLiterals">;

/** Creates a host for a program of our own compiler. It uses that compiler's standard library, and writes no files. */
export function compilerHost(disk: ts.ModuleResolutionHost, reading: FileAccess): ts.CompilerHost {
  const { ts } = loadToolchain();
  return {
    ...disk,
    ...reading,
    getCurrentDirectory: () => disk.getCurrentDirectory?.() ?? "",
    useCaseSensitiveFileNames: () => true,
    getCanonicalFileName: (name) => name,
    getNewLine: () => "\n",
    writeFile: () => {},
    getDefaultLibLocation: () => LIB_FOLDER,
    getDefaultLibFileName: (given) => `${LIB_FOLDER}/${ts.getDefaultLibFileName(given)}`,
    // Tags are read from the text, so the compiler need not parse comments.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
  };
}

/** Parses a file. If our compiler lacks a library named by `/// <reference lib>`, the nearest known one is used. */
export function parse(
  name: string,
  text: string,
  options: ts.ScriptTarget | ts.CreateSourceFileOptions,
): ts.SourceFile {
  const file = loadToolchain().ts.createSourceFile(name, text, options);
  for (const lib of file.libReferenceDirectives) lib.fileName = nearestValue("lib", lib.fileName);
  return file;
}

/** Throws if the standard library did not load. The checker would otherwise silently treat every array as `{}`. */
export function checkStandardLibrary({ ts, checker }: Compiler): void {
  const array = checker.resolveName("Array", undefined, ts.SymbolFlags.Type, false);
  if (!array?.members?.has(ts.escapeLeadingUnderscores("length")))
    throw new CompileError(
      'The standard library did not load, so no type can be read.\n  In tsconfig.json, remove `noLib` and give `lib` an entry such as "es2022".',
    );
}
