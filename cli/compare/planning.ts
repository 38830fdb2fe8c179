/** Builds the `Assignment` for one export, which holds everything that the guarded process needs. */
import { declaredName } from "../../transformer/compiler/symbols.js";
import path from "node:path";
import type * as ts from "typescript";
import { type Export, type Assignment, type SideName, SIDES, type Version as Planned } from "./assignment.js";
import { resolveSettings } from "../../runtime/commands.js";
import type { Literals } from "../../runtime/schema.js";
import { forEachDescendant, memo } from "../../transformer/compiler/compiler.js";
import { keyOf } from "../../transformer/derive/drafts/link.js";
import { hintsIn } from "../../transformer/sites/comparisons.js";
import { Collection, type Literal } from "../../transformer/sites/literals.js";
import { unseenWrite } from "./changes/blind-spots.js";
import { mayKeepState } from "./changes/effects.js";
import { changedFunctions, changedUnits, hunksOf, other } from "./hunks.js";
import { Bundler, entrancesTo } from "./loading/bundle.js";
import type { Toolchain } from "./loading/toolchain.js";
import type { Toolchains } from "./loading/toolchains.js";
import type { Version } from "./version.js";
import { examplesIn } from "./examples.js";
import { type Inputs, inputsOf } from "./inputs.js";
import type { Both } from "./sources.js";
import { both, type Exported, type Subject } from "./changes/subjects.js";

/**
 * How many literals of each kind, such as strings, are taken from the code for use in inputs. `NEAR` limits the list
 * that favours the changed code, and `FAR` the list from all the code that the export reaches.
 */
const [NEAR, FAR] = [32, 256];

function literalsOf(
  subject: Subject,
  changed: Both<ts.Node[]>,
  { schemas }: Inputs,
  words: string[],
): Assignment["literals"] {
  const within = (side: SideName, units: readonly ts.Node[]): Literal[] =>
    units.flatMap((unit) => subject[side].version.literals.read(unit).literals);
  const all = both((side) => within(side, subject[side].reached));
  // A literal that only one side has is the likeliest to tell them apart.
  const lone = SIDES.flatMap((side) => {
    const known = new Set(all[other(side)].map(keyOf));
    return all[side].filter((literal) => !known.has(keyOf(literal)));
  });
  const collected = (limit: number, ...lists: Literal[][]): Literals => {
    const collection = new Collection(limit);
    collection.add(lists.flat());
    return collection.finish();
  };
  const names = schemas.flatMap((schema) =>
    schema.kind === "tuple"
      ? (schema.names ?? [])
      : schema.kind === "object"
        ? schema.fields.map(({ key }) => String(key))
        : [],
  );
  const shape = {
    names: new Set(names),
    hasRecords: schemas.some((schema) => schema.kind === "object" && schema.indexes),
  };
  const { version, reached } = subject.new;
  const hints = hintsIn(
    version.graph.compiler,
    (node) => version.literals.fold(node, 1),
    reached.map((unit) => version.literals.read(unit)),
    shape,
  );
  return {
    near: { ...collected(NEAR, lone, within("new", changed.new), all.new), ...hints },
    far: collected(FAR, words, lone, all.new, all.old),
  };
}

/** The names of the fields in the export's code that are `private` or `protected`, or that start with `_`. */
function privatesOf({ version, reached }: Exported): Set<string> {
  const { ts } = version.graph.compiler;
  const names = new Set<string>();
  for (const unit of reached) {
    forEachDescendant(unit, (node) => {
      const { name } = node as ts.NamedDeclaration;
      if (!name || !ts.isIdentifier(name)) return;
      const isField = ts.isClassElement(node) || ts.isParameter(node);
      const isPrivate =
        isField && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
      if (isPrivate || (name.text.startsWith("_") && (isField || ts.isPropertyAccessExpression(node))))
        names.add(name.text);
    });
  }
  return names;
}

/**
 * Locates the export in the module that declares it, if the package has `"sideEffects": false`. Only that module then
 * has to be loaded, rather than the package's entry point.
 */
function shortcutTo({ version, entry, name }: Exported): Export | undefined {
  const { tree, graph } = version;
  const manifest = JSON.parse((tree.folder && tree.read(`${tree.folder}/package.json`)) || "{}") as {
    sideEffects?: unknown;
  };
  const symbol =
    manifest.sideEffects === false ? version.exportsOf(graph.compiler, entry.code).get(name) : undefined;
  const file = symbol?.declarations?.[0]?.getSourceFile().fileName;
  const found =
    file === undefined
      ? undefined
      : [...version.exportsOf(graph.compiler, file)].find(([, one]) => one === symbol);
  return found && { file, names: [found[0]] };
}

/**
 * The name that a caller would use. A default export takes its declared name, or else its file's name in camel case.
 */
function calledAs({ name, symbol }: Exported, shown: string): string {
  const declared = declaredName(symbol);
  const ofFile = path.parse(shown).name.replace(/\W+(.?)/g, (_, next: string) => next.toUpperCase());
  return name === "default" ? (declared ?? ofFile) : name;
}

/** Whether the export uses a variable, in the same file as changed code, that may keep state between calls. */
function keepsState({ version, reached }: Exported, changed: readonly ts.Node[]): boolean {
  const files = new Set(changed.map((unit) => unit.getSourceFile()));
  return reached.some(
    (unit) => files.has(unit.getSourceFile()) && mayKeepState(version.graph.compiler.ts, unit),
  );
}

export class Planner {
  /** The installed packages that Node could not load, which are compiled from then on. */
  readonly inlined = new Set<string>();
  private readonly bundlers = new Map<Toolchain, Map<Version, Bundler>>();

  constructor(
    private readonly toolchains: Toolchains,
    /** The texts of the documentation and the tests. */
    private readonly prose: readonly string[],
    private readonly deadline: number,
  ) {}

  private async versionOf(
    subject: Subject,
    side: SideName,
    changed: Both<ts.Node[]>,
    inputs: Inputs,
    toolchain: Toolchain,
  ): Promise<Planned> {
    const { version, entry, reached, name } = subject[side];
    const { registrations } = inputs;
    const own = shortcutTo(subject[side]) ?? { file: entry.code, names: [name] };
    const links = inputs.linksOn(subject[side]);
    const probed = new Map(
      [reached, changed[side]].flatMap((units, at) =>
        units.map((unit) => [unit.getSourceFile().fileName, at > 0] as const),
      ),
    );
    const roots = [
      ...registrations,
      ...[own, ...links].flatMap(({ file }) => file ?? []),
      ...toolchain.setUp.files,
    ];
    const bundlers = memo(this.bundlers, toolchain, () => new Map<Version, Bundler>());
    const bundler = memo(
      bundlers,
      version,
      () => new Bundler(version, side, toolchain, this.inlined, this.deadline),
    );
    const modules = await bundler.bundle(roots, probed);
    const entrances = entrancesTo(modules, own.file as string).filter(
      (file) => !toolchain.setUp.files.includes(file),
    );
    return {
      modules,
      subject: own,
      links,
      registrations,
      entrances,
      hunks: hunksOf(changed[side], changed[other(side)]),
    };
  }

  /** Throws `CompileError` if the export's inputs cannot be made. */
  async planOf(subject: Subject): Promise<{ assignment: Assignment; leftOut: string[] }> {
    const { version, entry } = subject.new;
    const changed = both((side) => changedUnits(subject, side));
    const hasState = SIDES.some((side) => keepsState(subject[side], changed[side]));
    const functions = changedFunctions(version.graph.compiler.ts, changed.new, changed.old);
    const inputs = inputsOf(
      subject.old,
      hasState,
      functions.map(({ name }) => name.replace(/.*[. ]/, "")),
    );
    const { entries, schemas, root, leftOut } = inputs;
    const toolchain = await this.toolchains.of(entry.code);
    const comments = SIDES.flatMap((side) => subject[side].symbol.declarations ?? []).map((node) => {
      const statement = node.parent?.parent?.parent === node.getSourceFile() ? node.parent.parent : node;
      return statement.getSourceFile().text.slice(statement.pos, statement.getStart());
    });
    const name = calledAs(subject.new, subject.shown);
    const { examples, words } = examplesIn([...new Set([...comments, ...this.prose])], name);
    const [before, after] = SIDES.map((side) => privatesOf(subject[side]));
    const privates = [...new Set([...before, ...after])];
    const { options } = version.analysis.settingsOf(version.homeOf(entry));
    const assignment: Assignment = {
      old: await this.versionOf(subject, "old", changed, inputs, toolchain),
      new: await this.versionOf(subject, "new", changed, inputs, toolchain),
      name,
      entries,
      schemas,
      root,
      literals: literalsOf(subject, changed, inputs, words),
      examples,
      extremes: resolveSettings({}, options).extremes,
      setUp: toolchain.setUp,
      keepsState: hasState,
      changedFunctions: functions,
      blindSpot: SIDES.map((side) => unseenWrite(subject[side], changed[side])).find(Boolean),
      isPublished: version.tree.folder !== undefined,
      privates,
      renamed: privates.filter((one) => before.has(one) !== after.has(one)),
    };
    return { assignment, leftOut };
  }
}
