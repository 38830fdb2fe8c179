/** Finds the assertions of a property, and groups those that a passing case may skip. */
import type * as ts from "typescript";
import type { Compiler } from "../../compiler/compiler.js";
import { ownFunction, skipWrapping } from "../calls.js";
import { isImplication, picksOneValue, repeats, showsEquality } from "./conditions.js";
import {
  dependsOnCase,
  fails,
  isAssertion,
  isListCallback,
  isLiteral,
  mayLeave,
  methodTaking,
  operatorOf,
} from "./syntax.js";

/**
 * Assertions that share one counter. A warning is given if, taken together, they are executed too rarely. They either
 * always execute together, or are in different branches of one condition.
 */
export interface Group {
  assertions: ts.Expression[];
  /** True if the assertions are expected to execute rarely, so that this causes no warning. */
  isExempt: boolean;
  /**
   * True if the assertions apply to a single input value, as under `if (n === 0)`. Executing them once is then enough
   * to avoid the warning.
   */
  needsOneRun: boolean;
}

/** A stretch of code, such as a branch of an `if`. A case that enters it executes all of it, unless the case fails. */
class Region {
  group: Group = { assertions: [], isExempt: false, needsOneRun: false };
  readonly children: Region[] = [];

  /**
   * With `isSettled`, assertions in this stretch of code never get the warning that they seldom ran. That is usually
   * because the condition around them, as in `if (isWindows)`, is the same for every case.
   */
  constructor(readonly isSettled = false) {}

  child(isSettled = false): Region {
    this.children.push(new Region(this.isSettled || isSettled));
    return this.children.at(-1) as Region;
  }

  /** The outermost regions that contain an assertion, among this region and its descendants. */
  asserting(): Region[] {
    return this.group.assertions.length > 0 ? [this] : this.children.flatMap((child) => child.asserting());
  }

  all(): Region[] {
    return [this, ...this.children.flatMap((child) => child.all())];
  }
}

/**
 * `arms` are the branches of a condition. If more than one has assertions, merges those into one group and returns
 * true.
 */
function joinArms(arms: readonly Region[]): boolean {
  const asserting = arms.map((arm) => arm.asserting()).filter((regions) => regions.length > 0);
  if (asserting.length < 2) return false;
  const groups = [...new Set(asserting.flat().map(({ group }) => group))];
  const joined: Group = {
    assertions: groups.flatMap(({ assertions }) => assertions),
    isExempt: groups.some(({ isExempt }) => isExempt),
    needsOneRun: groups.every(({ needsOneRun }) => needsOneRun),
  };
  for (const region of arms.flatMap((arm) => arm.all()))
    if (groups.includes(region.group)) region.group = joined;
  return true;
}

export class Assertions {
  /**
   * Every assertion, every returned expression that decides a pass or failure, and every condition that fails the case.
   */
  readonly all = new Set<ts.Node>();
  /** The conditions that choose between assertions. */
  readonly choices = new Set<ts.Node>();
  /** The functions whose bodies were read: the property, and the callbacks that run as a part of it. */
  readonly functions = new Set<ts.Node>();
  /** The groups of assertions that a passing case may never reach. */
  readonly skippable: Group[];
  /** True while reading a function whose return value decides whether the case passes. */
  private returnsVerdict = true;

  constructor(
    private readonly compiler: Compiler,
    private readonly property: ts.FunctionLikeDeclaration,
  ) {
    const top = new Region();
    this.readFunction(property, top, true);
    const groups = top.all().flatMap(({ group, isSettled }) => (isSettled ? [] : group));
    this.skippable = [...new Set(groups)].filter(
      (group) => group !== top.group && group.assertions.length > 0 && !group.isExempt,
    );
  }

  private add(assertion: ts.Expression, region: Region): void {
    this.all.add(assertion);
    region.group.assertions.push(assertion);
  }

  private readFunction(node: ts.FunctionLikeDeclaration, region: Region, returnsVerdict: boolean): void {
    const outer = this.returnsVerdict;
    const body = node.body as ts.ConciseBody;
    this.functions.add(node);
    this.returnsVerdict = returnsVerdict;
    if (this.compiler.ts.isBlock(body)) this.readStatements(body.statements, region);
    else this.readResult(body, region);
    this.returnsVerdict = outer;
  }

  /** The regions that run when `condition` is true and when it is false. */
  private armsOf(condition: ts.Expression, region: Region): Region[] {
    const isSettled = !dependsOnCase(this.compiler, this.property, condition);
    const arms = [region.child(isSettled), region.child(isSettled)];
    arms[0].group.needsOneRun = picksOneValue(this.compiler, this.property, condition);
    return arms;
  }

  /**
   * Call this after reading `arms`, the two branches of `condition`. It merges their assertions into one group. It also
   * exempts from the warning any assertion that only reports what the condition found, as in
   * `if (a !== b) expect(a).toEqual(b)`.
   */
  private settle(condition: ts.Expression, arms: readonly Region[]): void {
    for (const [at, arm] of arms.entries()) {
      const isFallback = showsEquality(this.compiler, condition, at === 1);
      for (const { group } of arm.asserting())
        group.isExempt ||=
          isFallback || group.assertions.some((one) => repeats(this.compiler, condition, at === 0, one));
    }
    if (joinArms(arms)) this.choices.add(condition);
  }

  private readStatements(statements: readonly ts.Statement[], first: Region): void {
    const { ts } = this.compiler;
    let region = first;
    /**
     * The `then` branches of the latest series of `if` statements whose conditions start with the same variable, as in
     * `if (kind === "a") ...; if (kind === "b") ...`. They are grouped like the clauses of a `switch`.
     */
    let cases = { subject: "", arms: [] as Region[] };
    for (const [at, statement] of statements.entries()) {
      if (ts.isIfStatement(statement) && !this.isCheck(statement)) {
        const { expression, thenStatement, elseStatement } = statement;
        const arms = this.armsOf(expression, region);
        // After `if (…) return`, the rest of the block acts as the `else` branch.
        const takesRest = !elseStatement && mayLeave(this.compiler, thenStatement);
        this.readStatements([thenStatement], arms[0]);
        this.readStatements(
          takesRest ? statements.slice(at + 1) : elseStatement ? [elseStatement] : [],
          arms[1],
        );
        this.settle(expression, arms);
        const subject = /[\w$.]+/.exec(expression.getText())?.[0] ?? "";
        cases = { subject, arms: [...(subject === cases.subject ? cases.arms : []), arms[0]] };
        joinArms(cases.arms);
        if (takesRest) return;
      } else {
        this.readStatement(statement, region);
      }
      if (!ts.isReturnStatement(statement) && mayLeave(this.compiler, statement))
        region = this.regionAfter(statement, region);
    }
  }

  /**
   * Creates the region after a statement that may exit early. If that statement contains an assertion, the region is
   * exempt from the warning, since a case that exits early can be checked by that assertion instead.
   */
  private regionAfter(statement: ts.Statement, region: Region): Region {
    const after = region.child();
    after.group.isExempt = [...this.all].some(({ pos, end }) => pos >= statement.pos && end <= statement.end);
    return after;
  }

  /**
   * Whether a branch of the `if` always fails the case, as in `if (total < 0) return false`. The condition then counts
   * as an assertion.
   */
  private isCheck({ thenStatement, elseStatement }: ts.IfStatement): boolean {
    return fails(this.compiler, thenStatement) || fails(this.compiler, elseStatement);
  }

  private readStatement(statement: ts.Statement, region: Region): void {
    const { ts } = this.compiler;
    if (ts.isBlock(statement)) {
      this.readStatements(statement.statements, region);
    } else if (ts.isIfStatement(statement)) {
      this.add(statement.expression, region);
      const arms = [statement.thenStatement, statement.elseStatement];
      this.readStatements(
        arms.flatMap((arm) => (arm && !fails(this.compiler, arm) ? arm : [])),
        region,
      );
    } else if (ts.isReturnStatement(statement)) {
      if (statement.expression) this.readResult(statement.expression, region);
    } else if (ts.isIterationStatement(statement, false) || ts.isLabeledStatement(statement)) {
      this.readStatements([statement.statement], region.child());
    } else if (ts.isSwitchStatement(statement)) {
      const isSettled = !dependsOnCase(this.compiler, this.property, statement.expression);
      const { clauses } = statement.caseBlock;
      const arms = clauses.map(() => region.child(isSettled));
      clauses.forEach(({ statements }, at) => this.readStatements(statements, arms[at]));
      if (joinArms(arms)) this.choices.add(statement.expression);
    } else if (ts.isTryStatement(statement)) {
      // Assertions in the `catch` are not watched, since they only run after a throw, which may well be rare.
      const { tryBlock, catchClause, finallyBlock } = statement;
      this.readStatement(tryBlock, catchClause ? region.child() : region);
      if (catchClause) this.readStatement(catchClause.block, region.child(true));
      if (finallyBlock) this.readStatement(finallyBlock, region);
    } else {
      statement.forEachChild((child) => this.readExpression(child, region));
    }
  }

  private readResult(result: ts.Expression, region: Region): void {
    const { ts } = this.compiler;
    const node = skipWrapping(this.compiler, result);
    const operator = operatorOf(this.compiler, node);
    const [callback] = ts.isCallExpression(node) ? node.arguments : [];
    if (!this.returnsVerdict || isLiteral(this.compiler, node) || ts.isVoidExpression(node)) {
      this.readExpression(node, region);
    } else if (ts.isConditionalExpression(node)) {
      const results = [node.whenTrue, node.whenFalse];
      if (results.some((one) => fails(this.compiler, one))) return this.add(node, region);
      const arms = this.armsOf(node.condition, region);
      results.forEach((one, at) => this.readResult(one, arms[at]));
      this.settle(node.condition, arms);
    } else if (ts.isBinaryExpression(node) && operator === "&&") {
      for (const operand of [node.left, node.right]) this.readResult(operand, region);
    } else if (ts.isBinaryExpression(node) && operator === "||" && isImplication(this.compiler, node)) {
      this.readResult(node.right, this.armsOf(node.left, region)[1]);
    } else if (
      callback &&
      ts.isArrowFunction(callback) &&
      methodTaking(this.compiler, callback) === "every" &&
      isListCallback(this.compiler, callback)
    ) {
      this.readFunction(callback, region.child(), true);
    } else if (!fails(this.compiler, node)) {
      this.add(node, region);
    }
  }

  private readExpression(node: ts.Node, region: Region): void {
    const { ts } = this.compiler;
    if (ts.isTypeNode(node) || ts.isClassLike(node)) return;
    if (isAssertion(this.compiler, node)) {
      if (!fails(this.compiler, node)) this.add(node as ts.Expression, region);
    } else if (ts.isFunctionLike(node)) {
      if (this.runsWithinCase(node))
        this.readFunction(node as ts.FunctionLikeDeclaration, region.child(), false);
    } else if (ts.isConditionalExpression(node)) {
      const arms = this.armsOf(node.condition, region);
      [node.whenTrue, node.whenFalse].forEach((one, at) => this.readExpression(one, arms[at]));
      this.settle(node.condition, arms);
    } else if (ts.isBinaryExpression(node) && /^(?:&&|\|\||\?\?)$/.test(operatorOf(this.compiler, node))) {
      const [whenTrue, whenFalse] = this.armsOf(node.left, region);
      this.readExpression(node.right, operatorOf(this.compiler, node) === "&&" ? whenTrue : whenFalse);
    } else {
      node.forEachChild((child) => this.readExpression(child, region));
    }
  }

  /**
   * Whether a callback runs as a step of the case, like that of `forEach` or of an awaited `transaction`. Handlers and
   * mocks do not count, since they may legitimately never run. Nor does an awaited call's callback that has no
   * assertion, since it may be serialised and sent to another process, where a probe would break it.
   */
  private runsWithinCase(callback: ts.Node): boolean {
    const { ts } = this.compiler;
    const call = callback.parent;
    if (isListCallback(this.compiler, callback)) return true;
    if (!ts.isCallExpression(call) || !ts.isAwaitExpression(call.parent)) return false;
    const isHandler =
      /^(?:catch|on|once)$/.test(methodTaking(this.compiler, callback)) ||
      (methodTaking(this.compiler, callback) === "then" && call.arguments[0] !== callback);
    const asserts = /\b(?:expect|assert)\b/.test(callback.getText());
    return asserts && !isHandler && ownFunction(this.compiler, call.expression) === undefined;
  }
}
