/**
 * Adds probes to a file's text: counters on its branches, and hooks that see the operands of its tests.
 * Each operator stays where it was, with its operands passed through variables, so the code means and does the same.
 * Only functions get probes, since a module's top level does not run for each case.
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

// Jest lets the factory of a mock use an outer name only if it starts like this.
const COUNTS = "__cov";
/** Each function's own name for the counters. */
const OWN = "__cov0";
const HOOKS = "__covHooks";
const ATTACH = "__covAttach";

const SEARCHES = /^(?:startsWith|endsWith|includes|indexOf|lastIndexOf|split|has|get)$/;
const MATCHES = /^(?:test|exec|match|search)$/;
/** TypeScript's parser reports these in valid JavaScript, and gives the right tree: `a?.#b`, and old octal forms. */
const HARMLESS = [18030, 1121, 1487, 1488, 1489];

type Counting = Pick<Probing, "countsLines" | "countsSteps">;

/** A function whose body is being instrumented. */
interface ProbedFunction {
  entry: number;
  /** The variables that are in use, and the most that were. */
  depth: number;
  variables: number;
}

export function isInstrumented(text: string): boolean {
  return text.includes(`function ${ATTACH}(`);
}

class Instrumenter {
  /** Counter 0 holds how many of each test's operands a case wants. */
  private size = 1;
  private readonly branches: Branch[] = [];
  private scope: ProbedFunction | undefined;
  /** The statements that have been given a harmless start. */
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
    // All hoisted, since a cycle of imports can call a function before its module has run.
    this.text.append(
      `\n;var ${COUNTS},${HOOKS};function ${ATTACH}(){return ${COUNTS}=(${HOOKS}=${attach}).counts}${ATTACH}();\n`,
    );
  }

  private lineOf(node: ts.Node): number {
    return this.file.getLineAndCharacterOfPosition(node.getStart(this.file)).line + 1;
  }

  /** `test` is the statement or the expression that decides whether the branch is taken. */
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

  /** Calls a hook, for the first few times that a case gets here. */
  private hook(name: keyof FileHooks, ...operands: string[]): string {
    const probe = this.size++;
    return `${OWN}[${probe}]++<${OWN}[0]&&${HOOKS}.${name}(${probe},${operands.join()})`;
  }

  /** Visits `node`, with text on both sides of it. */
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

  /** Defaults, field initialisers and decorators cannot see a function's variables, so they get no probes of their own. */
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
      // A function that was passed on as text has no module around it. Its counts are then NaN, and call no hook.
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

  /** Literal cases are left as they are, for the engine's jump table. */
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

  /** Passes two operands through variables, and shows them to a hook once both are known. */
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
    // A function would take the name of the variable that it passed through.
    if (ts.isFunctionLike(wanted) || ts.isClassLike(wanted)) return false;
    if (MATCHES.test(callee.name.text))
      return rest.length === 0 && this.visitMatch(call, callee.expression, wanted);
    this.visitOperands(callee.expression, wanted, (subject, key) => this.hook("search", subject, key));
    rest.forEach((argument) => this.visit(argument));
    return true;
  }

  /** The hook is shown the result, so that it need not run the regex itself. */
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

  /** A read that finds something counts as a branch, and one that misses says which key it wanted. */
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

/** Edits `text`, whose probes go by `name`. One that does not parse is left as it is, and this returns why. */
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
