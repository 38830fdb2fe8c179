/** Follows hints through indexed access types, such as `T["key"]`. The types themselves still come from the checker. */
import type * as ts from "typescript";
import { membersOf, partsOf } from "../../compiler/instantiate.js";
import { unionOfTypes } from "../../compiler/internals.js";
import { type ArmHint, armHints, asMembersOf, showsUnion } from "./arms.js";
import { constraintsIn, tagsUnder } from "./constraints.js";
import { type Hint, hintBelow, resultOf, type Syntax, type SyntaxReader } from "./hints.js";
import { inferredBelow } from "./inferred.js";
import { argumentHint, elementSyntax } from "./items.js";
import { fieldSyntax, indexesFor, indexSyntax } from "./members.js";
import { leniently } from "./rules.js";
import { isUsers, typeOf } from "./scopes.js";

/**
 * The syntax of an indexed access or a conditional type is not followed if it has more arms than this, unless skipping
 * it would lose tags.
 */
export const MAX_ARMS = 64;

export function unionOf(
  compiler: SyntaxReader,
  { node, scope }: Hint,
  arms: readonly Hint[],
): Hint | undefined {
  if (arms.length < 2) return arms[0];
  return {
    node,
    scope,
    result: { arms },
    type: unionOfTypes(
      compiler,
      arms.map((arm) => typeOf(compiler, arm)),
    ),
  };
}

/** The union members of the type of `hint`, each with the syntax that it was written as. */
export function membersShown(compiler: SyntaxReader, hint: Hint): ArmHint[] {
  const followed = compiler.follow(hint);
  const members = membersOf(typeOf(compiler, hint));
  if (!showsUnion(compiler, followed.hint)) return members.map((type) => ({ ...followed, type }));
  const arms = asMembersOf(compiler, typeOf(compiler, hint), armHints(compiler, followed.hint)).flatMap(
    (arm) =>
      membersOf(arm.type).map((type) => ({
        hint: arm.hint,
        tags: [...leniently(followed.tags), ...arm.tags],
        type,
      })),
  );
  const isAbsorbed = ({ type }: ArmHint): boolean =>
    type.isLiteral() &&
    members.some((member) => compiler.checker.isTypeAssignableTo(type, partsOf(member)[0]));
  const unwritten = members.filter((member) => arms.every(({ type }) => type !== member));
  return [
    ...arms.filter((arm) => members.includes(arm.type) || isAbsorbed(arm)),
    ...unwritten.map((type) => ({ hint: undefined, tags: [], type })),
  ];
}

/** The hints for the possible values of `type[key]`. `operator` is the syntax that does the indexing. */
export function lookUp(
  compiler: SyntaxReader,
  operator: Hint,
  { type, hint, tags: around }: ArmHint,
  key: ts.Type,
): Hint[] {
  const { ts, checker } = compiler;
  const found = (
    { hint: own, tags }: Syntax,
    value: ts.Type,
    step = key.isStringLiteral() ? key.value : null,
  ): Hint =>
    resultOf(
      operator,
      {
        hint: own,
        tags: [...leniently(tags), ...inferredBelow(compiler, around, step)],
      },
      value,
    );
  const name = key.isLiteral() ? String(key.value) : undefined;
  const tuple = partsOf(type).find((part) => checker.isTupleType(part)) as ts.TupleTypeReference | undefined;
  const isPosition = name === undefined ? key.flags & ts.TypeFlags.Number : /^\d+$/.test(name);
  if (tuple && isPosition) {
    const { fixedLength, elementFlags } = tuple.target;
    return elementFlags.flatMap((_, at) =>
      name === undefined || (Number(name) < fixedLength ? at === Number(name) : at >= fixedLength)
        ? found(elementSyntax(compiler, tuple, hint, at), checker.getTypeArguments(tuple)[at], String(at))
        : [],
    );
  }
  const field = name === undefined ? undefined : type.getProperty(name);
  if (field) return [found(fieldSyntax(compiler, type, field, hint), checker.getTypeOfSymbol(field))];
  const [index] = indexesFor(compiler, type, key);
  if (index === undefined) return [];
  const value = checker.isArrayLikeType(type)
    ? { hint: argumentHint(compiler, hint, 0), tags: [] }
    : indexSyntax(compiler, type, index.keyType, hint).value;
  return [found(value, index.type)];
}

/** One hint for the union of `object[key]` over all `keys`. */
export function valuesAt(
  compiler: SyntaxReader,
  operator: Hint,
  object: Hint,
  keys: readonly ts.Type[],
): Hint | undefined {
  const owners = membersShown(compiler, object);
  if (owners.length * keys.length > MAX_ARMS && !isTagged(compiler, object)) return undefined;
  return unionOf(
    compiler,
    operator,
    owners.flatMap((owner) => keys.flatMap((key) => lookUp(compiler, operator, owner, key))),
  );
}

export function isTagged(compiler: SyntaxReader, hint: Hint): boolean {
  return (
    isUsers(hint) &&
    tagsUnder(compiler, hint).length + constraintsIn(compiler, typeOf(compiler, hint)).length > 0
  );
}

/** Follows an indexed access type, such as `Line["count"]`, `Lines[number]` or `Line[keyof Line]`. */
export function throughAccess(
  compiler: SyntaxReader,
  hint: Hint,
  node: ts.IndexedAccessTypeNode,
): Hint | undefined {
  const keys = membersOf(typeOf(compiler, hintBelow(hint, node.indexType)));
  const position = (key: ts.Type): string => (key.isLiteral() ? String(key.value) : "");
  // Sort the keys, since the checker's order differs between hosts.
  const sorted = keys.toSorted((a, b) => (position(a) < position(b) ? -1 : 1));
  return valuesAt(compiler, hint, hintBelow(hint, node.objectType), sorted);
}
