/** How the compiler reads a project's files, with a record of all that it asked for. */
import type * as ts from "typescript";
import { isInstalled, memo } from "../compiler/compiler.js";
import { contentOf, readText, stampOf } from "./files.js";
import type { Outline } from "./outline.js";
import { type Alias, Resolver } from "./resolution.js";
import { LIB_FOLDER, libText, loadToolchain } from "./typescript.js";

/** What an earlier analysis learnt of the installed packages. */
export interface Sketch extends Outline {
  /** The names that the outline was made for. */
  used: string[];
  resolutions: Record<string, ts.ResolvedModuleFull | null>;
}

export class Reader {
  /** Every `package.json`, folder and link that resolution read, and all that it looked for in vain. */
  readonly consulted = new Map<string, string | undefined>();
  /** Text that a host has for a file, where that is not what the disk has. */
  readonly overlays = new Map<string, string>();
  readonly sources = new Map<string, { stamp: string; file: ts.SourceFile }>();
  /** Of the imports in installed packages. */
  readonly resolutions: Sketch["resolutions"];
  readonly host: ts.CompilerHost;
  readonly resolver: Resolver;

  constructor(
    root: string,
    options: { own: ts.CompilerOptions; lenient: ts.CompilerOptions; aliases: readonly Alias[] },
    private readonly sketch: Sketch | undefined,
  ) {
    const { ts } = loadToolchain();
    this.resolutions = { ...sketch?.resolutions };
    this.host = {
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCanonicalFileName: (name) => name,
      getNewLine: () => "\n",
      getCurrentDirectory: () => root,
      getDefaultLibLocation: () => LIB_FOLDER,
      getDefaultLibFileName: (given) => `${LIB_FOLDER}/${ts.getDefaultLibFileName(given)}`,
      // Tags are read from the text, so the compiler need not parse comments.
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
      readFile: (name) => memo(this.consulted, name, () => readText(name)),
      fileExists: (name) => {
        const exists =
          sketch?.files[name] !== undefined || libText(name) !== undefined || ts.sys.fileExists(name);
        if (!exists) this.consulted.set(name, undefined);
        return exists;
      },
      directoryExists: (name) => {
        const exists = ts.sys.directoryExists(name);
        if (!exists) this.consulted.set(`${name}/`, undefined);
        return exists;
      },
      realpath: (name) => {
        this.consulted.set(`${name}//`, contentOf(`${name}//`));
        return ts.sys.realpath?.(name) ?? name;
      },
      getDirectories: (name) => {
        this.consulted.set(`${name}/`, contentOf(`${name}/`));
        return ts.sys.getDirectories(name);
      },
      resolveModuleNameLiterals: (literals, importer, _reference, _options, file) =>
        literals.map((literal) => this.resolve(literal, importer, file)),
      getSourceFile: (name, languageVersion) => this.sourceFile(name, languageVersion),
    };
    this.resolver = new Resolver(options.own, options.lenient, this.host, options.aliases);
  }

  private resolve(
    literal: ts.StringLiteralLike,
    importer: string,
    file: ts.SourceFile,
  ): ts.ResolvedModuleWithFailedLookupLocations {
    const resolve = (): ts.ResolvedModuleWithFailedLookupLocations =>
      this.resolver.resolve(literal.text, importer, literal, file);
    if (!isInstalled(file)) return resolve();
    const key = `${importer} ${literal.parent?.kind} ${literal.text}`;
    if (!(key in this.resolutions)) this.resolutions[key] = resolve().resolvedModule ?? null;
    return { resolvedModule: this.resolutions[key] ?? undefined };
  }

  private sourceFile(
    name: string,
    version: ts.ScriptTarget | ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined {
    const known = this.sources.get(name);
    const outlined = this.sketch?.files[name];
    const stamp = outlined || name.startsWith(LIB_FOLDER) ? "" : stampOf(name);
    if (known && known.stamp === stamp && !this.overlays.has(name)) return known.file;
    const text = outlined?.text ?? libText(name) ?? this.overlays.get(name) ?? readText(name);
    if (text === undefined) return undefined;
    const file =
      known?.file.text === text ? known.file : loadToolchain().ts.createSourceFile(name, text, version);
    this.sources.set(name, {
      stamp,
      file: outlined ? Object.assign(file, { pieces: outlined.pieces }) : file,
    });
    return file;
  }
}
