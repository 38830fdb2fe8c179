/**
 * Finds the calls in a property that could refuse nearly every input without failing an assertion. A refusal is a
 * result such as `null` or a status of 400, or a throw that the property swallows.
 */
import type * as ts from "typescript";
import { type Compiler, forEachDescendant } from "../../compiler/compiler.js";
import { isOwnFile } from "../../compiler/package-root.js";
import { symbolAt } from "../../compiler/symbols.js";
import { skipWrapping } from "../calls.js";
import { functionBehind } from "../candidates.js";
import type { Assertions } from "./assertions.js";
import { contains, dependsOnCase, fails, isAssertion, isListCallback, operatorOf } from "./syntax.js";
import { Uses } from "./uses.js";

/** A call whose result is worth watching. `result` is the call, or the `await` of it. */
export interface WatchedCall {
  call: ts.CallExpression;
  result: ts.Expression;
}

/** A `try` whose `catch` lets the case pass. `calls` are the calls inside it that are likely to throw. */
export interface WatchedTry {
  statement: ts.TryStatement & { catchClause: ts.CatchClause };
  calls: ts.CallExpression[];
}

/** The declarations of the platform and of test tools, which are never the code under test. */
const TOOLS =
  /\/node_modules\/(?:@types\/(?:node|jest|chai|sinon)|undici-types|vitest|@vitest|@jest|jest-mock)\//;

/** Whether `call` runs the code under test in another file, directly or through a helper in the test's file. */
function isUnderTest(compiler: Compiler, call: ts.CallExpression, followsHelpers = true): boolean {
  const { ts, program } = compiler;
  const callee = skipWrapping(compiler, call.expression);
  if (callee.getText() === "fetch") return true;
  const declaration = symbolAt(compiler, callee)?.declarations?.[0];
  if (declaration === undefined) return false;
  const file = declaration.getSourceFile();
  if (file !== call.getSourceFile())
    return !isOwnFile(file) && !program.isSourceFileDefaultLibrary(file) && !TOOLS.test(file.fileName);
  const variable = ts.isBindingElement(declaration) && ts.walkUpBindingElementsAndPatterns(declaration);
  if (variable && /^(?:await import|require)\(/.test(variable.initializer?.getText() ?? "")) return true;
  const helper = followsHelpers ? functionBehind(compiler, callee) : undefined;
  return (
    !!helper && contains(helper, (node) => ts.isCallExpression(node) && isUnderTest(compiler, node, false))
  );
}

/** Strips a trailing `.catch(...)`, so that `load(id).catch(() => null)` becomes `load(id)`. */
function withoutHandlers({ ts }: Compiler, whole: ts.CallExpression): ts.CallExpression {
  const { expression } = whole;
  const isHandled = ts.isPropertyAccessExpression(expression) && expression.name.text === "catch";
  return isHandled && ts.isCallExpression(expression.expression) ? expression.expression : whole;
}

export class Refusals {
  /** `calls` and `tries` are both in execution order. */
  readonly calls: WatchedCall[] = [];
  readonly tries: WatchedTry[] = [];
  private uses: Uses | undefined;

  constructor(
    private readonly compiler: Compiler,
    private readonly property: ts.FunctionLikeDeclaration,
    private readonly assertions: Assertions,
  ) {
    const { ts } = compiler;
    forEachDescendant(property.body as ts.Node, (node) => {
      if (ts.isCallExpression(node)) this.readCall(node);
      if (ts.isTryStatement(node) && node.catchClause) this.readTry(node as WatchedTry["statement"]);
      return this.isPartOfCase(node);
    });
    this.calls.sort((a, b) => a.result.end - b.result.end);
  }

  private isPartOfCase(node: ts.Node): boolean {
    const { ts } = this.compiler;
    if (ts.isFunctionLike(node))
      return this.assertions.functions.has(node) || isListCallback(this.compiler, node);
    return !ts.isClassLike(node) && !ts.isCatchClause(node);
  }

  /**
   * Whether `call` runs the code under test with data from the case. A call with none, such as `emptyCart()`, is
   * expected to return the same result each time.
   */
  private isOfCase(call: ts.CallExpression): boolean {
    return dependsOnCase(this.compiler, this.property, call) && isUnderTest(this.compiler, call);
  }

  private readCall(whole: ts.CallExpression): void {
    const { ts } = this.compiler;
    if (ts.isExpressionStatement(whole.parent) || isAssertion(this.compiler, whole)) return;
    const result = ts.isAwaitExpression(whole.parent) ? whole.parent : whole;
    const call = result === whole ? whole : withoutHandlers(this.compiler, whole);
    this.uses ??= new Uses(this.compiler, this.property, this.assertions);
    if (this.uses.of(result) === "tested" && this.isOfCase(call)) this.calls.push({ call, result });
  }

  /** Whether the property expects the `try` block to throw, or saves the thrown error to inspect later. */
  private expectsThrow({ tryBlock, catchClause }: WatchedTry["statement"]): boolean {
    const { compiler } = this;
    const keeps = (node: ts.Node): boolean =>
      (/^\+?=$/.test(operatorOf(compiler, node)) &&
        !/^(?:null|undefined)$/.test((node as ts.BinaryExpression).right.getText())) ||
      (compiler.ts.isPropertyAccessExpression(node) && node.name.text === "push");
    const isInCatch = ({ pos, end }: ts.Node): boolean => pos >= catchClause.pos && end <= catchClause.end;
    const assertions = [...this.assertions.all];
    return (
      fails(compiler, tryBlock) ||
      (assertions.length > 0 && assertions.every(isInCatch)) ||
      contains(catchClause, (node) => keeps(node) || isAssertion(compiler, node))
    );
  }

  private readTry(statement: WatchedTry["statement"]): void {
    const { ts } = this.compiler;
    if (this.expectsThrow(statement) || fails(this.compiler, statement.catchClause.block.statements[0]))
      return;
    const calls: ts.CallExpression[] = [];
    forEachDescendant(statement.tryBlock, (node) => {
      if (isAssertion(this.compiler, node)) return false;
      if (ts.isCallExpression(node) && this.isOfCase(node)) calls.push(node);
      return this.isPartOfCase(node);
    });
    if (calls.length > 0) this.tries.push({ statement, calls: calls.sort((a, b) => a.end - b.end) });
  }
}
