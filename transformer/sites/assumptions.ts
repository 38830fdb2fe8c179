/** Finds the fields that a precondition tests directly, such as `state` in `assume(order.state !== "void")`. */
import type * as ts from "typescript";
import { ANY_DRAW } from "../../runtime/schema.js";
import { type Compiler, forEachDescendant } from "../compiler/compiler.js";
import { partsOf, membersOf } from "../compiler/instantiate.js";
import { ownFunction, skipWrapping } from "./calls.js";

/**
 * The path of each value that the condition `given` tests, such as `["order", "state"]`. Returns `undefined` if the
 * condition is more than a direct test, as when it passes an object to an arbitrary function.
 */
function subjectsOf(compiler: Compiler, given: ts.Expression): string[][] | undefined {
  const { ts, checker } = compiler;
  const test = skipWrapping(compiler, given);
  const all = (parts: readonly ts.Expression[]): string[][] | undefined => {
    const subjects = parts.map((part) => subjectsOf(compiler, part));
    return subjects.includes(undefined) ? undefined : (subjects as string[][][]).flat();
  };
  const membersHere = (node: ts.Node): readonly ts.Type[] =>
    membersOf(checker.getTypeAtLocation(node)).flatMap(partsOf);
  if (ts.isIdentifier(test) || ts.isPropertyAccessExpression(test) || ts.isElementAccessExpression(test)) {
    const isConstant = (checker.getSymbolAtLocation(test)?.flags ?? 0) & ts.SymbolFlags.EnumMember;
    return isConstant || test.getText() === "undefined" ? [] : [test.getText().match(/[\w$]+/g) ?? []];
  }
  if (ts.isLiteralExpression(test) || /^(?:true|false|null)$/.test(test.getText())) return [];
  if (ts.isArrayLiteralExpression(test)) return all(test.elements);
  if (ts.isPrefixUnaryExpression(test)) return all([test.operand]);
  if (ts.isTypeOfExpression(test)) return all([test.expression]);
  if (ts.isBinaryExpression(test)) {
    const operator = test.operatorToken.getText();
    if (operator === "instanceof") return all([test.left]);
    const subjects = all([test.left, test.right]);
    if (operator === "in" && ts.isStringLiteralLike(test.left))
      return subjects?.map((names) => [...names, (test.left as ts.StringLiteral).text]);
    // `||`, `??` and `&&` make a direct test only if both sides test the same value. For example,
    // `unit !== "percent" || total === 100` is not meant to exclude "percent", even if no case with that unit passes.
    const isOfOneValue = new Set(subjects?.map(String)).size <= 1;
    return /^(?:\|\||\?\?|&&)$/.test(operator) && !isOfOneValue ? undefined : subjects;
  }
  if (!ts.isCallExpression(test)) return undefined;
  // A call is a direct test only if it is a type guard, as in `isPaid(order)`, or takes only primitives, as in
  // `isOpen(order.state)`. Such a call tests only which arm of a union a value belongs to.
  const signature = checker.getResolvedSignature(test);
  const isGuard = signature && checker.getTypePredicateOfSignature(signature) && test.arguments.length === 1;
  const isPlain = (node: ts.Expression): boolean =>
    membersHere(node).every(({ flags }) => !(flags & (ts.TypeFlags.Object | ts.TypeFlags.Any)));
  if (isGuard) return all(test.arguments);
  const owner = ts.isPropertyAccessExpression(test.expression) ? test.expression.expression : undefined;
  return test.arguments.every(isPlain)
    ? all([...(owner && isPlain(owner) ? [owner] : []), ...test.arguments])
    : undefined;
}

/**
 * The names of the variables and fields that `given` tests directly, looking at each side of an `&&` separately. This
 * includes tests on a list's items in `every` and `some`.
 */
function namesIn(compiler: Compiler, given: ts.Expression, isNegated = false): string[] {
  const { ts } = compiler;
  const test = skipWrapping(compiler, given);
  if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken)
    return namesIn(compiler, test.operand, !isNegated);
  if (ts.isBinaryExpression(test) && test.operatorToken.getText() === (isNegated ? "||" : "&&"))
    return [test.left, test.right].flatMap((part) => namesIn(compiler, part, isNegated));
  if (
    ts.isCallExpression(test) &&
    ts.isPropertyAccessExpression(test.expression) &&
    test.expression.name.text === (isNegated ? "some" : "every")
  )
    return inCallback(
      compiler,
      test.arguments[0],
      test.expression.expression.getText().match(/[\w$]+$/)?.[0],
      isNegated,
    );
  return subjectsOf(compiler, test)?.flat() ?? [];
}

/**
 * The names that a callback tests. Its parameter is renamed to `holder` if that is known, so `x` in
 * `xs.every((x) => x !== null)` is reported as `xs`.
 */
function inCallback(
  compiler: Compiler,
  callback: ts.Expression | undefined,
  holder: string | undefined,
  isNegated = false,
): string[] {
  const { ts } = compiler;
  if (!callback || !ts.isArrowFunction(callback) || ts.isBlock(callback.body)) return [];
  const parameter = callback.parameters[0]?.name.getText();
  const names = namesIn(compiler, callback.body, isNegated);
  return names.map((name) => (name === parameter ? (holder ?? name) : name));
}

/**
 * The names of the variables and fields that `.filter(...)` callbacks test. It searches the expression `strategy`, and
 * the initialisers of the variables that it uses from the same file.
 */
function filteredIn(compiler: Compiler, strategy: ts.Node, visited = new Set<ts.Node>()): string[] {
  const { ts, checker } = compiler;
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) {
      const declaration = checker.getSymbolAtLocation(node)?.valueDeclaration;
      if (
        !declaration ||
        !ts.isVariableDeclaration(declaration) ||
        !declaration.initializer ||
        visited.has(declaration)
      )
        return;
      if (declaration.getSourceFile() === strategy.getSourceFile())
        names.push(...filteredIn(compiler, declaration.initializer, visited.add(declaration)));
    } else if (
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      node.expression.name.text === "filter"
    ) {
      names.push(...inCallback(compiler, node.arguments[0], ANY_DRAW));
    }
  };
  visit(strategy);
  forEachDescendant(strategy, visit);
  return names;
}

/**
 * The names of the variables and fields that `property` tests in its `assume` calls, and in the filters of the
 * strategies that it draws from.
 */
export function assumedIn(compiler: Compiler, property: ts.Node): string[] | undefined {
  const { ts } = compiler;
  if (!/assume|draw/.test(property.getText())) return undefined;
  const names: string[] = [];
  forEachDescendant(property, (node) => {
    if (!ts.isCallExpression(node) || !node.arguments[0]) return;
    const [argument] = node.arguments;
    const called = ownFunction(compiler, node.expression);
    if (called === "draw") names.push(...filteredIn(compiler, argument));
    if (called !== "assume") return;
    names.push(...namesIn(compiler, argument));
    // Treats `if (order.state === "void") assume(false)` like `assume(order.state !== "void")`.
    const branch =
      argument.kind === ts.SyntaxKind.FalseKeyword ? ts.findAncestor(node, ts.isIfStatement) : undefined;
    if (branch) names.push(...namesIn(compiler, branch.expression, branch.thenStatement.end >= node.end));
  });
  return names.length > 0 ? [...new Set(names)] : undefined;
}
