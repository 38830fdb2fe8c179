/** Narrows a change from whole statements down to the lines and the functions that differ. */
import type * as ts from "typescript";
import { forEachDescendant, memo, type TypeScript } from "../../transformer/compiler/compiler.js";
import { nameOf } from "../probes/positions.js";
import type { ChangedFunction, Hunk, SideName } from "./assignment.js";
import { digestOf } from "./changes/emitted.js";
import type { Subject } from "./changes/subjects.js";

export const other = (side: SideName): SideName => (side === "old" ? "new" : "old");

export const lineAt = (node: ts.Node, position = node.getStart()): number =>
  node.getSourceFile().getLineAndCharacterOfPosition(position).line + 1;

/** The units that the export reaches on `side` and that have no identical unit on the other side. */
export function changedUnits(subject: Subject, side: SideName): ts.Node[] {
  const [own, theirs] = [subject[side], subject[other(side)]];
  const known = new Set(theirs.reached.map((unit) => theirs.version.graph.meaningOf(unit)));
  const { graph } = own.version;
  const isEdited = (unit: ts.Node): boolean => graph.isEdited(unit.getSourceFile().fileName);
  return own.reached.filter((unit) => isEdited(unit) && !known.has(graph.meaningOf(unit)));
}

/** The ranges of lines in `units` whose text does not occur in `theirs`, the other side's changed units. */
export function hunksOf(units: readonly ts.Node[], theirs: readonly ts.Node[]): Hunk[] {
  const linesOf = (unit: ts.Node): string[] =>
    unit
      .getText()
      .split("\n")
      .map((line) => line.trim());
  const known = new Set(theirs.flatMap(linesOf));
  return units.flatMap((unit) => {
    const first = lineAt(unit);
    const hunks: Hunk[] = [];
    linesOf(unit).forEach((text, at) => {
      const last = hunks.at(-1);
      if (known.has(text)) return;
      if (last?.[2] === first + at - 1) last[2]++;
      else hunks.push([unit.getSourceFile().fileName, first + at, first + at]);
    });
    return hunks;
  });
}

const functions = new WeakMap<ts.Node, [digest: string, node: ts.Node][]>();

/** Each function in `unit`, with a digest of its code. The digest ignores its name, types and nested functions. */
function functionsIn(ts: TypeScript, unit: ts.Node): [digest: string, node: ts.Node][] {
  const isApart = (node: ts.Node): boolean =>
    (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
    ts.isFunctionLike(node) ||
    (node.kind === ts.SyntaxKind.ColonToken &&
      (ts.isParameter(node.parent) || ts.isVariableDeclaration(node.parent)));
  return memo(functions, unit, () => {
    const found: [string, ts.Node][] = [];
    forEachDescendant(unit, (node) => {
      const { body, parameters } = node as ts.FunctionLikeDeclaration;
      if (ts.isFunctionLike(node) && body) found.push([digestOf(ts, [...parameters, body], isApart), node]);
    });
    return found;
  });
}

/** The functions in `units` whose code does not occur in `theirs`, the other side's changed units. */
export function changedFunctions(
  ts: TypeScript,
  units: readonly ts.Node[],
  theirs: readonly ts.Node[],
): ChangedFunction[] {
  const known = new Set(theirs.flatMap((unit) => functionsIn(ts, unit).map(([digest]) => digest)));
  return units
    .flatMap((unit) => functionsIn(ts, unit))
    .flatMap(([digest, node]) =>
      known.has(digest)
        ? []
        : { file: node.getSourceFile().fileName, line: lineAt(node), name: nameOf(ts, node) },
    );
}
