/** Puts together all that the guarded process needs for one export. */
import { declaredName } from "../../transformer/compiler/symbols.js";
import path from "node:path";
import type * as ts from "typescript";
import {
  type Export,
  type Hunk,
  type Assignment,
  type SideName,
  SIDES,
  type Version as Planned,
} from "./assignment.js";
import { resolveSettings } from "../../runtime/commands.js";
import type { Literals } from "../../runtime/schema.js";
import { forEachDescendant } from "../../transformer/compiler/compiler.js";
import { keyOf } from "../../transformer/derive/drafts/link.js";
import { hintsIn } from "../../transformer/sites/comparisons.js";
import { Collection, type Literal } from "../../transformer/sites/literals.js";
import { bundle } from "./bundle.js";
import { examplesIn } from "./examples.js";
import { type Inputs, inputsOf } from "./inputs.js";
import type { Both } from "./sources.js";
import { both, type Exported, type Subject } from "./subjects.js";

/** The most literals of each kind: from the changed code and what is nearest, and from all the rest. */
const [NEAR, FAR] = [32, 256];

const other = (side: SideName): SideName => (side === "old" ? "new" : "old");

/** The units of one side that the other has no equal of. */
function changedUnits(subject: Subject, side: SideName): ts.Node[] {
  const [own, theirs] = [subject[side], subject[other(side)]];
  const known = new Set(theirs.reached.map((unit) => theirs.version.graph.meaningOf(unit)));
  return own.reached.filter((unit) => !known.has(own.version.graph.meaningOf(unit)));
}

/** The runs of lines in `units` that are nowhere in the other side's changed code. */
function hunksOf(units: readonly ts.Node[], theirs: readonly ts.Node[]): Hunk[] {
  const linesOf = (unit: ts.Node): string[] =>
    unit
      .getText()
      .split("\n")
      .map((line) => line.trim());
  const known = new Set(theirs.flatMap(linesOf));
  return units.flatMap((unit) => {
    const file = unit.getSourceFile();
    const first = file.getLineAndCharacterOfPosition(unit.getStart()).line + 1;
    const hunks: Hunk[] = [];
    linesOf(unit).forEach((text, at) => {
      const last = hunks.at(-1);
      if (known.has(text)) return;
      if (last?.[2] === first + at - 1) last[2]++;
      else hunks.push([file.fileName, first + at, first + at]);
    });
    return hunks;
  });
}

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

/** The names of the fields that its classes keep to themselves. */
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

/** Where a package says that its modules have no effects, only the one that declares the export has to be loaded. */
function shortcutTo(name: string, { version, entry }: Exported): Export | undefined {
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

/** What a caller would call it. */
function calledAs({ name, old, shown }: Subject): string {
  const declared = declaredName(old.symbol);
  const ofFile = path.parse(shown).name.replace(/\W+(.?)/g, (_, next: string) => next.toUpperCase());
  return name === "default" ? (declared ?? ofFile) : name;
}

/** `prose` has the texts of the documentation and the tests. Throws `CompileError` if the export's inputs cannot be made. */
export function planOf(
  subject: Subject,
  prose: readonly string[],
): { assignment: Assignment; leftOut: string[] } {
  const inputs = inputsOf(subject);
  const { entries, schemas, root, registrations, leftOut } = inputs;
  const changed = both((side) => changedUnits(subject, side));
  const versions = both((side): Planned => {
    const { version, entry, reached } = subject[side];
    const own = shortcutTo(subject.name, subject[side]) ?? { file: entry.code, names: [subject.name] };
    const links = inputs.linksOn(subject[side]);
    const probed = new Map(
      [reached, changed[side]].flatMap((units, at) =>
        units.map((unit) => [unit.getSourceFile().fileName, at > 0] as const),
      ),
    );
    const roots = [...registrations, ...[own, ...links].flatMap(({ file }) => file ?? [])];
    const hunks = hunksOf(changed[side], changed[other(side)]);
    return { modules: bundle(version, side, roots, probed), subject: own, links, registrations, hunks };
  });
  const name = calledAs(subject);
  const comments = SIDES.flatMap((side) => subject[side].symbol.declarations ?? []).map((node) => {
    const statement = node.parent?.parent?.parent === node.getSourceFile() ? node.parent.parent : node;
    return statement.getSourceFile().text.slice(statement.pos, statement.getStart());
  });
  const { examples, words } = examplesIn([...new Set([...comments, ...prose])], name);
  const [before, after] = SIDES.map((side) => privatesOf(subject[side]));
  const privates = [...new Set([...before, ...after])];
  const { analysis } = subject.new.version;
  const { options } = analysis.settingsOf(subject.new.version.homeOf(subject.new.entry));
  const assignment: Assignment = {
    ...versions,
    name,
    entries,
    schemas,
    root,
    literals: literalsOf(subject, changed, inputs, words),
    examples,
    extremes: resolveSettings({}, options).extremes,
    privates,
    renamed: privates.filter((one) => before.has(one) !== after.has(one)),
  };
  return { assignment, leftOut };
}
