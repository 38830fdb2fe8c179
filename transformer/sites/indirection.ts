/** Checks that the parameter types visible at a call are those of the function that will really run. */
import type * as ts from "typescript";
import { CompileError, type Compiler, forEachDescendant, locationOf } from "../compiler/compiler.js";
import { symbolAt } from "../compiler/symbols.js";
import { constraintsIn, tagsAt } from "../derive/syntax/constraints.js";
import type { SyntaxReader } from "../derive/syntax/hints.js";
import { skipWrapping } from "./calls.js";
import { alternativesOf } from "./candidates.js";
import { type Declared, declaredBy, isDrawn, spreadOut } from "./parameters.js";

const WAY_OUT =
  "Call `$` where the function is written. To share set-up, share the options, or wrap with `<A extends unknown[]>(f: (...args: A) => R) => (...args: A) => R`.";

function refusal(callee: string, given: ts.Node, problem: string, wayOut = WAY_OUT): CompileError {
  return new CompileError(
    `The property of \`${callee}\` ${problem}.\n  ${wayOut.replace("$", callee)}`,
    locationOf(given),
  );
}

/** Whether `code` forwards its rest parameter to a function that was passed in, as in `f(...args)`. */
function forwards(compiler: Compiler, code: ts.Node, rest: ts.ParameterDeclaration): boolean {
  const { ts } = compiler;
  const name = rest.name.getText();
  let found = false;
  forEachDescendant(code, (node) => {
    if (
      !ts.isCallExpression(node) ||
      !node.arguments.some((one) => one.getText().replace("...", "") === name)
    )
      return;
    const isApplied =
      ts.isPropertyAccessExpression(node.expression) && /^(?:apply|call)$/.test(node.expression.name.text);
    const callee = skipWrapping(compiler, isApplied ? node.expression.expression : node.expression);
    const declaration = symbolAt(compiler, callee)?.valueDeclaration;
    found ||=
      (isApplied || node.arguments.some(ts.isSpreadElement)) &&
      (declaration === undefined || ts.isParameter(declaration));
  });
  return found;
}

/**
 * Throws if the property only forwards its arguments to another function, and is typed as `(...args: never[])` or
 * `(...args: any[])`. Those types fit any function, so they say nothing about the real parameters.
 */
export function refuseForwarding(
  compiler: Compiler,
  callee: string,
  given: ts.Node,
  real: ts.FunctionLikeDeclaration | undefined,
  signature: ts.Signature | undefined,
): void {
  const { ts, checker } = compiler;
  const rest = (real ?? (signature?.declaration as ts.SignatureDeclaration | undefined))?.parameters.at(-1);
  if (!rest?.dotDotDotToken || (real && !rest.type)) return;
  const last = real ? undefined : signature?.parameters.at(-1);
  const type = last ? checker.getTypeOfSymbol(last) : checker.getTypeAtLocation(rest);
  if (checker.isTupleType(type)) return;
  const { flags } = type.getNumberIndexType() ?? type;
  const isOpen =
    flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) &&
    (real === undefined || forwards(compiler, real, rest));
  if (isOpen || flags & ts.TypeFlags.Never)
    throw refusal(
      callee,
      given,
      `is seen only as taking \`...${rest.name.getText()}: ${checker.typeToString(type)}\`, so its real parameters are unknown`,
    );
}

function constraintsOf(compiler: SyntaxReader, { node, type }: Declared): string[] {
  if (isDrawn(compiler, node)) return ["draw"];
  return [...(node ? tagsAt(compiler, node) : []), ...constraintsIn(compiler, type)];
}

/**
 * Whether `parameter` has a `draw`, a tag or a wrapper that is missing from `seen`, the matching parameter in the type
 * that is visible at the call.
 */
function asksMore(compiler: SyntaxReader, parameter: Declared, seen: Declared | undefined): boolean {
  if (seen === undefined || seen.node === parameter.node || seen.node?.dotDotDotToken) return false;
  const known = constraintsOf(compiler, seen);
  return constraintsOf(compiler, parameter).some((one) => !known.includes(one));
}

/** The parameter list of each non-generic call signature of `node` that is declared in the project's source. */
function parameterLists(compiler: Compiler, node: ts.Node): Declared[][] {
  return compiler.checker
    .getTypeAtLocation(node)
    .getCallSignatures()
    .filter(
      ({ typeParameters, declaration }) =>
        !typeParameters && declaration?.getSourceFile().isDeclarationFile === false,
    )
    .map((signature) => spreadOut(compiler, declaredBy(compiler, signature)));
}

/**
 * Finds a function that `given` may refer to whose parameters differ from `seen`, the parameters visible at the call.
 * The checker can hide such a difference: `u8` and `i8` are assignable to each other, so it types
 * `[(x: u8) => ..., (x: i8) => ...]` as a list of `(x: u8) => ...`.
 */
function otherCandidate(
  compiler: SyntaxReader,
  given: ts.Node,
  seen: readonly Declared[],
): ts.Node | undefined {
  const { ts, checker } = compiler;
  const written = ({ type }: Declared): string =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const { all, isAnnotated } = alternativesOf(compiler, given);
  const differs = (one: Declared, at: number): boolean =>
    asksMore(compiler, one, seen[at]) ||
    // Other differences are allowed if the user wrote a type for the functions, as in `const checks: Check[]`, since
    // that type is meant to narrow the parameters of them all.
    (!isAnnotated &&
      ((one.type !== seen[at].type && written(one) !== written(seen[at])) ||
        asksMore(compiler, seen[at], one)));
  const takesSeen = (list: Declared[]): boolean =>
    list.every(
      (one, at) =>
        at < seen.length && checker.isTypeAssignableTo(checker.getNonNullableType(seen[at].type), one.type),
    );
  return all.find((node) =>
    parameterLists(compiler, node).some((list) => takesSeen(list) && list.some(differs)),
  );
}

/**
 * For a property such as `withSetUp(f)`, finds a parameter of `f` whose `draw`, tags or wrappers are missing from
 * `seen`, the parameters of the function that `withSetUp` returns.
 */
function lostInWrapper(
  compiler: SyntaxReader,
  given: ts.Expression,
  seen: readonly Declared[],
): Declared | undefined {
  const { ts } = compiler;
  const node = skipWrapping(compiler, given);
  const declaration = ts.isIdentifier(node) ? symbolAt(compiler, node)?.valueDeclaration : undefined;
  const made =
    declaration && ts.isVariableDeclaration(declaration) && declaration.initializer
      ? skipWrapping(compiler, declaration.initializer)
      : node;
  if (!ts.isCallExpression(made)) return undefined;
  const isSameShape = (list: Declared[]): boolean =>
    list.length === seen.length &&
    list.every((one, at) =>
      compiler.checker.isTypeAssignableTo(compiler.checker.getNonNullableType(seen[at].type), one.type),
    );
  return made.arguments
    .flatMap((argument) => parameterLists(compiler, argument).filter(isSameShape))
    .flatMap((list) => list.filter((one, at) => asksMore(compiler, one, seen[at])))[0];
}

/**
 * The parameters to generate values for. They are those of `signature`, the type visible at the call. Where `real`, the
 * function that will run, adds a `draw`, a tag or a wrapper, its parameter is used instead. If `real` is unknown, this
 * throws when `signature` may be hiding different parameters.
 */
export function trueParameters(
  compiler: SyntaxReader,
  callee: string,
  given: ts.Expression,
  signature: ts.Signature,
  real: ts.FunctionLikeDeclaration | undefined,
): Declared[] {
  const declared = declaredBy(compiler, signature);
  const seen = spreadOut(compiler, declared);
  if (real) {
    const own =
      real === signature.declaration
        ? []
        : declaredBy(compiler, compiler.checker.getSignatureFromDeclaration(real) as ts.Signature);
    const isSaidInFull = own.length > 0 && own.every(({ node }) => node?.type ?? node?.initializer);
    const saysMore =
      seen.at(-1)?.node?.dotDotDotToken ?? own.some((one, at) => asksMore(compiler, one, seen[at]));
    if (declared.at(-1)?.node?.dotDotDotToken) return isSaidInFull && saysMore ? own : declared;
    return declared.map((one, at) => (own[at] && asksMore(compiler, own[at], one) ? own[at] : one));
  }
  const other = otherCandidate(compiler, given, seen);
  if (other) {
    const text = other.getText().split("\n")[0].slice(0, 40);
    throw refusal(
      callee,
      given,
      `may be one of several functions whose parameters differ, such as \`${text}\``,
      "Call `$` once for each of them.",
    );
  }
  const lost = lostInWrapper(compiler, given, seen);
  if (lost)
    throw refusal(
      callee,
      given,
      `comes from a wrapper whose type hides the \`draw\`, tags or wrappers of \`${lost.name}\``,
    );
  return declared;
}
