/** Checks what a property returns, and whether the result of the `forAll` or `check` call is used. */
import type * as ts from "typescript";
import type { Site } from "../../runtime/schema.js";
import { symbolAt } from "../compiler/symbols.js";
import { alternativesOf, functionBehind } from "./candidates.js";
import type { Edition } from "../../runtime/editions.js";
import { type Call, skipWrapping } from "./calls.js";
import { membersOf, partsOf } from "../compiler/instantiate.js";
import { CompileError, type Compiler, forEachDescendant, locationOf } from "../compiler/compiler.js";

export interface PropertyCode {
  given: ts.Node;
  code: ts.Node;
  signature(): ts.Signature;
}

/** How deep `outcomesOf` follows a chain of helper calls and constants. */
const MAX_DEPTH = 4;

/**
 * The expressions that a function returns, with an `undefined` item for each bare or implicit return. Returns
 * `undefined` if `code` has no body.
 */
function returnsOf({ ts }: Compiler, code: ts.Node): (ts.Expression | undefined)[] | undefined {
  const { body } = code as ts.FunctionLikeDeclaration;
  if (body === undefined || !ts.isBlock(body)) return body && [body];
  const returned: (ts.Expression | undefined)[] =
    code.flags & ts.NodeFlags.HasImplicitReturn ? [undefined] : [];
  forEachDescendant(body, (node) => {
    if (ts.isReturnStatement(node)) returned.push(node.expression);
    return !ts.isFunctionLike(node);
  });
  return returned;
}

function isIgnored({ ts }: Compiler, call: ts.Node, orAwaited: boolean): boolean {
  let { parent } = call;
  while (ts.isParenthesizedExpression(parent) || (orAwaited && ts.isAwaitExpression(parent)))
    parent = parent.parent;
  if (ts.isExpressionStatement(parent) || !orAwaited) return ts.isExpressionStatement(parent);
  // A result returned from a test callback is ignored too, since the runner awaits it and then discards it.
  const holder = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  const test = holder && ts.isFunctionLike(holder) ? holder.parent : undefined;
  return (
    test !== undefined &&
    ts.isCallExpression(test) &&
    /^(?:Deno\.|t\.)?(?:test|it)\b|\.forEach$/.test(test.expression.getText())
  );
}

function isMeaningful({ ts, checker }: Compiler, type: ts.Type): boolean {
  const { VoidLike, Null, Never, BooleanLike, Any } = ts.TypeFlags;
  return partsOf(type).some(
    (part) =>
      part.flags & (VoidLike | Null | Never | BooleanLike | Any) ||
      ["name", "message", "stack"].every((key) => checker.getPropertyOfType(part, key)) ||
      (/Assertion$/.test(part.symbol?.name ?? "") &&
        part.symbol.declarations?.[0]?.getSourceFile().isDeclarationFile),
  );
}

/**
 * Throws if the call's result is dropped so that a failure would go unseen, or if the property returns a type that
 * means neither a pass nor a failure.
 */
export function checkResult(
  compiler: Compiler,
  { callee, node: call }: Call,
  { given, code, signature }: PropertyCode,
  edition: Edition,
): void {
  const { ts, checker } = compiler;
  // Inferring a return type makes the checker check the body, so this skips it if the function returns no value.
  const resultType = (): ts.Type =>
    (returnsOf(compiler, code)?.some(Boolean) ?? true) ? signature().getReturnType() : checker.getVoidType();
  const mayBePromise = (): boolean =>
    (ts.isFunctionLike(code) && (ts.getCombinedModifierFlags(code) & ts.ModifierFlags.Async) !== 0) ||
    membersOf(resultType()).some((type) => checker.getPropertyOfType(type, "then"));
  if (callee !== "property" && isIgnored(compiler, call, false) && mayBePromise()) {
    throw new CompileError(
      `This property is async, but the promise of \`${callee}\` is dropped, so a failure would go unseen.\n  Write \`await ${callee}(...)\`, or return it.`,
      locationOf(call.expression),
    );
  }
  if (!edition.hasStrictResults) return;
  if (callee === "check" && isIgnored(compiler, call, true)) {
    throw new CompileError(
      "The result of `check` is dropped, so a failure would go unseen.\n  Use `forAll`, which throws, or test the result's `ok`. To drop it on purpose, write `void check(...)`.",
      locationOf(call.expression),
    );
  }
  const type = resultType();
  const awaited = checker.getAwaitedType(checker.getBaseConstraintOfType(type) ?? type) ?? type;
  if (membersOf(awaited).every((member) => isMeaningful(compiler, member))) return;
  throw new CompileError(
    `This property returns \`${checker.typeToString(awaited)}\`, which is neither a pass nor a failure.\n  Return a boolean, or assert inside braces and return nothing.`,
    locationOf(given),
  );
}

/**
 * The expressions that `expression` may get its value from, such as `a` and `b` for `c ? a : b`. It also looks inside
 * constants and helper functions.
 */
function outcomesOf(
  compiler: Compiler,
  expression: ts.Expression | undefined,
  depth: number,
): (ts.Expression | undefined)[] {
  const { ts } = compiler;
  if (expression === undefined) return [undefined];
  const node = skipWrapping(compiler, expression);
  const all = (parts: readonly (ts.Expression | undefined)[], step = 0): (ts.Expression | undefined)[] =>
    parts.flatMap((part) => outcomesOf(compiler, part, depth + step));
  if (ts.isAwaitExpression(node)) return all([node.expression]);
  if (ts.isConditionalExpression(node)) return all([node.whenTrue, node.whenFalse]);
  if (ts.isBinaryExpression(node) && /^(?:\|\||\?\?|,)$/.test(node.operatorToken.getText()))
    return all([node.right]);
  if (depth === MAX_DEPTH) return [node];
  const helper =
    ts.isCallExpression(node) && ts.isIdentifier(node.expression)
      ? functionBehind(compiler, node.expression)
      : undefined;
  const declaration = ts.isIdentifier(node) ? symbolAt(compiler, node)?.valueDeclaration : undefined;
  const isConstant =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  const further = helper
    ? returnsOf(compiler, helper)
    : isConstant && declaration.initializer && [declaration.initializer];
  return further ? all(further, 1) : [node];
}

/**
 * Decides whether falsy results fail the property, as `Site.falsyFails` describes. For example,
 * `xs.length && xs[0] > 0` returns 0 for an empty list, which its author means as `false`. Throws if such a result
 * could be confused with a `null` or `undefined` that the property returns elsewhere to pass.
 */
export function meaningOfFalsy(
  compiler: Compiler,
  given: ts.Expression,
  real: ts.Node | undefined,
  edition: Edition,
): Site["falsyFails"] {
  const { ts, checker } = compiler;
  const { BooleanLike, Any, VoidLike, Null } = ts.TypeFlags;
  const may = (node: ts.Node, wanted: ts.TypeFlags): boolean =>
    membersOf(checker.getTypeAtLocation(node)).some(({ flags }) => flags & wanted);
  const node = skipWrapping(compiler, given);
  const inner = (): readonly ts.Expression[] =>
    ts.isCallExpression(node) ? node.arguments : alternativesOf(compiler, given).all.filter(ts.isExpression);
  const functions = real ? [real] : inner().flatMap((one) => functionBehind(compiler, one) ?? []);
  const outcomes = functions
    .flatMap((one) => returnsOf(compiler, one) ?? [])
    .flatMap((one) => outcomesOf(compiler, one, 0));
  // Checks each operand separately, since the checker types `n && true` as a boolean if `n` has a wrapper or a brand.
  const mayGiveOther = (operand: ts.Expression): boolean => {
    const bare = skipWrapping(compiler, operand);
    return (
      may(bare, ~BooleanLike) ||
      (ts.isBinaryExpression(bare) &&
        bare.operatorToken.getText() === "&&" &&
        [bare.left, bare.right].some(mayGiveOther))
    );
  };
  const guards = outcomes.filter(
    (one): one is ts.BinaryExpression =>
      one !== undefined &&
      ts.isBinaryExpression(one) &&
      one.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken &&
      may(one.right, edition.hasStrictResults ? BooleanLike | Any : BooleanLike) &&
      mayGiveOther(one.left),
  );
  if (guards.length === 0) return undefined;
  const passesWith = (flags: ts.TypeFlags): boolean =>
    outcomes.some((one) =>
      one === undefined ? flags & VoidLike : !guards.includes(one as ts.BinaryExpression) && may(one, flags),
    );
  const unclear = guards.find((guard) => (may(guard, VoidLike) && passesWith(VoidLike)) || passesWith(Null));
  if (unclear) {
    throw new CompileError(
      `\`${unclear.getText().split("\n")[0].slice(0, 40)}\` may give a falsy value that the property also returns for a pass.\n  Make it a boolean, as in \`Boolean(a && b)\`.`,
      locationOf(unclear.getSourceFile() === given.getSourceFile() ? unclear : given),
    );
  }
  return passesWith(VoidLike) || guards.some((guard) => may(guard, Any)) ? "defined" : "all";
}
