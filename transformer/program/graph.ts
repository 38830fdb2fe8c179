/** The import graph under one tsconfig. It is built from scans, and cached on disk for later processes. */
import path from "node:path";
import type * as ts from "typescript";
import { isInstalledPath, memo } from "../compiler/compiler.js";
import type { DiskCache } from "./cache.js";
import { resolutionHost } from "./resolution/disk.js";
import { hash, readText, settledStampOf, SOURCE, stampOf } from "./files.js";
import { type Answers, Footprint } from "./resolution/footprint.js";
import type { Alias } from "./config/plugin-options.js";
import { Resolver } from "./resolution/resolution.js";
import { type Reference, type Scan, scan } from "./scan.js";
import { type Config, optionsFor } from "./config/tsconfig.js";

export interface Module extends Scan {
  file: string;
  stamp: string;
  /** The hash of the file's text. */
  hash: string;
  /** The hash of the file's scan. Editing a function's body does not normally change it. */
  shape: string;
}

/**
 * An import or other `Reference`, with the file that it resolves to. `target` is `undefined` if it resolves to no file
 * that the compiler can read.
 */
export interface Edge extends Reference {
  target: string | undefined;
}

/** Whether a reference is a real import, rather than a `/// <reference>` or a `declare module`. */
export function isImport({ kind, isAugmented }: Reference): boolean {
  return kind !== "path" && kind !== "types" && !isAugmented;
}

/** The cached results of module resolution. `footprint` records the disk reads that they depend on. */
interface Resolutions {
  footprint: Footprint;
  /**
   * The file that each import resolves to, or "" if there is none. The outer key is the importer's folder and
   * extension, and the inner key identifies the import.
   */
  targets: Record<string, Record<string, string>>;
  /** Maps a hashed package id to the first copy found. Like `tsc`, we treat copies of one package version as one. */
  firstCopies: Record<string, string>;
  automaticTypes?: string[];
}

type Stored = Omit<Resolutions, "footprint"> & { footprint: Answers; modules: Module[] };

/** The latest scan of each file, since the graphs of a monorepo's packages overlap. */
const scanned = new Map<string, Module>();

function moduleOf(file: string, text: string, stamp: string, known?: Module): Module {
  const content = hash(text);
  const same = [known, scanned.get(file)].find((one) => one?.hash === content);
  if (same) return { ...same, stamp };
  const found = scan(file, text);
  return { ...found, file, stamp, hash: content, shape: hash(JSON.stringify(found)) };
}

function readModule(file: string, known: Module | undefined): Module | undefined {
  const [stamp, text] = [settledStampOf(file), readText(file)];
  return text === undefined ? undefined : moduleOf(file, text, stamp, known);
}

export class Graph {
  /** Incremented whenever a module or resolution that the graph has already returned turns out to have changed. */
  version = 0;
  private readonly stored = new Map<string, Module>();
  /** The modules that have been compared with the disk since the last refresh. */
  private readonly modules = new Map<string, Module | undefined>();
  private readonly edges = new WeakMap<Module, { from: Resolutions; list: Edge[] }>();
  private resolutions: Resolutions = { footprint: new Footprint(), targets: {}, firstCopies: {} };
  private madeResolver: Resolver | undefined;
  private overlay: { file: string; text: string } | undefined;
  private readonly key: string;

  constructor(
    private readonly root: string,
    private readonly config: Config,
    private readonly aliases: readonly Alias[],
    private readonly cache: DiskCache,
  ) {
    this.key = `graph ${root} ${JSON.stringify([config.options, aliases, process.versions.pnp])}`;
    const known = cache.read<Stored>(this.key);
    if (known === undefined) return;
    const { modules, ...resolutions } = known;
    for (const module of modules) this.stored.set(module.file, module);
    const footprint = new Footprint(resolutions.footprint);
    if (footprint.holds()) this.resolutions = { ...resolutions, footprint };
  }

  /** Updates the graph with any changes on disk. */
  refresh(): void {
    for (const file of this.modules.keys()) this.reread(file);
    if (this.resolutions.footprint.holds()) return;
    this.resolutions = { footprint: new Footprint(), targets: {}, firstCopies: {} };
    this.madeResolver = undefined;
    this.version++;
  }

  /** Like `refresh`, but rereads only the project's files that `file` imports, directly or indirectly. */
  refreshFrom(file: string): void {
    const isOwn = ({ target = "", isAugmented }: Edge): boolean => !isAugmented && !isInstalledPath(target);
    for (const module of this.closureOf([file], isOwn)) this.reread(module.file);
  }

  private save(): void {
    this.cache.writeSoon(this.key, () => ({ ...this.resolutions, modules: [...this.stored.values()] }));
  }

  private set(file: string, module: Module | undefined): void {
    if (this.modules.has(file) && this.modules.get(file)?.hash !== module?.hash) this.version++;
    this.modules.set(file, module);
  }

  private reread(file: string): void {
    if (file === this.overlay?.file) return;
    const stamp = stampOf(file);
    const known = this.stored.get(file);
    if (known?.stamp === stamp) return this.set(file, known);
    const found = [scanned.get(file)].find((one) => one?.stamp === stamp) ?? readModule(file, known);
    if (found) for (const table of [this.stored, scanned]) table.set(file, found);
    else this.stored.delete(file);
    this.set(file, found);
    this.save();
  }

  /** `undefined` for a file that cannot be read. */
  moduleAt(file: string): Module | undefined {
    if (!this.modules.has(file)) this.reread(file);
    return this.modules.get(file);
  }

  /** Returns the module for `file` as if it contained `text`, which may differ from the text on disk. */
  moduleWith(file: string, text: string): Module {
    const content = hash(text);
    if (this.moduleAt(file)?.hash !== content) this.reread(file);
    const known = this.modules.get(file);
    return known?.hash === content ? known : moduleOf(file, text, "?");
  }

  /** Overrides the text of `file` with `text`, whatever is on disk, until the next call of this method. */
  assume(file: string, text: string): void {
    const earlier = this.overlay;
    if (earlier?.file === file && earlier.text === text) return;
    this.overlay = undefined;
    if (earlier) this.reread(earlier.file);
    const module = this.moduleWith(file, text);
    if (module === this.modules.get(file)) return;
    this.overlay = { file, text };
    this.set(file, module);
  }

  /** Reads the file's text, and updates the graph if the file has changed since it was scanned. */
  textOf(file: string): string | undefined {
    if (file === this.overlay?.file) return this.overlay.text;
    const text = readText(file);
    if (text === undefined || hash(text) !== this.moduleAt(file)?.hash) this.reread(file);
    return text;
  }

  /** A resolution host that records each disk read, so that the graph can tell when its resolutions are stale. */
  get host(): ts.ModuleResolutionHost {
    return resolutionHost(this.root, this.resolutions.footprint);
  }

  private get resolver(): Resolver {
    const { config } = this;
    return (this.madeResolver ??= new Resolver(config.options, optionsFor(config), this.host, this.aliases));
  }

  /** Whether the compiler reads types from `file` when an import resolves to it. */
  private isReadable(file: string): boolean {
    const { allowJs, checkJs, resolveJsonModule = true } = this.config.options;
    if (file.endsWith(".json")) return resolveJsonModule;
    return SOURCE.test(file) || (Boolean(allowJs ?? checkJs) && !isInstalledPath(file));
  }

  private lookUp({ specifier, kind }: Reference, importer: string): string {
    const { footprint, firstCopies } = this.resolutions;
    this.save();
    if (kind === "path") {
      const place = path.posix.join(
        path.isAbsolute(specifier) ? "" : path.posix.dirname(importer),
        specifier,
      );
      return (
        ["", ".ts", ".tsx", ".d.ts"].map((end) => place + end).find((one) => footprint.ask("isFile", one)) ??
        ""
      );
    }
    const found =
      kind === "types"
        ? this.resolver.resolveTypes(specifier, importer)
        : this.resolver.resolve(specifier, importer, kind);
    const file = found?.resolvedFileName;
    if (file === undefined || !this.isReadable(file)) return "";
    return found?.packageId ? (firstCopies[hash(JSON.stringify(found.packageId))] ??= file) : file;
  }

  private resolve(reference: Reference, importer: string): string | undefined {
    const place = importer.slice(0, importer.lastIndexOf("/") + 1) + path.extname(importer);
    const targets = (this.resolutions.targets[place] ??= {});
    return (
      (targets[`${reference.kind} ${reference.specifier}`] ??= this.lookUp(reference, importer)) || undefined
    );
  }

  /** The implicit import of the JSX runtime, if `file` has one. */
  private jsxRuntimeOf(file: string): Reference[] {
    const { jsxRuntime } = this.config;
    return jsxRuntime && file.endsWith("x") ? [{ specifier: jsxRuntime, kind: "types" }] : [];
  }

  edgesOf(module: Module): Edge[] {
    const known = this.edges.get(module);
    if (known?.from === this.resolutions) return known.list;
    const list = [...this.jsxRuntimeOf(module.file), ...module.references].map((reference) => ({
      ...reference,
      target: this.resolve(reference, module.file),
    }));
    this.edges.set(module, { from: this.resolutions, list });
    return list;
  }

  edgesFrom(file: string): Edge[] {
    const module = this.moduleAt(file);
    return module ? this.edgesOf(module) : [];
  }

  /**
   * Resolves an import that the parser found. If the scan missed that import, or gave it a different `kind`, this adds
   * it to the graph.
   */
  follow(importer: string, reference: Reference): string | undefined {
    const module = this.moduleAt(importer);
    const isSame = ({ specifier, kind }: Reference): boolean =>
      specifier === reference.specifier && kind === reference.kind;
    if (module && !module.references.some(isSame)) {
      const learnt = {
        ...module,
        references: [...module.references, { ...reference, isDoubtful: true as const }],
      };
      this.modules.set(importer, learnt);
      if (importer !== this.overlay?.file) this.stored.set(importer, learnt);
      this.save();
    }
    return this.resolve(reference, importer);
  }

  /** The entry files of the type packages that are included automatically, such as `@types/node`. */
  automaticTypes(): string[] {
    const importer = `${path.posix.dirname(this.config.file ?? `${this.root}/.`)}/__inferred type names__.ts`;
    return (this.resolutions.automaticTypes ??= this.resolver.automaticTypes()).flatMap(
      (specifier) => this.resolve({ specifier, kind: "types" }, importer) ?? [],
    );
  }

  /** The modules reachable from `roots` along edges that `follows` accepts. Each is listed after its imports. */
  closureOf(roots: readonly string[], follows = (edge: Edge): boolean => !edge.isAugmented): Module[] {
    const seen = new Set<string>();
    const order: Module[] = [];
    const pending: (string | Module)[] = roots.toReversed();
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next !== "string") order.push(next);
      const module = typeof next === "string" && !seen.has(next) ? this.moduleAt(next) : undefined;
      if (module === undefined) continue;
      seen.add(module.file);
      pending.push(module);
      const edges = this.edgesOf(module);
      for (let at = edges.length - 1; at >= 0; at--) {
        const { target } = edges[at];
        if (target && !seen.has(target) && follows(edges[at])) pending.push(target);
      }
    }
    return order;
  }

  private readonly structures = new WeakMap<Edge[], string>();

  /** A hash that changes when the module's scan changes, or when one of its imports resolves to a different file. */
  structureOf(module: Module): string {
    const edges = this.edgesOf(module);
    return memo(this.structures, edges, () =>
      hash(`${module.file} ${module.shape} ${edges.map(({ target }) => target).join()}`),
    );
  }
}
