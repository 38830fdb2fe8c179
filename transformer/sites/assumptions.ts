/** Reads which fields a precondition tests plainly, as `assume(order.state !== "void")` does. */
import type * as ts from "typescript";
import { ANY_DRAW } from "../../runtime/schema.js";
import { type Compiler, forEachDescendant } from "../compiler/compiler.js";
import { partsOf, membersOf } from "../compiler/instantiate.js";
import { ownFunction, skipWrapping } from "./calls.js";

/** Each value that `test` looks at, as the names on the way to it. `undefined` if it does more than look at them. */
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
    // In `unit !== "percent" || total === 100`, a percentage is welcome, though it may never get through.
    const isOfOneValue = new Set(subjects?.map(String)).size <= 1;
    return /^(?:\|\||\?\?|&&)$/.test(operator) && !isOfOneValue ? undefined : subjects;
  }
  if (!ts.isCallExpression(test)) return undefined;
  // A type guard, or a function of primitives alone, sees no more than the arm.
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

/** The names that each part of a conjunction plainly tests. What `every` and `some` test of a list's items counts too. */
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

/** What a callback tests. Its parameter goes by the name of what holds the values, if that is known. */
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

/** The names that the filters in `strategy` test, and those in the constants of its file that it is built from. */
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

/** The names that the `assume` calls in `property` test, and those that the filters of what it draws do. */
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
    // `if (order.state === "void") assume(false)` says the same.
    const branch =
      argument.kind === ts.SyntaxKind.FalseKeyword ? ts.findAncestor(node, ts.isIfStatement) : undefined;
    if (branch) names.push(...namesIn(compiler, branch.expression, branch.thenStatement.end >= node.end));
  });
  return names.length > 0 ? [...new Set(names)] : undefined;
}
