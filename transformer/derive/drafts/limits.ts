/**
 * The limits that docs/types.md states, and the checks that distinguish an infinitely expanding type from a deep one.
 */
import type * as ts from "typescript";
import { CompileError, type Compiler } from "../../compiler/compiler.js";
import { instancesOf, membersOf } from "../../compiler/instantiate.js";
import { cannotDerive, type Place } from "./place.js";

const MAX_DEPTH = 1000;
const MAX_SAME_GENERIC = 100;
/**
 * The limit on the size of a type's arguments, as `bulkOf` measures it. Type arguments that double at each level would
 * exhaust the checker long before either depth limit is reached.
 */
const MAX_BULK = 1000;
const GROWING_LEVELS = 4;
export const MAX_SCHEMAS = 200_000;
/** The most parts that the smallest value of a type may have. The value itself and each nested field or item count. */
export const MAX_COST = 2_000_000;

/**
 * The generic type that `type` is an instance of, such as `Box` for `Box<string>`. Built-ins such as `Array` are
 * ignored, since many nested arrays do not show that one type is expanding.
 */
function genericOf(compiler: Compiler, type: ts.Type | undefined): ts.Symbol | undefined {
  const isUsers = ({ declarations }: ts.Symbol): boolean =>
    declarations !== undefined &&
    !compiler.program.isSourceFileDefaultLibrary(declarations[0].getSourceFile());
  return (type ? instancesOf(compiler, type) : []).map(({ generic }) => generic).find(isUsers);
}

/** The size of the type arguments of `type`, as a count of string characters, union members and tuple elements. */
function bulkOf(compiler: Compiler, type: ts.Type): number {
  const { checker } = compiler;
  const lengthOf = (member: ts.Type): number => {
    if (member.isStringLiteral()) return member.value.length;
    return checker.isTupleType(member) ? (member as ts.TupleTypeReference).target.elementFlags.length : 1;
  };
  const args = instancesOf(compiler, type)[0]?.args ?? [];
  return args.flatMap(membersOf).reduce((sum, member) => sum + lengthOf(member), 0);
}

/** The types on the way to `place` that are instances of `generic`, the innermost first. */
function levelsOf(compiler: Compiler, place: Place, generic: ts.Symbol): ts.Type[] {
  const levels = new Set<ts.Type>();
  for (let at: Place | undefined = place; at; at = at.parent)
    if (at.owner && genericOf(compiler, at.owner) === generic) levels.add(at.owner);
  return [...levels];
}

function expandsForEver(compiler: Compiler, place: Place, generic: ts.Symbol): boolean {
  const isBulky = bulkOf(compiler, place.owner as ts.Type) > MAX_BULK;
  if (!isBulky && place.depth <= MAX_SAME_GENERIC) return false;
  const levels = levelsOf(compiler, place, generic);
  const bulks = levels.slice(0, GROWING_LEVELS).map((level) => bulkOf(compiler, level));
  const isGrowing = bulks.length === GROWING_LEVELS && bulks.slice(1).every((bulk, at) => bulk < bulks[at]);
  return levels.length > MAX_SAME_GENERIC || (isBulky && isGrowing);
}

/** The name of `generic` for messages. An object literal type takes the name of the alias that contains it. */
function nameOf({ ts }: Compiler, generic: ts.Symbol): string {
  return ts.findAncestor(generic.declarations?.[0], ts.isTypeAliasDeclaration)?.name.text ?? generic.name;
}

/**
 * The name of the type alias that keeps recurring on the path to `place`, if any. This detects an alias such as
 * `type Nest<T> = T | Nest<T[]>[]`, which expands only through built-ins such as arrays or `Partial`. `genericOf`
 * ignores those.
 */
function repeatedAlias({ ts, program }: Compiler, place: Place): string | undefined {
  const node = place.depth > MAX_SAME_GENERIC ? place.hint?.node : undefined;
  if (node === undefined || program.isSourceFileDefaultLibrary(node.getSourceFile())) return undefined;
  let count = 0;
  for (let at = place.parent; at; at = at.parent) if (at.hint?.node === node) count++;
  return count > MAX_SAME_GENERIC ? ts.findAncestor(node, ts.isTypeAliasDeclaration)?.name.text : undefined;
}

/**
 * Thrown for a type that nests too deeply. Unless `Setting.isTolerated` is on, it stops the whole derivation, since the
 * type's other parts could expand for ever too.
 */
export class TooDeep extends CompileError {}

export function checkNesting(compiler: Compiler, place: Place): void {
  const generic = genericOf(compiler, place.owner);
  const endless =
    generic && expandsForEver(compiler, place, generic)
      ? nameOf(compiler, generic)
      : repeatedAlias(compiler, place);
  if (endless === undefined && place.depth <= MAX_DEPTH) return;
  const { message } = cannotDerive(
    place,
    endless
      ? `\`${endless}\` expands for ever, with new type arguments at each level`
      : `the type nests over ${MAX_DEPTH} levels deep, or expands for ever`,
    "Make it refer to itself with the same arguments, or give it a strategy with `register`.",
  );
  throw new TooDeep(message);
}
