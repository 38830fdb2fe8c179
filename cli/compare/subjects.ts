/** Finds the exports that a change can reach, and those that were added, were removed or have another signature. */
import { declaredName } from "../../transformer/compiler/symbols.js";
import type * as ts from "typescript";
import { SIDES } from "./assignment.js";
import { memo } from "../../transformer/compiler/compiler.js";
import type { Config } from "../../transformer/program/config/tsconfig.js";
import { callablesOf, describeSignatures } from "./signatures.js";
import type { Both, ModuleFiles, Sources } from "./sources.js";
import { Version } from "./version.js";

export const both = <T>(make: (side: keyof Both<T>) => T): Both<T> => ({
  old: make("old"),
  new: make("new"),
});

/** One side of an export. */
export interface Exported {
  version: Version;
  entry: ModuleFiles;
  symbol: ts.Symbol;
  /** The code that it can reach, nearest first. */
  reached: ts.Node[];
}

/** An export that is compared. */
export interface Subject extends Both<Exported> {
  name: string;
  shown: string;
}

export interface Survey {
  subjects: Subject[];
  /** What became of the other exports, a line each. */
  changes: string[];
  /** Some code of the old side is gone or altered. */
  hasChanged: boolean;
}

type Module = Sources["modules"][number];

function meaningsOf({ version, reached }: Exported): string {
  return reached
    .map((unit) => version.graph.meaningOf(unit))
    .sort()
    .join();
}

/** Throws if a side has a syntax error, or if the new one has a type error that the old one had not. */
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
): Map<string, [Module, string, ts.Symbol]> {
  const all = modules.flatMap((module) => {
    const entry = module[side];
    const exported = entry ? [...version.exportsOf(version.analysis.compiler, entry.types)] : [];
    return exported.map(([name, symbol]): [string, [Module, string, ts.Symbol]] => [
      `${module.shown}\0${name}`,
      [module, name, symbol],
    ]);
  });
  // An export is compared where it is declared, and not again in each file that passes it on.
  const isHome = ([, [module, , { declarations }]]: (typeof all)[number]): number =>
    Number(declarations?.[0]?.getSourceFile().fileName === module[side]?.types);
  return new Map(all.sort((a, b) => isHome(b) - isHome(a)));
}

function surveyGroup(
  { trees, changed }: Sources,
  modules: readonly Module[],
  config: Config,
  wanted: RegExp | undefined,
): Survey {
  const versions = both((side) => {
    const entries = modules.flatMap((module) => module[side] ?? []);
    return new Version(
      trees[side],
      entries,
      entries[0] ? trees[side].configOf(entries[0].code) : config,
      trees.new.read,
    );
  });
  checkCompiles(versions, modules, changed);
  const all = both((side) => exportsIn(versions[side], modules, side));
  const survey: Survey = { subjects: [], changes: [], hasChanged: false };
  const isCallable = (side: keyof Both<never>, symbol: ts.Symbol): boolean =>
    callablesOf(versions[side], symbol).length > 0;
  const added = new Map([...all.new].filter(([key]) => !all.old.has(key)));
  const [seen, matched] = [
    new Map<ts.Symbol, Set<ts.Symbol | undefined>>(),
    new Set<ts.Symbol | undefined>(),
  ];
  for (const [key, [module, name, symbol]] of all.old) {
    const namesakes = [...added.values()].filter(
      ([, other, one]) =>
        other === name && (name !== "default" || declaredName(one) === declaredName(symbol)),
    );
    // One that has only moved to another file is compared there.
    const [now, , newSymbol] = all.new.get(key) ?? (namesakes.length === 1 ? namesakes[0] : []);
    const partners = memo(seen, symbol, () => new Set());
    if (wanted?.test(name) === false || (partners.has(newSymbol) && !(wanted && changed.length === 0)))
      continue;
    partners.add(newSymbol);
    matched.add(newSymbol);
    const label = `${(now ?? module).shown}  ${name}`;
    if (now === undefined || newSymbol === undefined) {
      if (isCallable("old", symbol)) survey.changes.push(`${label}  removed`);
      survey.hasChanged = true;
      continue;
    }
    const exported = both((side): Exported => {
      const [version, entry] = [versions[side], (side === "old" ? module.old : now.new) as ModuleFiles];
      return {
        version,
        entry,
        symbol: side === "old" ? symbol : newSymbol,
        reached: version.reachedBy(name, entry),
      };
    });
    const isReached = meaningsOf(exported.old) !== meaningsOf(exported.new);
    const isEdited =
      symbol.declarations?.[0]?.getSourceFile() !== newSymbol.declarations?.[0]?.getSourceFile();
    survey.hasChanged ||= isReached;
    const isValue = !isCallable("old", symbol);
    if (isReached && isValue && !symbol.declarations?.some(versions.old.graph.compiler.ts.isSourceFile))
      survey.changes.push(`${label}  changed, and is not compared, since it is no function or class`);
    if (!(isReached || isEdited) || isValue) continue;
    if (now !== module) survey.changes.push(`${label}  moved from ${module.shown}`);
    const [before, after] = SIDES.map((side) => describeSignatures(versions[side], exported[side].symbol));
    const lines = [
      ...before.filter((one) => !after.includes(one)).map((one) => `- ${one}`),
      ...after.filter((one) => !before.includes(one)).map((one) => `+ ${one}`),
    ];
    if (lines.length > 0) survey.changes.push([`${label}  signature changed`, ...lines].join("\n    "));
    // Whoever names an export of two files or packages wants an answer for it.
    if (isReached || (wanted && module.old?.code !== now.new?.code))
      survey.subjects.push({ name, shown: now.shown, ...exported });
  }
  for (const [{ shown }, name, symbol] of added.values()) {
    if (wanted?.test(name) !== false && !matched.has(symbol) && isCallable("new", symbol))
      survey.changes.push(`${shown}  ${name}  added`);
    matched.add(symbol);
  }
  // Code that no export reaches has changed too, and nothing can be said of it.
  const [before, after] = SIDES.map((side) => {
    const { graph } = versions[side];
    const sources = changed.flatMap((file) => graph.compiler.program.getSourceFile(file) ?? []);
    return new Set(
      sources.flatMap((source) => graph.unitsIn(source)).flatMap((unit) => graph.meaningOf(unit) ?? []),
    );
  });
  survey.hasChanged ||= [...before].some((meaning) => !after.has(meaning));
  return survey;
}

export function survey(sources: Sources, wanted: RegExp | undefined): Survey {
  const groups = new Map<Config, Module[]>();
  for (const module of sources.modules)
    memo(groups, sources.trees.new.configOf((module.new ?? (module.old as ModuleFiles)).code), () => []).push(
      module,
    );
  const surveys = [...groups].map(([config, modules]) => surveyGroup(sources, modules, config, wanted));
  const isUnread = (file: string): boolean =>
    sources.trees.old.read(file) !== undefined && !sources.modules.some(({ old }) => old?.code === file);
  return {
    subjects: surveys.flatMap(({ subjects }) => subjects).sort((a, b) => a.shown.localeCompare(b.shown)),
    changes: surveys.flatMap(({ changes }) => changes),
    hasChanged: surveys.some(({ hasChanged }) => hasChanged) || sources.changed.some(isUnread),
  };
}
