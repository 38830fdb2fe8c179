/**
 * One side's files as the compiler sees them. The old side is the working tree with the old texts overlaid in memory,
 * so no file is copied.
 */
import path from "node:path";
import type * as ts from "typescript";
import { isDeclarationFile, type Compiler, memo } from "../../transformer/compiler/compiler.js";
import { normalise, readText, SOURCE } from "../../transformer/program/files.js";
import { Resolver, type Usage, usageOf } from "../../transformer/program/resolution/resolution.js";
import {
  type Config,
  Configs,
  nearestConfig,
  NO_CONFIG,
  optionsFor,
  readConfig,
  readIncludes,
} from "../../transformer/program/config/tsconfig.js";
import { libText, loadToolchain } from "../../transformer/program/typescript.js";
import { checkStandardLibrary, compilerHost, parse } from "../../transformer/program/compiler-host.js";
import { emitOptionsOf } from "../../transformer/hosts/transpile.js";
import { scan } from "../../transformer/program/scan.js";
import { isImport } from "../../transformer/program/graph.js";

/** What an import is resolved for: "types" resolves to declarations, and "code" to the file that runs. */
export type Purpose = "types" | "code";

/** A cache of parsed files, so that both sides share a file whose text is the same in both. */
const parsed = new Map<string, ts.SourceFile[]>();

export class Tree {
  /** Maps each specifier that arbitype makes up, such as `SUBJECT`, to the declaration file that it resolves to. */
  readonly aliases = new Map<string, string>();
  private readonly configs = new Configs({
    config: (file) => readConfig(file, this.read),
    includes: (config) => readIncludes(config, this.read),
  });
  private readonly nearest = new Map<string, string | undefined>();
  private readonly resolvers = { types: new Map<Config, Resolver>(), code: new Map<Config, Resolver>() };
  private readonly emitOptions = new Map<Config, string>();
  private readonly unreadable = new Set<string>();
  private readonly disk = new Map<string, string | undefined>();

  constructor(
    /** The side's name in a report, such as "HEAD". */
    readonly label: string,
    /** Maps a path to the text that overrides the file on disk. `undefined` means that this side has no such file. */
    readonly texts: Map<string, string | undefined> = new Map(),
    /** The folder of the package that is compared, or `undefined` if the project's own files are compared. */
    readonly folder?: string,
  ) {}

  readonly read = (file: string): string | undefined =>
    this.texts.has(file) ? this.texts.get(file) : memo(this.disk, file, () => readText(file));

  has(file: string): boolean {
    return this.texts.has(file) ? this.read(file) !== undefined : loadToolchain().ts.sys.fileExists(file);
  }

  /** Whether a file is this side's own. Any other is a dependency, which Node loads. */
  isOwn(file: string): boolean {
    const { folder = "" } = this;
    return file.startsWith(folder && `${folder}/`) && !file.includes("/node_modules/", folder.length);
  }

  /** Whether a file is among the compared package's declarations, which may be in a separate `@types` package. */
  declares(file: string): boolean {
    return [...this.aliases.values()].some((types) => file.startsWith(`${path.posix.dirname(types)}/`));
  }

  /**
   * Returns the file's tsconfig, or `NO_CONFIG` if that cannot be read. An unreadable tsconfig is no error here, since
   * it may belong to a folder that the change never reaches.
   */
  configOf(file: string): Config {
    try {
      return this.unreadable.has(path.dirname(file)) ? NO_CONFIG : this.checkedConfigOf(file);
    } catch {
      this.unreadable.add(path.dirname(file));
      return NO_CONFIG;
    }
  }

  /** Like `configOf`, but throws if the tsconfig cannot be read. */
  checkedConfigOf(file: string): Config {
    const folder = path.dirname(file);
    const nearest =
      this.folder || file.includes("/node_modules/")
        ? undefined
        : memo(this.nearest, folder, () => nearestConfig(folder));
    return nearest && this.read(nearest) !== undefined ? this.configs.governing(file, nearest) : NO_CONFIG;
  }

  /** The emit options for `file` as a string, which is equal on both sides if they compile the file in the same way. */
  emitOptionsOf(file: string): string {
    const config = path.isAbsolute(file) ? this.configOf(file.split("?")[0]) : NO_CONFIG;
    return memo(this.emitOptions, config, () => emitOptionsOf(config.options));
  }

  private optionsOf(config: Config, purpose: Purpose): ts.CompilerOptions {
    const options = {
      ...optionsFor(config),
      allowJs: true,
      checkJs: false,
      resolveJsonModule: true,
      skipLibCheck: true,
    };
    const customConditions = [...(config.options.customConditions ?? []), "node"];
    return purpose === "types" ? options : { ...options, customConditions, noLib: true, types: [] };
  }

  private hostFor(purpose: Purpose): ts.ModuleResolutionHost {
    const { sys } = loadToolchain().ts;
    // Follow symlinks, so that a package of the same monorepo does not count as installed. It is only linked into
    // node_modules, and its TypeScript sources are the files that run.
    const isInstalled = (file: string): boolean =>
      file.includes("/node_modules/") && normalise(sys.realpath?.(file) ?? file).includes("/node_modules/");
    const isHidden = (file: string): boolean =>
      purpose === "code" && (isDeclarationFile(file) || (SOURCE.test(file) && isInstalled(file)));
    const holds = (folder: string): boolean =>
      [...this.texts].some(([file, text]) => text !== undefined && file.startsWith(`${folder}/`));
    return {
      realpath: sys.realpath,
      getDirectories: sys.getDirectories,
      getCurrentDirectory: () => normalise("."),
      directoryExists: (folder) => sys.directoryExists(folder) || holds(folder),
      fileExists: (file) =>
        !isHidden(file) &&
        (this.texts.has(file)
          ? this.read(file) !== undefined
          : libText(file) !== undefined || sys.fileExists(file)),
      // Prefer the package's ES module build, in which it is easier to trace what each export reaches than in CommonJS.
      readFile: (file) =>
        purpose === "code" && file === `${this.folder}/package.json`
          ? withModuleAsMain(this.read(file))
          : this.read(file),
    };
  }

  private resolution(
    specifier: string,
    importer: string,
    purpose: Purpose,
    usage?: Usage,
  ): ts.ResolvedModuleFull | undefined {
    const aliased = this.aliases.get(specifier);
    if (aliased) return { resolvedFileName: aliased, extension: /(?:\.d)?\.\w+$/.exec(aliased)?.[0] ?? "" };
    const config = this.configOf(importer);
    const resolver = memo(
      this.resolvers[purpose],
      config,
      () => new Resolver(config.options, this.optionsOf(config, purpose), this.hostFor(purpose), []),
    );
    const found = resolver.resolve(specifier, importer, usage);
    // If a package name or an alias resolves to one of the side's own TypeScript files, take the types from the file
    // that runs, even if the package's `exports` names a different file under `types`.
    const running =
      purpose === "types" &&
      !specifier.startsWith(".") &&
      found &&
      this.isOwn(found.resolvedFileName) &&
      !isDeclarationFile(found.resolvedFileName)
        ? this.resolution(specifier, importer, "code")
        : undefined;
    if (running && SOURCE.test(running.resolvedFileName)) return running;
    if (purpose === "code" || !found?.isExternalLibraryImport || SOURCE.test(found.resolvedFileName))
      return found;
    // Retry as if package.json had no `exports`. An older package may name its types only outside `exports`, as in a
    // top-level `types` field, which TypeScript otherwise ignores.
    const options = { ...this.optionsOf(config, purpose), resolvePackageJsonExports: false };
    return (
      loadToolchain().ts.resolveModuleName(specifier, importer, options, this.hostFor(purpose))
        .resolvedModule ?? found
    );
  }

  /** Resolves an import to a file. If `purpose` is "code", the import may be an asset such as `./query.sql?raw`. */
  resolve(specifier: string, importer: string, purpose: Purpose): string | undefined {
    const [name] = specifier.split("?");
    const found = this.resolution(name, importer, purpose)?.resolvedFileName;
    if (found || purpose === "types" || !/\.\w+$/.test(name)) return found;
    const { paths = {}, baseUrl, pathsBasePath } = this.configOf(importer).options;
    const mapped = Object.entries(paths).flatMap(([pattern, targets]) =>
      pattern.endsWith("*") && name.startsWith(pattern.slice(0, -1))
        ? targets.map((one) =>
            path.resolve(String(baseUrl ?? pathsBasePath), one.replace("*", name.slice(pattern.length - 1))),
          )
        : [],
    );
    const places = name.startsWith(".") ? [path.resolve(importer, "..", name)] : mapped;
    return places.map(normalise).find((file) => this.has(file));
  }

  /** Maps each specifier that `text` imports or requires to its resolved file. `text` is the code of `file`. */
  importsOf(file: string, text = this.read(file) ?? ""): Record<string, string | undefined> {
    // Scan the text as JavaScript, so that calls of `require` count as imports too.
    const references = scan(`${file}.js`, text).references.filter(isImport);
    return Object.fromEntries(
      references.map(({ specifier }) => [
        specifier,
        specifier.startsWith("node:") ? undefined : this.resolve(specifier, file, "code"),
      ]),
    );
  }

  /** Creates a program and a checker for `roots`. If `purpose` is "code", the program leaves out dependencies. */
  compile(roots: readonly string[], config: Config, purpose: Purpose): Compiler {
    const { ts } = loadToolchain();
    const disk = {
      ...this.hostFor(purpose),
      getCurrentDirectory: () => path.dirname(config.file ?? roots[0]),
    };
    const options = this.optionsOf(config, purpose);
    const host = compilerHost(disk, {
      resolveModuleNameLiterals: (literals, importer) =>
        literals.map((literal) => {
          if (purpose === "types")
            return { resolvedModule: this.resolution(literal.text, importer, purpose, usageOf(ts, literal)) };
          const found = this.resolution(literal.text, importer, purpose);
          return {
            resolvedModule:
              found && this.isOwn(found.resolvedFileName)
                ? { ...found, isExternalLibraryImport: false }
                : undefined,
          };
        }),
      getSourceFile: (name, version) => {
        const text = libText(name) ?? this.read(name);
        // The compiler adds implicit imports to a `SourceFile`, such as the JSX runtime, depending on its options. So
        // two programs can share a parsed file only if they agree on those options.
        const known = memo(
          parsed,
          /\.d\.[cm]?ts$/.test(name)
            ? name
            : `${name} ${options.jsx} ${options.jsxImportSource} ${options.importHelpers}`,
          () => [],
        );
        if (text !== undefined && !known.some((file) => file.text === text))
          known.push(parse(name, text, version));
        return known.find((file) => file.text === text);
      },
    });
    const ambient =
      purpose === "types"
        ? [...this.configs.includes(config)].filter((file) => isDeclarationFile(file) && this.read(file))
        : [];
    const program = ts.createProgram({
      rootNames: [...ambient, ...roots],
      options,
      host,
    });
    const compiler = { ts, program, checker: program.getTypeChecker() };
    if (purpose === "types") checkStandardLibrary(compiler);
    return compiler;
  }
}

function withModuleAsMain(text: string | undefined): string {
  const manifest = JSON.parse(text ?? "{}") as { main?: string; module?: string };
  return JSON.stringify({ ...manifest, main: manifest.module ?? manifest.main });
}
