/**
 * Adds probes to a file's text: counters on its branches, and hooks that receive the operands of its comparisons and
 * lookups. Each operator stays in place, with its operands passed through temporary variables, so the code behaves the
 * same. Only functions get probes, since a module's top level does not run for each case.
 */
import type MagicString from "magic-string";
import type * as ts from "typescript";
import type { FileHooks } from "./probes.js";
import { type Branch, PROBES_GLOBAL, type Probing } from "../workers/protocol.js";
import type { TypeScript } from "../../transformer/compiler/compiler.js";
import { syntaxErrorsIn } from "../../transformer/compiler/internals.js";
import {
  COMPARISON,
  isCountedStatement,
  isDecidingRead,
  isUninformative,
  nameOf,
  operatorOf,
  SHORT_CIRCUIT,
  startOf,
  startsStatement,
} from "./positions.js";

// Jest lets a `jest.mock` factory use an outer variable whose name starts with `__cov`, so all our names do.
const COUNTS = "__cov";
/** The local variable through which each function reaches the counters. */
const OWN = "__cov0";
const HOOKS = "__covHooks";
const ATTACH = "__covAttach";

const SEARCHES = /^(?:startsWith|endsWith|includes|indexOf|lastIndexOf|split|has|get)$/;
const MATCHES = /^(?:test|exec|match|search)$/;
/**
 * Error codes that TypeScript's parser reports for valid JavaScript, although it builds the right tree: `a?.#b`, and
 * legacy octal syntax.
 */
const HARMLESS = [18030, 1121, 1487, 1488, 1489];

type Counting = Pick<Probing, "countsLines" | "countsSteps">;

/** A function whose body is being instrumented. */
interface ProbedFunction {
  entry: number;
  /** `depth` is how many temporary variables are in use, and `variables` is the most that were in use at once. */
  depth: number;
  variables: number;
}

export function isInstrumented(text: string): boolean {
  return text.includes(`function ${ATTACH}(`);
}

class Instrumenter {
  /**
   * The number of counters so far. Counter 0 is reserved: it holds how many times each hook may be called in a case.
   */
  private size = 1;
  private readonly branches: Branch[] = [];
  private scope: ProbedFunction | undefined;
  /**
   * The positions of the statements that have been prefixed with `0,`. Without that prefix they would start with an
   * inserted `(`, which could continue the previous line as a call.
   */
  private readonly guarded = new Set<number>();

  constructor(
    private readonly ts: TypeScript,
    private readonly file: ts.SourceFile,
    private readonly text: MagicString,
    private readonly options: Counting,
  ) {}

  run(name: string): void {
    this.visit(this.file);
    if (this.size === 1) return;
    const probes = `globalThis.process.getBuiltinModule("vm").runInThisContext("${PROBES_GLOBAL}")`;
    const attach = `${probes}.attach(${JSON.stringify(name)},${this.size},${JSON.stringify(this.branches)})`;
    // These declarations are all hoisted, since with circular imports a function can be called before its module has
    // run.
    this.text.append(
      `\n;var ${COUNTS},${HOOKS};function ${ATTACH}(){return ${COUNTS}=(${HOOKS}=${attach}).counts}${ATTACH}();\n`,
    );
  }

  private lineOf(node: ts.Node): number {
    return this.file.getLineAndCharacterOfPosition(node.getStart(this.file)).line + 1;
  }

  /** Registers a branch and returns its probe number. `test` is the node that decides whether the branch is taken. */
  private branch(kind: Branch[0], at: ts.Node, test = at): number {
    const { size: probe } = this;
    const [line, testLine] = [this.lineOf(at), this.lineOf(test)];
    const entry = kind === "function" ? probe : (this.scope as ProbedFunction).entry;
    const branch: Branch = [kind, probe, line, entry];
    if (kind === "function") branch.push(nameOf(this.ts, at));
    else if (testLine !== line) branch.push("", testLine);
    this.branches.push(branch);
    return this.size++;
  }

  private count(kind: Branch[0], at: ts.Node, test?: ts.Node): string {
    return `${OWN}[${this.branch(kind, at, test)}]++`;
  }

  private get step(): string {
    return this.options.countsSteps ? `${OWN}[0]>=0&&${HOOKS}.step();` : "";
  }

  /** Returns code that calls a hook, but only the first few times that a case reaches it. */
  private hook(name: keyof FileHooks, ...operands: string[]): string {
    const probe = this.size++;
    return `${OWN}[${probe}]++<${OWN}[0]&&${HOOKS}.${name}(${probe},${operands.join()})`;
  }

  /** Inserts `before` and `after` around `node`, and visits the node. */
  private wrap(node: ts.Node, before: string, after: string, inside = (): void => this.visit(node)): void {
    const isExposed = before.startsWith("(") && startsStatement(this.ts, node) && !this.guarded.has(node.pos);
    if (isExposed) this.guarded.add(node.pos);
    this.text.appendRight(node.getStart(this.file), isExposed ? `0,${before}` : before);
    inside();
    this.text.appendLeft(node.end, after);
  }

  private withVariable(use: (name: string) => void): void {
    const scope = this.scope as ProbedFunction;
    scope.variables = Math.max(scope.variables, ++scope.depth);
    use(`${COUNTS}${scope.depth}`);
    scope.depth--;
  }

  private readonly visitChildren = (node: ts.Node): void => node.forEachChild((child) => this.visit(child));

  private visit(node: ts.Node): void {
    const { ts } = this;
    if ((ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) || ts.isEnumDeclaration(node))
      return;
    if (this.options.countsLines && this.scope && isCountedStatement(ts, node))
      this.text.appendRight(node.getStart(this.file), `;${this.count("statement", node)};`);
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return this.visitDeclaration(node);
    if (this.scope === undefined || !(this.visitBranching(node) || this.visitTest(node)))
      this.visitChildren(node);
  }

  /**
   * Instruments a function or class. Parameter defaults, field initialisers and decorators cannot see the variables in
   * a function's body, so they get no probes of their own.
   */
  private visitDeclaration(node: ts.Node): void {
    const { ts, scope: outer } = this;
    const { body } = node as ts.FunctionLikeDeclaration;
    this.scope = undefined;
    node.forEachChild((child) => (child === body ? undefined : this.visit(child)));
    if (body) {
      const scope = (this.scope = { entry: this.branch("function", node), depth: 0, variables: 0 });
      if (this.options.countsLines && !ts.isBlock(body))
        this.wrap(body, `(${this.count("statement", body)},`, ")");
      else this.visit(body);
      const variables = Array.from({ length: scope.variables }, (_, at) => `var ${COUNTS}${at + 1};`);
      // A function that is serialised and run elsewhere, as by `page.evaluate`, cannot reach its module's counters. It
      // uses an empty array instead, where `++` makes every count NaN, so no hook is called.
      const counts = `var ${OWN}=typeof ${ATTACH}==="function"?${COUNTS}||${ATTACH}():[];`;
      const entry = `;${variables.join("")}${counts}${OWN}[${scope.entry}]++===0&&${HOOKS}.enter(${scope.entry});${this.step}`;
      if (ts.isBlock(body)) this.text.appendLeft(startOf(ts, body), entry);
      else this.text.prependRight(body.getStart(this.file), `{${entry}return(`).appendLeft(body.end, ")}");
    }
    this.scope = outer;
  }

  private visitBody(kind: Branch[0], body: ts.Statement): void {
    this.wrap(body, `{${this.count(kind, body, body.parent)};${kind === "loop" ? this.step : ""}`, "}");
  }

  private visitBranching(node: ts.Node): boolean {
    const { ts } = this;
    if (ts.isIfStatement(node)) {
      this.visit(node.expression);
      this.visitBody("then", node.thenStatement);
      if (node.elseStatement) this.visitBody("else", node.elseStatement);
      else this.text.appendLeft(node.end, `else{${this.count("else", node)}}`);
    } else if (ts.isIterationStatement(node, false)) {
      node.forEachChild((child) =>
        child === node.statement ? this.visitBody("loop", node.statement) : this.visit(child),
      );
    } else if (ts.isConditionalExpression(node)) {
      this.visit(node.condition);
      this.wrap(node.whenTrue, `(${this.count("then", node.whenTrue, node)},`, ")");
      this.wrap(node.whenFalse, `(${this.count("else", node.whenFalse, node)},`, ")");
    } else if (ts.isBinaryExpression(node) && SHORT_CIRCUIT.test(operatorOf(ts, node))) {
      this.visit(node.left);
      this.wrap(node.right, `(${this.count("operand", node.right)},`, ")");
    } else if (ts.isCatchClause(node)) {
      this.visitBody("catch", node.block);
    } else if (ts.isSwitchStatement(node)) {
      this.withVariable((subject) => this.visitSwitch(node, subject));
    } else {
      return false;
    }
    return true;
  }

  /**
   * Instruments a `switch`. Literal `case` labels are left unchanged, so that the engine can still use a jump table.
   */
  private visitSwitch({ expression, caseBlock: { clauses } }: ts.SwitchStatement, subject: string): void {
    const { ts } = this;
    const isLiteral = (node: ts.Node): boolean => ts.isStringLiteral(node) || ts.isNumericLiteral(node);
    const literals = clauses.flatMap((clause) =>
      ts.isCaseClause(clause) && isLiteral(clause.expression) ? clause.expression.getText(this.file) : [],
    );
    const among = literals.length > 0 ? `${this.hook("search", `[${literals.join()}]`, subject)},` : "";
    this.wrap(expression, `(${subject}=(`, `),${among}${subject})`);
    for (const clause of clauses) {
      if (ts.isCaseClause(clause) && !isLiteral(clause.expression))
        this.withVariable((value) =>
          this.wrap(clause.expression, `(${value}=(`, `),${this.hook("compare", subject, value)},${value})`),
        );
      this.text.appendLeft(clause.statements.pos, `${this.count("case", clause)};`);
      clause.statements.forEach((statement) => this.visit(statement));
    }
  }

  /** Stores two operands in temporary variables, and passes them to a hook once both have been evaluated. */
  private visitOperands(
    first: ts.Node,
    second: ts.Node,
    hook: (first: string, second: string) => string,
  ): void {
    this.withVariable((left) => {
      this.wrap(first, `(${left}=`, ")");
      this.withVariable((right) => this.wrap(second, `(${right}=(`, `),${hook(left, right)},${right})`));
    });
  }

  private visitTest(node: ts.Node): boolean {
    const { ts } = this;
    if (ts.isBinaryExpression(node)) {
      const { left, right } = node;
      if (operatorOf(ts, node) === "in" && !ts.isPrivateIdentifier(left))
        this.visitOperands(left, right, (key, table) => this.hook("lookUp", table, key));
      else if (
        COMPARISON.test(operatorOf(ts, node)) &&
        !isUninformative(ts, left) &&
        !isUninformative(ts, right)
      )
        this.visitOperands(left, right, (a, b) => this.hook("compare", a, b));
      else return false;
      return true;
    }
    if (ts.isCallExpression(node)) return this.visitSearch(node);
    const isRead = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
    if (!isRead || !isDecidingRead(ts, node)) return false;
    this.withVariable((value) => this.visitRead(node, value));
    return true;
  }

  private visitSearch(call: ts.CallExpression): boolean {
    const { ts } = this;
    const [callee, [wanted, ...rest]] = [call.expression, call.arguments];
    if (
      !ts.isPropertyAccessExpression(callee) ||
      !(SEARCHES.test(callee.name.text) || MATCHES.test(callee.name.text)) ||
      ts.isOptionalChain(call)
    )
      return false;
    if (!wanted || ts.isSpreadElement(wanted) || callee.expression.kind === ts.SyntaxKind.SuperKeyword)
      return false;
    // Skip a function or class argument, since assigning it to a temporary variable would change its `name`.
    if (ts.isFunctionLike(wanted) || ts.isClassLike(wanted)) return false;
    if (MATCHES.test(callee.name.text))
      return rest.length === 0 && this.visitMatch(call, callee.expression, wanted);
    this.visitOperands(callee.expression, wanted, (subject, key) => this.hook("search", subject, key));
    rest.forEach((argument) => this.visit(argument));
    return true;
  }

  /**
   * Instruments a call such as `regex.test(text)`. The hook receives the result, so it need not run the regex again.
   */
  private visitMatch(call: ts.CallExpression, subject: ts.Node, argument: ts.Node): boolean {
    this.withVariable((result) =>
      this.withVariable((a) =>
        this.withVariable((b) =>
          this.wrap(call, `(${result}=`, `,${this.hook("match", a, b, result)},${result})`, () => {
            this.wrap(subject, `(${a}=`, ")");
            this.wrap(argument, `${b}=(`, ")");
          }),
        ),
      ),
    );
    return true;
  }

  /**
   * Instruments a read such as `a.b` or `a[key]`. A read that finds a value is counted like a branch, and a read of
   * `undefined` reports the missing key.
   */
  private visitRead(read: ts.AccessExpression, value: string): void {
    const { ts } = this;
    const around = (table: string, key: string, inside: () => void): void =>
      this.wrap(
        read,
        `((${value}=`,
        `)===void 0?${this.hook("lookUp", table, key)}:${OWN}[${this.size++}]++,${value})`,
        inside,
      );
    if (ts.isPropertyAccessExpression(read))
      return around("null", JSON.stringify(read.name.text), () => this.visit(read.expression));
    if (ts.isOptionalChain(read)) return this.visitChildren(read);
    this.withVariable((table) =>
      this.withVariable((key) =>
        around(table, key, () => {
          this.wrap(read.expression, `(${table}=`, ")");
          this.wrap(read.argumentExpression, `${key}=(`, ")");
        }),
      ),
    );
  }
}

/**
 * Adds probes to `text`, registered under `name`. If the text does not parse, leaves it unchanged and returns the
 * syntax error.
 */
export function instrument(
  ts: TypeScript,
  name: string,
  text: MagicString,
  options: Counting = {},
  fileName = name,
): string | undefined {
  const file = ts.createSourceFile(fileName, text.original, ts.ScriptTarget.Latest, true);
  const problem = syntaxErrorsIn(file).find(({ code }) => !HARMLESS.includes(code));
  if (problem === undefined) return void new Instrumenter(ts, file, text, options).run(name);
  const { line } = file.getLineAndCharacterOfPosition(problem.start);
  return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(problem.messageText, " ")}`;
}
