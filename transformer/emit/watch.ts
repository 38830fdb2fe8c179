/**
 * Places the probes that count how often a property's assertions run, and how often its calls return a refusal, such as
 * `null` or a status of 400. Where possible a probe goes after the code that it watches, so that code keeps its
 * columns.
 */
import type * as ts from "typescript";
import { REFUSAL_FIELDS, type Watched } from "../../runtime/schema.js";
import { type Compiler, memo } from "../compiler/compiler.js";
import { Assertions } from "../sites/watch/assertions.js";
import { Refusals, type WatchedCall } from "../sites/watch/refusals.js";
import { PROBE, type Probe } from "./rewrite.js";

/** The most characters of a callee's name that a warning quotes. */
const LONGEST_NAME = 40;

function nameOf({ expression }: ts.CallExpression): string {
  const text = expression.getText().replace(/\s+/g, "");
  return text.length > LONGEST_NAME ? `…${text.slice(-LONGEST_NAME)}` : text;
}

export class Watcher {
  readonly probes: Probe[] = [];
  /** Caches the result of `watch`, since several calls may use the same function as their property. */
  private readonly known = new Map<ts.Node, Watched[]>();
  private count = 0;

  constructor(
    private readonly compiler: Compiler,
    private readonly file: ts.SourceFile,
  ) {}

  /** Adds probes to `property` and returns what they watch. A property declared in another file gets no probes. */
  watch(property: ts.FunctionLikeDeclaration | undefined): Watched[] {
    if (!property?.body || property.getSourceFile() !== this.file) return [];
    return memo(this.known, property, () => {
      const assertions = new Assertions(this.compiler, property);
      const { calls, tries } = new Refusals(this.compiler, property, assertions);
      const watched: Watched[] = [];
      for (const { statement, calls: inside } of tries) {
        const id = this.count++;
        this.addStatement(statement.tryBlock.statements.pos, id, "true");
        this.addStatement(statement.catchClause.block.statements.pos, id, "false");
        const name = [...new Set(inside.map(nameOf))].slice(0, 3).join("` or `");
        watched.push({ kind: "try", id, line: this.lineOf(inside[0]), name });
      }
      for (const one of calls) {
        const id = this.count++;
        if (this.probeResult(one, id))
          watched.push({ kind: "call", id, line: this.lineOf(one.call), name: nameOf(one.call) });
      }
      for (const { assertions: group, needsOneRun } of assertions.skippable) {
        const id = this.count++;
        for (const assertion of group) this.probeAssertion(assertion, id);
        watched.push({ kind: needsOneRun ? "edge" : "assertion", id, line: this.lineOf(group[0]) });
      }
      return watched;
    });
  }

  private lineOf(node: ts.Node): number {
    return this.file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
  }

  private addStatement(at: number, id: number, value: string): void {
    this.probes.push({ form: "statement", start: at, end: at, code: `${PROBE}(${id},${value})` });
  }

  private addAround(node: ts.Node, form: Probe["form"], code: string): void {
    this.probes.push({ form, start: node.getStart(), end: node.end, code });
  }

  /** The statements of the block or `case` clause that directly contains the node, if there is one. */
  private siblingsOf({ parent }: ts.Node): ts.NodeArray<ts.Statement> | undefined {
    const { ts } = this.compiler;
    return ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent) ? parent.statements : undefined;
  }

  private probeAssertion(assertion: ts.Expression, id: number): void {
    const { ts } = this.compiler;
    const whole = ts.isAwaitExpression(assertion.parent) ? assertion.parent : assertion;
    const { parent } = whole;
    const siblings =
      ts.isReturnStatement(parent) || ts.isIfStatement(parent) ? this.siblingsOf(parent) : undefined;
    if (siblings) this.addStatement(parent.pos, id, "true");
    else this.addAround(whole, ts.isExpressionStatement(parent) ? "after" : "before", `${PROBE}(${id},true)`);
  }

  /**
   * An expression for the value bound to `name`. For a pattern such as `{ status, body }`, it rebuilds an object from
   * only the fields that can show a refusal, here `{status:status}`.
   */
  private valueOf(name: ts.BindingName): string | undefined {
    const { ts } = this.compiler;
    if (!ts.isObjectBindingPattern(name)) return ts.isIdentifier(name) ? name.text : undefined;
    const fields = name.elements.flatMap(({ propertyName, name: local, initializer, dotDotDotToken }) => {
      const key = (propertyName ?? local).getText();
      const isPlain = ts.isIdentifier(local) && !initializer && !dotDotDotToken;
      return isPlain && REFUSAL_FIELDS.includes(key) ? `${key}:${local.text}` : [];
    });
    return fields.length > 0 ? `{${fields.join()}}` : undefined;
  }

  /**
   * Adds a probe for the call's result, and returns whether it did. It adds none if the probe would stop a type guard
   * from narrowing, break an optional chain, or change the text of a JavaScript error such as "f(...) is not iterable".
   */
  private probeResult({ call, result }: WatchedCall, id: number): boolean {
    const { ts, checker } = this.compiler;
    const { parent } = result;
    if (ts.isVariableDeclaration(parent)) {
      const statement = parent.parent.parent;
      const value =
        ts.isVariableStatement(statement) && this.siblingsOf(statement) && this.valueOf(parent.name);
      if (value) this.addStatement(statement.end, id, value);
      return Boolean(value);
    }
    const isQuotedByEngine =
      ts.isSpreadElement(parent) ||
      (ts.isCallExpression(parent) && parent.expression === result) ||
      (ts.isBinaryExpression(parent) && /^[[{]/.test(parent.left.getText()));
    const narrows = (): boolean =>
      checker
        .getTypeAtLocation(call.expression)
        .getCallSignatures()
        .some((signature) => checker.getTypePredicateOfSignature(signature));
    if (isQuotedByEngine || ts.isOptionalChain(result) || narrows()) return false;
    this.addAround(result, "value", String(id));
    return true;
  }
}
