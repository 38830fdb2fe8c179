/** Finds the exports that a change can reach, and those that were added, were removed or have another signature. */
import { declaredName } from "../../../transformer/compiler/symbols.js";
import type * as ts from "typescript";
import { type SideName, SIDES } from "../assignment.js";
import { memo } from "../../../transformer/compiler/compiler.js";
import type { Config } from "../../../transformer/program/config/tsconfig.js";
import { shownFrom } from "../../../transformer/program/files.js";
import { callablesOf, describeSignatures, inOneOrder } from "../signatures.js";
import type { Both, ModuleFiles, Sources } from "../sources.js";
import { Version } from "../version.js";
import { loadToolchain } from "../../../transformer/program/typescript.js";
import { digestOf } from "./emitted.js";
import { isEffect, runsCode } from "./effects.js";
import { reactRoleOf } from "./react.js";
import { pairsOf } from "./renames.js";

export const both = <T>(make: (side: keyof Both<T>) => T): Both<T> => ({
  old: make("old"),
  new: make("new"),
});

/** One side of an export. */
export interface Exported {
  version: Version;
  entry: ModuleFiles;
  name: string;
  symbol: ts.Symbol;
  /** The code that it can reach, nearest first. */
  reached: ts.Node[];
}

/** An export that is compared. */
export interface Subject extends Both<Exported> {
  name: string;
  shown: string;
  /**
   * How far the nearest change is from the export: the index of the first changed unit in the old side's `reached`. It
   * is 0 if the export's own code changed.
   */
  distance: number;
  /** Why the export will be skipped, such as "is a React hook", if that is known before any code runs. */
  skipped: string | undefined;
}

export interface Survey {
  subjects: Subject[];
  /** Report lines for the exports that were added, removed, renamed or moved, or whose signature or value changed. */
  changes: string[];
  /** True if any of the old side's code was removed or altered. */
  hasChanged: boolean;
  /** The location of each removed or altered unit, whether any subject reaches it, and the name that it declares. */
  altered: [place: string, isReached: boolean, name?: string | undefined][];
  /** The exports that are gone, and the changed ones that cannot be called. */
  lost: [label: string, name: string][];
}

type Module = Sources["modules"][number];

type Entry = [module: Module, name: string, symbol: ts.Symbol];

/** Throws if either side has a syntax error, or if the new side has a type error that the old side does not. */
function checkCompiles(
  versions: Both<Version>,
  modules: readonly Module[],
  changed: readonly string[],
): void {
  const refuse = ({ tree }: Version, errors: string[]): void => {
    if (errors.length > 0)
      throw new Error(
        `The ${tree === versions.old.tree ? "old" : "new"} side does not compile.\n${errors.slice(0, 5).join("\n")}`,
      );
  };
  for (const version of Object.values(versions)) {
    const files = version.graph.compiler.program
      .getSourceFiles()
      .filter((file) => !file.isDeclarationFile && version.tree.isOwn(file.fileName));
    refuse(
      version,
      files.flatMap(({ fileName }) => [...version.errorsIn(fileName, false).values()]),
    );
  }
  const pairs = modules.flatMap(({ old, new: now }) =>
    now && (old?.code !== now.code || changed.includes(now.code)) ? [[old?.code ?? "", now.code]] : [],
  );
  for (const [before, after] of pairs) {
    const errors = versions.new.errorsIn(after, true);
    const known = errors.size > 0 ? versions.old.errorsIn(before, true) : errors;
    refuse(
      versions.new,
      [...errors].flatMap(([message, error]) => (known.has(message) ? [] : error)),
    );
  }
}

/** Each export of one side, by its module and its name. */
function exportsIn(
  version: Version,
  modules: readonly Module[],
  side: keyof Both<never>,
): Map<string, Entry> {
  const all = modules.flatMap((module) => {
    const entry = module[side];
    const exported = entry ? [...version.exportsOf(version.analysis.compiler, entry.types)] : [];
    return exported.map(([name, symbol]): [string, Entry] => [
      `${module.shown}\0${name}`,
      [module, name, symbol],
    ]);
  });
  // Sort declarations before re-exports, so that an export is compared only in the file that declares it.
  const isHome = ([, [module, , { declarations }]]: (typeof all)[number]): number =>
    Number(declarations?.[0]?.getSourceFile().fileName === module[side]?.types);
  return new Map(all.sort((a, b) => isHome(b) - isHome(a)));
}

/** Works out which exports changed, and which to compare, in a group of modules that share a tsconfig. */
class GroupSurvey implements Survey {
  readonly subjects: Subject[] = [];
  readonly changes: string[] = [];
  hasChanged = false;
  readonly altered: Survey["altered"] = [];
  readonly lost: Survey["lost"] = [];
  private readonly versions: Both<Version>;
  /** For each side, the digests of the units in the edited files that have been read so far. */
  private readonly codes = both(() => new Set<string | undefined>());

  constructor(
    private readonly sources: Sources,
    modules: readonly Module[],
    config: Config,
    private readonly wanted: RegExp | undefined,
  ) {
    const { trees, changed, isEdited } = sources;
    this.versions = both((side) => {
      const entries = modules.flatMap((module) => module[side] ?? []);
      const own = entries[0] ? trees[side].configOf(entries[0].code) : config;
      return new Version(trees[side], entries, own, trees.new.read, isEdited);
    });
    checkCompiles(this.versions, modules, changed);
    for (const side of SIDES) this.changedFiles(side).forEach((file) => this.noteCodes(side, file));
    this.pairExports(both((side) => exportsIn(this.versions[side], modules, side)));
    this.findAltered();
    this.subjects.sort((a, b) => a.distance - b.distance || a.shown.localeCompare(b.shown));
  }

  private changedFiles(side: SideName): ts.SourceFile[] {
    return this.sources.changed.flatMap(
      (file) => this.versions[side].graph.compiler.program.getSourceFile(file) ?? [],
    );
  }

  private noteCodes(side: SideName, file: ts.SourceFile): void {
    const { graph } = this.versions[side];
    for (const unit of graph.unitsIn(file)) this.codes[side].add(graph.codeOf(unit));
  }

  /** Whether `unit` of `side` is code that the other side does not have. */
  private isLone(side: SideName, unit: ts.Node): boolean {
    const { graph } = this.versions[side];
    const code = graph.isEdited(unit.getSourceFile().fileName) ? graph.codeOf(unit) : undefined;
    return code !== undefined && !this.codes[side === "old" ? "new" : "old"].has(code);
  }

  private reactRoleOf(side: SideName, [, name, symbol]: Entry): string | undefined {
    const file = symbol.declarations?.[0]?.getSourceFile().fileName;
    const role = reactRoleOf(this.versions[side].graph.compiler.ts, name, symbol);
    return role && file && this.sources.trees.new.resolve("react", file, "code") ? role : undefined;
  }

  private isCallable(side: SideName, entry: Entry): boolean {
    return (
      this.reactRoleOf(side, entry) !== undefined || callablesOf(this.versions[side], entry[2]).length > 0
    );
  }

  private pairExports(all: Both<Map<string, Entry>>): void {
    const { wanted } = this;
    const added = [...all.new].flatMap(([key, entry]) => (all.old.has(key) ? [] : [entry]));
    const pairs = [...all.old].map(([key, entry]): [Entry, Entry | undefined] => {
      const [, name, symbol] = entry;
      const namesakes = added.filter(
        ([, other, one]) =>
          other === name && (name !== "default" || declaredName(one) === declaredName(symbol)),
      );
      // An export that only moved is paired with the added export of the same name, if there is exactly one.
      return [
        entry,
        all.new.get(key) ??
          (new Set(namesakes.map(([, , one]) => one)).size === 1 ? namesakes[0] : undefined),
      ];
    });
    const matched = new Set(pairs.map(([, now]) => now?.[2]));
    const callable = (side: SideName, entries: Entry[]): ts.Symbol[] =>
      entries.filter((entry) => this.isCallable(side, entry)).map(([, , symbol]) => symbol);
    const removed = callable(
      "old",
      pairs.flatMap(([old, now]) => (now ? [] : [old])),
    );
    const fresh = added.filter(([, , symbol]) => !matched.has(symbol));
    const renames = pairsOf(removed, removed.length > 0 ? callable("new", fresh) : []);
    const seen = new Map<ts.Symbol, Set<ts.Symbol | undefined>>();
    for (const [old, namesake] of pairs) {
      const [module, name, symbol] = old;
      const now = namesake ?? fresh.find(([, , one]) => one === renames.get(symbol));
      const partners = memo(seen, symbol, () => new Set());
      const isWanted = !wanted || wanted.test(name) || (now && wanted.test(now[1]));
      matched.add(now?.[2]);
      if (!isWanted || (partners.has(now?.[2]) && !(wanted && this.sources.changed.length === 0))) continue;
      partners.add(now?.[2]);
      if (now) this.compare({ old, new: now });
      else if (removed.includes(symbol)) this.lose(`${module.shown}  ${name}`, name, "removed");
      this.hasChanged ||= !now;
    }
    for (const entry of added) {
      const [{ shown }, name, symbol] = entry;
      if (wanted?.test(name) !== false && !matched.has(symbol) && this.isCallable("new", entry))
        this.changes.push(`${shown}  ${name}  added`);
      matched.add(symbol);
    }
  }

  private lose(label: string, name: string, how: string): void {
    this.changes.push(`${label}  ${how}`);
    this.lost.push([label, name]);
  }

  private compare(entries: Both<Entry>): void {
    const { versions, changes, wanted } = this;
    const { ts } = versions.old.graph.compiler;
    const [[module, oldName, symbol], [now, name, newSymbol]] = [entries.old, entries.new];
    const label = `${now.shown}  ${name}`;
    const entryOf = (side: SideName): ModuleFiles => entries[side][0][side] as ModuleFiles;
    const reaches = both((side) => versions[side].reachOf(entries[side][1], entryOf(side)));
    // With `--old` and `--new` there is no list of changed files, so record the digests of the units in every file that
    // the export reaches.
    for (const side of this.sources.changed.length === 0 ? SIDES : [])
      for (const file of new Set(reaches[side].units.map((unit) => unit.getSourceFile())))
        this.noteCodes(side, file);
    const distance = reaches.old.units.findIndex((unit) => this.isLone("old", unit));
    const isReached = distance >= 0 || reaches.old.digest !== reaches.new.digest;
    const isEdited =
      symbol.declarations?.[0]?.getSourceFile() !== newSymbol.declarations?.[0]?.getSourceFile();
    this.hasChanged ||= isReached;
    if (!isReached && !isEdited) return;
    if (!this.isCallable("old", entries.old)) {
      const isOwnChange = distance === 0 || (distance < 0 && isEdited);
      if (isReached && isOwnChange && !symbol.declarations?.some(ts.isSourceFile))
        this.lose(label, name, "changed, and is not compared, since it is no function or class");
      return;
    }
    if (name !== oldName) changes.push(`${label}  renamed from ${oldName}`);
    if (now !== module) changes.push(`${label}  moved from ${module.shown}`);
    const skipped = this.reactRoleOf("old", entries.old) ?? this.reactRoleOf("new", entries.new);
    if (isEdited && !skipped) this.compareSignatures(label, entries);
    // When two files or packages are compared, an export picked with `-t` is run even if it reaches no change.
    if (!isReached && !(wanted && module.old?.code !== now.new?.code)) return;
    const exported = both((side): Exported => {
      const [, name, symbol] = entries[side];
      return { version: versions[side], entry: entryOf(side), name, symbol, reached: reaches[side].units };
    });
    this.subjects.push({
      name,
      shown: now.shown,
      distance: distance < 0 ? Number(!isEdited) : distance,
      skipped,
      ...exported,
    });
  }

  private compareSignatures(label: string, entries: Both<Entry>): void {
    const { ts } = this.versions.old.graph.compiler;
    const [before, after] = SIDES.map(
      (side) =>
        new Map(
          describeSignatures(this.versions[side], entries[side][2]).map((line) => [
            inOneOrder(ts, line),
            line,
          ]),
        ),
    );
    const lines = [
      ...[...before].flatMap(([key, line]) => (after.has(key) ? [] : `- ${line}`)),
      ...[...after].flatMap(([key, line]) => (before.has(key) ? [] : `+ ${line}`)),
    ];
    if (lines.length > 0) this.changes.push([`${label}  signature changed`, ...lines].join("\n    "));
  }

  /** Fills `altered` from the changed files as a whole, so that a change is reported even if no export reaches it. */
  private findAltered(): void {
    const { ts } = this.versions.old.graph.compiler;
    const unitsOf = (side: SideName): ts.Node[] =>
      this.changedFiles(side).flatMap((file) => this.versions[side].graph.unitsIn(file));
    const [before, after] = SIDES.map(unitsOf);
    const isOld = (unit: ts.Node): boolean =>
      this.sources.trees.old.read(unit.getSourceFile().fileName) !== undefined;
    const meanings = new Set(after.map((unit) => this.versions.new.graph.meaningOf(unit)));
    const isAltered = (unit: ts.Node): boolean => {
      const meaning = this.versions.old.graph.meaningOf(unit);
      return meaning !== undefined && !meanings.has(meaning);
    };
    const altered = [
      ...before.filter(isAltered),
      ...this.outOfOrder(before, after),
      // An added statement counts if it has a side effect, since that can change how the existing code behaves.
      ...after.filter((unit) => isEffect(ts, unit) && isOld(unit) && this.isLone("new", unit)),
    ];
    const compared = new Set(
      this.subjects.flatMap((subject) => SIDES.flatMap((side) => subject[side].reached)),
    );
    this.hasChanged ||= altered.length > 0;
    for (const unit of this.wanted ? [] : altered) {
      const file = unit.getSourceFile();
      const { line } = file.getLineAndCharacterOfPosition(unit.getStart());
      const place = `${shownFrom(process.cwd(), file.fileName)}:${line + 1}${before.includes(unit) ? " of the old side" : ""}`;
      this.altered.push([place, compared.has(unit), (unit as ts.NamedDeclaration).name?.getText()]);
    }
    // `untypedIn` reports a changed JavaScript file as a whole, as code that was not compared. The files here were
    // checked unit by unit above, so cancel any such report by listing each file as reached.
    for (const { fileName } of this.changedFiles("old"))
      this.altered.push([shownFrom(process.cwd(), fileName), true]);
  }

  /**
   * Among the units that run code at load time, finds the first in each changed file that the new side runs in a
   * different order or a different number of times.
   */
  private outOfOrder(before: readonly ts.Node[], after: readonly ts.Node[]): ts.Node[] {
    const { ts } = this.versions.old.graph.compiler;
    return this.changedFiles("old").flatMap(({ fileName }) => {
      const [own, theirs] = (
        [
          ["old", before],
          ["new", after],
        ] as const
      ).map(([side, units]) =>
        units
          .filter((unit) => unit.getSourceFile().fileName === fileName && runsCode(ts, unit))
          .map((unit) => ({ unit, code: this.versions[side].graph.codeOf(unit) })),
      );
      const [a, b] = [own, theirs].map((some, at) =>
        some.filter(({ code }) => [theirs, own][at].some((other) => other.code === code)),
      );
      const at = [...a, undefined].findIndex((one, at) => one?.code !== b[at]?.code);
      return at < 0 ? [] : (a[at] ?? b[at]).unit;
    });
  }
}

/** The modules that share one tsconfig. They are not analysed until `survey` is called. */
export interface Group {
  modules: number;
  hasChangedFile: boolean;
  survey(): Survey;
}

/** Groups the modules by tsconfig. Groups that contain a changed file come first. */
export function groupsOf(sources: Sources, wanted: RegExp | undefined): Group[] {
  const groups = new Map<Config, Module[]>();
  const fileOf = (module: Module): string => (module.new ?? (module.old as ModuleFiles)).code;
  for (const module of sources.modules)
    memo(groups, sources.trees.new.checkedConfigOf(fileOf(module)), () => []).push(module);
  const all = [...groups].map(([config, modules]) => ({
    modules: modules.length,
    hasChangedFile: modules.some((module) => sources.isEdited(fileOf(module))),
    survey: () => new GroupSurvey(sources, modules, config, wanted),
  }));
  return all.sort((a, b) => Number(b.hasChangedFile) - Number(a.hasChangedFile) || a.modules - b.modules);
}

/** Returns a survey that reports `places` as changed code that was not analysed. */
export function unread(places: readonly string[]): Survey {
  return {
    subjects: [],
    changes: [],
    hasChanged: places.length > 0,
    altered: places.map((place) => [place, false]),
    lost: [],
  };
}

/** The files whose code changed but that are not among the compared `modules`, such as JavaScript files. */
export function untypedIn({ changed, trees, modules }: Sources): string[] {
  const { ts } = loadToolchain();
  const codeOf = (side: SideName, file: string): string =>
    digestOf(
      ts,
      ts.createSourceFile(file, trees[side].read(file) ?? "", ts.ScriptTarget.Latest, true).statements,
    );
  return changed
    .filter((file) => trees.old.has(file) && !modules.some(({ old }) => old?.code === file))
    .filter((file) => codeOf("old", file) !== codeOf("new", file))
    .map((file) => shownFrom(process.cwd(), file));
}
