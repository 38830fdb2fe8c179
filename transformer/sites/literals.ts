/** Collects the literals in the code under test, to try as inputs, since its branches often test for those values. */
import type * as ts from "typescript";
import type { Literals, Pattern } from "../../runtime/schema.js";
import { forEachDescendant, isInstalled, memo, type Compiler } from "../compiler/compiler.js";
import { isOwnFile } from "../compiler/package-root.js";
import { symbolAt } from "../compiler/symbols.js";
import { comparisonsAt, hintsIn, isRead, MAX_LENGTH, type Shape, type Uses } from "./comparisons.js";

export type Literal = number | bigint | string | Pattern;

/**
 * The most literals kept of each kind, such as numbers or strings. `NEAR_LIMIT` applies to the code that one property
 * uses, and `FAR_LIMIT` to a test file together with the files that it imports.
 */
const NEAR_LIMIT = 24;
const FAR_LIMIT = 48;
const MAX_DECLARATIONS = 40;
const MAX_FILES = 40;

const OPERATORS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
  "<<": (a, b) => a << b,
  "|": (a, b) => a | b,
};

export interface FileLiterals {
  literals: Literal[];
  isAlone: boolean;
}

export interface Contents extends Uses {
  literals: Literal[];
  /**
   * The identifiers in the code. `uses` caches their declarations, which are found lazily, since they are needed only
   * for a property and the code that it uses.
   */
  names: ts.Identifier[];
  uses?: ts.Node[];
}

export class Collection {
  private readonly kinds = {
    numbers: new Map(),
    bigints: new Map(),
    strings: new Map(),
    patterns: new Map(),
  };

  constructor(private readonly limit: number) {}

  add(literals: readonly Literal[]): void {
    for (const literal of literals) {
      const isPattern = typeof literal === "object";
      const kind = this.kinds[isPattern ? "patterns" : (`${typeof literal}s` as "numbers")];
      if (kind.size < (isPattern ? this.limit / 4 : this.limit))
        kind.set(isPattern ? literal.source : literal, literal);
    }
  }

  finish(): Literals {
    return Object.fromEntries(
      Object.entries(this.kinds).flatMap(([name, kind]) =>
        kind.size > 0 ? [[name, [...kind.values()]]] : [],
      ),
    );
  }
}

export class LiteralFinder {
  private readonly contents = new Map<ts.Node, Contents>();
  /** The files whose arithmetic uses a name declared elsewhere, so that their literals depend on other files. */
  private readonly borrowers = new Set<ts.SourceFile>();

  constructor(private readonly compiler: Compiler) {}

  /** The value of arithmetic on literals and constants, such as `24 * 60 * 60`. */
  fold(node: ts.Node, depth = 0): number | bigint | undefined {
    const { ts } = this.compiler;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isBigIntLiteral(node)) return BigInt(node.text.slice(0, -1));
    if (depth > 12) return undefined;
    if (ts.isParenthesizedExpression(node)) return this.fold(node.expression, depth);
    if (ts.isIdentifier(node) && depth > 0) {
      const declaration = symbolAt(this.compiler, node)?.valueDeclaration;
      const file = node.getSourceFile();
      if (declaration?.getSourceFile() !== file && node.text !== "undefined") this.borrowers.add(file);
      const isConstant =
        declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
      return isConstant && declaration.initializer
        ? this.fold(declaration.initializer, depth + 1)
        : undefined;
    }
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
      const operand = this.fold(node.operand, depth + 1);
      return operand === undefined ? undefined : -operand;
    }
    const operate = ts.isBinaryExpression(node)
      ? OPERATORS[ts.tokenToString(node.operatorToken.kind) as string]
      : undefined;
    const right = operate && this.fold((node as ts.BinaryExpression).right, depth + 1);
    const left = right === undefined ? undefined : this.fold((node as ts.BinaryExpression).left, depth + 1);
    if (left === undefined || typeof left !== typeof right) return undefined;
    if (
      typeof right === "bigint" &&
      (right <= 0n || (right > 512n && (operate === OPERATORS["**"] || operate === OPERATORS["<<"])))
    )
      return undefined;
    // The operators work on two bigints as they do on two numbers.
    return operate?.(left as number, right as number);
  }

  /**
   * Whether `node` is unlikely to be compared with an input: an error's message, a test's title, a list index, or the
   * string in a `typeof` test.
   */
  private isIncidental(node: ts.Node): boolean {
    const { ts } = this.compiler;
    const { parent } = node;
    if (ts.isElementAccessExpression(parent))
      return node === parent.argumentExpression && ts.isNumericLiteral(node);
    if (ts.isNewExpression(parent))
      return node !== parent.expression && /Error$/.test(parent.expression.getText());
    if (ts.isBinaryExpression(parent)) return ts.isTypeOfExpression(parent.left) && node === parent.right;
    return (
      ts.isCallExpression(parent) &&
      parent.arguments[0] === node &&
      ts.isStringLiteralLike(node) &&
      parent.arguments.some(ts.isFunctionLike) &&
      !ts.isPropertyAccessExpression(parent.expression)
    );
  }

  read(root: ts.Node): Contents {
    const { ts } = this.compiler;
    return memo(this.contents, root, () => {
      const contents: Contents = { literals: [], names: [], keys: [], comparisons: [] };
      const isFile = ts.isSourceFile(root);
      forEachDescendant(root, (node) => {
        if (
          ts.isImportDeclaration(node) ||
          ts.isExportDeclaration(node) ||
          ts.isLiteralTypeNode(node) ||
          (node !== root && this.isIncidental(node))
        )
          return false;
        // When reading a whole file, reuses the literals of any function or variable that was already read for a
        // property. The rest of `Contents` is not needed for a whole file.
        const known =
          isFile && (ts.isArrowFunction(node) || ts.isVariableDeclaration(node)) && this.contents.get(node);
        if (known) {
          for (const literal of known.literals) contents.literals.push(literal);
          return false;
        }
        const comparisons = isFile ? undefined : comparisonsAt(ts, node);
        if (comparisons) contents.comparisons.push(...comparisons);
        const number = this.fold(node);
        if (number !== undefined) {
          // Skips 0, 1 and -1, which are already among every numeric type's edges.
          if ((number > 1 || number < -1 || Number(number) % 1 !== 0) && Number.isFinite(Number(number)))
            contents.literals.push(number);
          return false;
        }
        if (ts.isIdentifier(node)) {
          const isMember =
            (node.parent as ts.NamedDeclaration).name === node &&
            !ts.isShorthandPropertyAssignment(node.parent);
          if (isMember && isRead(ts, node.parent)) contents.keys.push(node.text);
          if (!isMember || ts.isPropertyAccessExpression(node.parent)) contents.names.push(node);
          // Collects the keys of a top-level lookup table as strings, since code indexes the table with them.
          else if (
            ts.isPropertyAssignment(node.parent) &&
            ts.isSourceFile(ts.findAncestor(node, ts.isStatement)?.parent ?? node) &&
            !ts.findAncestor(node, ts.isCallLikeExpression)
          )
            contents.literals.push(node.text);
        } else if (ts.isRegularExpressionLiteral(node) && node.text.length <= 2 * MAX_LENGTH) {
          const end = node.text.lastIndexOf("/");
          contents.literals.push({ source: node.text.slice(1, end), flags: node.text.slice(end + 1) });
        } else if (
          (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) &&
          node.text !== "" &&
          node.text.length <= MAX_LENGTH
        ) {
          contents.literals.push(node.text);
        }
        return true;
      });
      return contents;
    });
  }

  private isOfNamespace(node: ts.Node): boolean {
    const { ts } = this.compiler;
    return (
      ts.isPropertyAccessExpression(node) &&
      ts.isIdentifier(node.expression) &&
      ((symbolAt(this.compiler, node.expression)?.flags ?? 0) & ts.SymbolFlags.ValueModule) !== 0
    );
  }

  /** The project's functions, classes, enums and variables that `root` names. */
  private uses(root: ts.Node): ts.Node[] {
    const { ts } = this.compiler;
    const contents = this.read(root);
    return (contents.uses ??= contents.names.flatMap((name) => {
      const isMember = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
      if (isMember && !this.isOfNamespace(name.parent)) return [];
      const symbol = ts.isShorthandPropertyAssignment(name.parent)
        ? this.compiler.checker.getShorthandAssignmentValueSymbol(name.parent)
        : symbolAt(this.compiler, name);
      const declaration = symbol?.declarations?.findLast(
        (node) => node.kind === symbol.valueDeclaration?.kind,
      );
      const file = declaration?.getSourceFile();
      if (
        !declaration ||
        !file ||
        file.isDeclarationFile ||
        isInstalled(file) ||
        isOwnFile(file) ||
        ts.isSourceFile(declaration) ||
        ts.isParameter(declaration)
      )
        return [];
      return file === root.getSourceFile() && declaration.pos >= root.pos && declaration.end <= root.end
        ? []
        : [declaration];
    }));
  }

  /**
   * Collects the literals near a property, breadth first: its own, then those of the declarations it uses, and so on.
   */
  near(property: ts.Node, shape: Shape): Literals {
    const collection = new Collection(NEAR_LIMIT);
    const reached = new Set([property]);
    for (const node of reached) {
      collection.add(this.read(node).literals);
      for (const used of this.uses(node)) if (reached.size < MAX_DECLARATIONS) reached.add(used);
    }
    return {
      ...collection.finish(),
      ...hintsIn(
        this.compiler,
        (node) => this.fold(node, 1),
        [...reached].map((node) => this.read(node)),
        shape,
      ),
    };
  }

  /** The literals of a whole file. `isAlone` is true if none of them depends on a constant in another file. */
  inFile(file: ts.SourceFile): FileLiterals {
    return { literals: this.read(file).literals, isAlone: !this.borrowers.has(file) };
  }

  /** Merges the literals of whole files, which must be given nearest first. */
  far(files: Iterable<Literal[]>): Literals {
    const collection = new Collection(FAR_LIMIT);
    const sources: Literal[][] = [];
    for (const literals of files) if (sources.push(literals) === MAX_FILES) break;
    // Takes a few literals from every file before taking the rest, so that a long test file cannot crowd out the code
    // under test.
    for (const share of [FAR_LIMIT / 4, Infinity])
      for (const literals of sources) collection.add(literals.slice(0, share));
    return collection.finish();
  }
}
