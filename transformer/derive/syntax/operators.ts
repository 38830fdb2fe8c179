/** Follows syntax through indexed access and conditional types. The checker still says what the types are. */
import type * as ts from "typescript";
import { infer, inferredIn } from "./inference.js";
import { constraintsIn, tagsUnder } from "./constraints.js";
import { inferredBelow } from "./inferred.js";
import { fieldSyntax, indexesFor, indexSyntax } from "./members.js";
import { argumentHint, elementSyntax } from "./items.js";
import { leniently } from "./rules.js";
import { extend, isUsers, type Scope, typeOf } from "./scopes.js";
import { instantiate, membersOf, partsOf } from "../../compiler/instantiate.js";
import { type ArmHint, armHints, asMembersOf, showsUnion } from "./arms.js";
import type { Compiler } from "../../compiler/compiler.js";
import { follow, type Hint, hintBelow, referent, resultOf, type Syntax } from "./hints.js";

/** An operator over more arms than this is not followed, unless tags would be lost. */
const MAX_ARMS = 64;

function unionOf(compiler: Compiler, { node, scope }: Hint, arms: readonly Hint[]): Hint | undefined {
  if (arms.length < 2) return arms[0];
  // The checker has had this call since TypeScript 2, although it does not declare it.
  const { getUnionType } = compiler.checker as unknown as { getUnionType(types: ts.Type[]): ts.Type };
  return { node, scope, result: { arms }, type: getUnionType(arms.map((arm) => typeOf(compiler, arm))) };
}

/** Each member of the type that `hint` shows, with its own syntax. */
function membersShown(compiler: Compiler, hint: Hint): ArmHint[] {
  const followed = follow(compiler, hint);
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

/** What `owner[key]` may be. */
export function lookUp(
  compiler: Compiler,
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

/** Each value that `object[key]` may be, as one hint. */
export function valuesAt(
  compiler: Compiler,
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

function isTagged(compiler: Compiler, hint: Hint): boolean {
  return (
    isUsers(hint) &&
    tagsUnder(compiler, hint).length + constraintsIn(compiler, typeOf(compiler, hint)).length > 0
  );
}

/** `Line["count"]`, `Lines[number]` and `Line[keyof Line]`. */
export function throughAccess(
  compiler: Compiler,
  hint: Hint,
  node: ts.IndexedAccessTypeNode,
): Hint | undefined {
  const keys = membersOf(typeOf(compiler, hintBelow(hint, node.indexType)));
  const position = (key: ts.Type): string => (key.isLiteral() ? String(key.value) : "");
  // The checker's order of keys differs between hosts.
  const sorted = keys.toSorted((a, b) => (position(a) < position(b) ? -1 : 1));
  return valuesAt(compiler, hint, hintBelow(hint, node.objectType), sorted);
}

/** The branch that `node` takes in `scope`, with what it infers. */
function branchOf(compiler: Compiler, node: ts.ConditionalTypeNode, scope: Scope): Hint {
  const { checker } = compiler;
  const checked = { node: node.checkType, scope };
  const inferred = extend(scope, infer(compiler, { node: node.extendsType, scope }, checked));
  const unknown = inferredIn(compiler, node.extendsType).filter((symbol) => !inferred.hints.has(symbol));
  const wanted = instantiate(
    compiler,
    typeOf(compiler, { node: node.extendsType, scope: inferred }),
    unknown.map((symbol) => checker.getDeclaredTypeOfSymbol(symbol)),
    unknown.map(() => checker.getAnyType()),
  );
  return checker.isTypeAssignableTo(typeOf(compiler, checked), wanted)
    ? { node: node.trueType, scope: inferred }
    : { node: node.falseType, scope };
}

export function throughConditional(
  compiler: Compiler,
  hint: Hint,
  node: ts.ConditionalTypeNode,
): Syntax | undefined {
  const { ts } = compiler;
  const { scope } = hint;
  const checked = hintBelow(hint, node.checkType);
  const branches = [node.trueType, node.falseType].filter(({ kind }) => kind !== ts.SyntaxKind.NeverKeyword);
  const isFilter = branches.length === 1 && branches[0].getText() === node.checkType.getText();
  // `Exclude` and its kin leave the arms as they were written.
  if (isFilter && tagsUnder(compiler, checked).length === 0) return { hint: checked, tags: [] };
  if (!isUsers(hint) || typeOf(compiler, hint).flags & ts.TypeFlags.InstantiableNonPrimitive)
    return undefined;
  const parameter = referent(compiler, node.checkType);
  const members = scope.hints.has(parameter) ? membersShown(compiler, checked) : undefined;
  if (members && members.length > MAX_ARMS && !isTagged(compiler, checked)) return undefined;
  const scopes = members?.map((member) =>
    extend(scope, [[parameter, resultOf(hint, member, member.type)]]),
  ) ?? [scope];
  const arms = scopes.map((one) => ({
    ...branchOf(compiler, node, one),
    type: typeOf(compiler, { node, scope: one }),
  }));
  return {
    hint: unionOf(
      compiler,
      hint,
      arms.filter(({ type }) => !(type.flags & ts.TypeFlags.Never)),
    ),
    tags: [],
  };
}
