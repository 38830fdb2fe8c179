/** Follows hints through conditional types. The types themselves still come from the checker. */
import type * as ts from "typescript";
import { instantiate } from "../../compiler/internals.js";
import { isTagged, MAX_ARMS, membersShown, unionOf } from "./access.js";
import { tagsUnder } from "./constraints.js";
import {
  type Hint,
  hintBelow,
  referent,
  resultOf,
  type Scope,
  type Syntax,
  type SyntaxReader,
} from "./hints.js";
import { infer, inferredIn } from "./inference.js";
import { extend, isUsers, typeOf } from "./scopes.js";

/** The branch that `node` takes in `scope`. The true branch's scope also binds the `infer` variables. */
function branchOf(compiler: SyntaxReader, node: ts.ConditionalTypeNode, scope: Scope): Hint {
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
  compiler: SyntaxReader,
  hint: Hint,
  node: ts.ConditionalTypeNode,
): Syntax | undefined {
  const { ts } = compiler;
  const { scope } = hint;
  const checked = hintBelow(hint, node.checkType);
  const branches = [node.trueType, node.falseType].filter(({ kind }) => kind !== ts.SyntaxKind.NeverKeyword);
  const isFilter = branches.length === 1 && branches[0].getText() === node.checkType.getText();
  // A filter such as `Exclude<T, U>` does not change the arms that it keeps. So if `T` has no tags, reuse its syntax.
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
