/** Follows the result of a call through a property's body, to see what the assertions say of it. */
import type * as ts from "typescript";
import { type Compiler, forEachDescendant } from "../../compiler/compiler.js";
import type { Assertions } from "./assertions.js";
import {
  chainOf,
  declarationOf,
  dependsOnCase,
  isAssertion,
  isListCallback,
  negated,
  operatorOf,
} from "./syntax.js";

/**
 * How assertions use a result. It is "stated" if an assertion fixes its value, as `expect(status).toBe(400)` does. It
 * is "tested" if an assertion passes for both a refusal and a success, as `expect(status).toBeLessThan(500)` does.
 */
export type Use = "stated" | "tested";

/** Matchers that many different values pass. */
const LOOSE = /Greater|Less|Above|Below|Least|Most|[wW]ithin|Defined|Instance|TypeOf|Property|Match$/;
/**
 * `CLIENT_ERROR` matches an expected value that means "the request was refused". `OTHER_OUTCOME` matches one that means
 * something else, such as a success or a server error.
 */
const CLIENT_ERROR = /\b(?:399|4[0-8]\d)\b|BAD_REQUEST/;
const OTHER_OUTCOME = /\b[25]\d\d\b|SERVER_ERROR|NaN/;

export class Uses {
  /** Maps each variable's declaration to the identifiers in the property that read that variable. */
  private readonly readers = new Map<ts.Node | undefined, ts.Node[]>();

  constructor(
    private readonly compiler: Compiler,
    private readonly property: ts.FunctionLikeDeclaration,
    private readonly assertions: Assertions,
  ) {
    forEachDescendant(property.body as ts.Node, (node) => {
      if (!compiler.ts.isIdentifier(node)) return !compiler.ts.isTypeNode(node);
      const declaration = declarationOf(compiler, node);
      return void (this.readers.get(declaration)?.push(node) ?? this.readers.set(declaration, [node]));
    });
  }

  /** Returns how the assertions use `result`, or `undefined` if no assertion depends on it. */
  of(result: ts.Node): Use | undefined {
    const uses = new Set<Use>();
    const reached = { stated: new Set<ts.Node>(), tested: new Set<ts.Node>() };
    const follow = (node: ts.Node, use: Use): void => {
      if (reached[use].has(node)) return;
      reached[use].add(node);
      const assertion = this.assertionTaking(node);
      if (assertion) uses.add(use === "stated" && this.isExact(assertion, node) ? "stated" : "tested");
      else if (this.assertions.all.has(node)) uses.add(use);
      else if (this.assertions.choices.has(node)) uses.add("tested");
      else for (const next of this.takersOf(node)) follow(next, this.loosens(next, node) ? "tested" : use);
    };
    follow(result, "stated");
    return uses.has("stated") ? "stated" : [...uses][0];
  }

  /** The whole assertion of which `node` is an argument, such as `expect(x).toBe(1)` for `x`. */
  private assertionTaking(node: ts.Node): ts.Expression | undefined {
    const { ts } = this.compiler;
    if (!ts.isCallExpression(node.parent) || node.parent.expression === node) return undefined;
    let whole: ts.Expression = node.parent;
    while (
      (ts.isCallExpression(whole.parent) || ts.isPropertyAccessExpression(whole.parent)) &&
      whole.parent.expression === whole
    )
      whole = whole.parent;
    return isAssertion(this.compiler, whole) ? whole : undefined;
  }

  /** Whether `assertion` fixes the value of its argument `given`, rather than accepting many values. */
  private isExact(assertion: ts.Expression, given: ts.Node): boolean {
    const { ts } = this.compiler;
    const { names, calls } = chainOf(this.compiler, assertion);
    const isMessage = (node: ts.Node, at: number): boolean =>
      at > 1 || (at > 0 && (calls.length > 1 || ts.isTemplateExpression(node)));
    const others = calls.flatMap((call) =>
      call.arguments.filter((one, at) => one !== given && !isMessage(one, at)),
    );
    const expected = others.map((one) => one.getText()).join();
    if (OTHER_OUTCOME.test(`${expected} ${names}`)) return false;
    if (names.some((name) => /^not/.test(name)) || CLIENT_ERROR.test(expected)) return true;
    // An object or array literal counts as exact, since each of its fields has its own expected value, as in
    // `expect({ xs, problems }).toEqual({ xs, problems: [] })`.
    if (ts.isObjectLiteralExpression(given) || ts.isArrayLiteralExpression(given)) return true;
    const isLoose =
      names.some((name) => LOOSE.test(name)) && !(/Less/.test(names.join()) && /^[01]$/.test(expected));
    return !isLoose && !others.some((one) => dependsOnCase(this.compiler, this.property, one));
  }

  /** The expressions whose values are computed from the value of `node`. */
  private takersOf(node: ts.Node): ts.Node[] {
    const { ts } = this.compiler;
    const { parent } = node;
    if (ts.isVariableDeclaration(parent)) return this.readersOf(parent);
    if (ts.isForOfStatement(parent)) return [];
    if (ts.isBinaryExpression(parent) && operatorOf(this.compiler, parent) === "=")
      return ts.isIdentifier(parent.left) ? this.readersOf(declarationOf(this.compiler, parent.left)) : [];
    if (ts.isArrowFunction(parent)) return isListCallback(this.compiler, parent) ? [parent] : [];
    // Does not follow the left side of `isSpecial(x) || holds(x)`. A `false` there does not mean that the input was
    // refused: it makes the check on the right run.
    if (
      operatorOf(this.compiler, parent) === "||" &&
      parent.pos === node.pos &&
      !negated(this.compiler, node)
    )
      return [];
    const isValue = ts.isExpression(parent) || ts.isObjectLiteralElement(parent) || ts.isTemplateSpan(parent);
    return isValue ? [parent] : [];
  }

  private readersOf(declaration: ts.Node | undefined): ts.Node[] {
    const { ts } = this.compiler;
    const { name } = (declaration ?? {}) as ts.NamedDeclaration;
    if (name === undefined) return [];
    const isPattern = ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name);
    return isPattern
      ? name.elements.flatMap((one) => this.readersOf(one))
      : (this.readers.get(declaration) ?? []);
  }

  /**
   * Whether `taker`, an expression computed from `node`, can hide whether the input was refused. For example,
   * `status < 500` is true for both 400 and 200.
   */
  private loosens(taker: ts.Node, node: ts.Node): boolean {
    const { ts } = this.compiler;
    if (ts.isTypeOfExpression(taker)) return true;
    if (ts.isConditionalExpression(taker)) return taker.condition === node;
    if (ts.isPropertyAccessExpression(taker)) return taker.name.text === "every";
    if (ts.isCallExpression(taker))
      return (
        /isArray$|isFinite$|isNaN$/.test(taker.expression.getText()) ||
        OTHER_OUTCOME.test(taker.expression.getText())
      );
    if (!ts.isBinaryExpression(taker)) return false;
    const operator = operatorOf(this.compiler, taker);
    const other = taker.left === node ? taker.right : taker.left;
    const text = other.getText();
    const isEmptiness = /\.(?:length|size) *(?:< *1|<= *0|> *0|>= *1)$/.test(taker.getText());
    if (/^[<>]=?$/.test(operator)) return !CLIENT_ERROR.test(text) && !isEmptiness;
    if (/^[!=]==?$/.test(operator))
      return OTHER_OUTCOME.test(text) || dependsOnCase(this.compiler, this.property, other);
    return operator === "||" || operator === "instanceof";
  }
}
