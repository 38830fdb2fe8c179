/** Finds example calls of an export, with literal arguments, in its doc comment, the README and the tests. */
import type * as ts from "typescript";
import { CALLBACK } from "./assignment.js";
import { forEachDescendant } from "../../transformer/compiler/compiler.js";
import { loadToolchain } from "../../transformer/program/typescript.js";

const MOST_EXAMPLES = 200;
const MOST_WORDS = 200;
/** How many characters are parsed for one call. */
const LONGEST_CALL = 1500;
const UNKNOWN = Symbol("unknown");
const WORDS: Record<string, unknown> = { true: true, false: false, null: null, undefined, NaN, Infinity };

function expressionAt(text: string, start: number): ts.Expression | undefined {
  const { ts } = loadToolchain();
  const [first] = ts.createSourceFile(
    "a.ts",
    `x=${text.slice(start, start + LONGEST_CALL)}`,
    ts.ScriptTarget.Latest,
    true,
  ).statements;
  return ((first as ts.ExpressionStatement).expression as ts.BinaryExpression | undefined)?.right;
}

/**
 * Evaluates a literal expression, or returns `UNKNOWN` if it cannot. `lookUp` returns the value of a named variable.
 */
function valueOf(node: ts.Node | undefined, lookUp: (name: string) => unknown): unknown {
  const { ts } = loadToolchain();
  if (node === undefined) return UNKNOWN;
  const all = (nodes: readonly ts.Node[] = []): unknown[] | undefined => {
    const values = nodes.map((one) => valueOf(one, lookUp));
    return values.includes(UNKNOWN) ? undefined : values;
  };
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBigIntLiteral(node)) return BigInt(node.text.slice(0, -1));
  if (ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node))
    return valueOf(node.expression, lookUp);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const operand = valueOf(node.operand, lookUp);
    return typeof operand === "number" || typeof operand === "bigint" ? -operand : UNKNOWN;
  }
  if (
    ts.isPrefixUnaryExpression(node) &&
    node.operator === ts.SyntaxKind.PlusToken &&
    ts.isNumericLiteral(node.operand)
  )
    return valueOf(node.operand, lookUp);
  if (ts.isArrayLiteralExpression(node)) return all(node.elements) ?? UNKNOWN;
  if (ts.isFunctionLike(node)) return CALLBACK;
  if (ts.isObjectLiteralExpression(node)) {
    const values = all(
      node.properties.map((one) => (ts.isPropertyAssignment(one) ? one.initializer : (one.name ?? one))),
    );
    return values
      ? Object.fromEntries(node.properties.map(({ name }, at) => [(name as ts.Identifier).text, values[at]]))
      : UNKNOWN;
  }
  if (ts.isNewExpression(node) && /^(?:Date|Set|Map)$/.test(node.expression.getText())) {
    const args = all(node.arguments);
    try {
      return args
        ? Reflect.construct(Reflect.get(globalThis, node.expression.getText()) as () => unknown, args)
        : UNKNOWN;
    } catch {
      return UNKNOWN;
    }
  }
  return Object.hasOwn(WORDS, node.getText())
    ? WORDS[node.getText()]
    : ts.isIdentifier(node)
      ? lookUp(node.text)
      : UNKNOWN;
}

const escaped = (name: string): string => name.replaceAll("$", "\\$");

/**
 * Finds the calls of `name` in `texts`. `examples` has each call's arguments, up to the first that cannot be evaluated.
 * `words` has the string literals of every text that contains such an argument.
 */
export function examplesIn(
  texts: readonly string[],
  name: string,
): { examples: unknown[][]; words: string[] } {
  const { ts } = loadToolchain();
  const [examples, words] = [[] as unknown[][], new Set<string>()];
  for (const whole of texts.filter((text) => text.includes(name))) {
    const text = whole.replace(/^\s*\* ?/gm, "");
    let isTable = false;
    for (const { index } of text.matchAll(
      new RegExp(`(?<![\\w$]|function )${escaped(name)}(?=(?:<.*?>)?\\()`, "g"),
    )) {
      if (examples.length === MOST_EXAMPLES) break;
      let call: ts.CallExpression | undefined;
      forEachDescendant(expressionAt(text, index) ?? ts.factory.createNull(), (node) => {
        if (ts.isCallExpression(node) && node.expression.getText() === name) call ??= node;
      });
      const lookUp = (constant: string, depth = 0): unknown => {
        const declared = [
          ...text
            .slice(0, index)
            .matchAll(new RegExp(`\\b(?:const|let|var) ${escaped(constant)}\\b[^=\\n]*=`, "g")),
        ].at(-1);
        return declared && depth < 3
          ? valueOf(expressionAt(text, declared.index + declared[0].length), (inner) =>
              lookUp(inner, depth + 1),
            )
          : UNKNOWN;
      };
      const args = call?.arguments.map((argument) => valueOf(argument, lookUp)) ?? [];
      const known = args.includes(UNKNOWN) ? args.slice(0, args.indexOf(UNKNOWN)) : args;
      if (known.length > 0) examples.push(known);
      isTable ||= known.length < args.length;
    }
    // An argument that cannot be evaluated may come from a table of inputs that a test loops over, so collect all the
    // string literals in that text.
    for (const [, , word] of isTable ? text.matchAll(/(["'`])([^"'`\\\n]{1,100})\1/g) : [])
      if (words.size < MOST_WORDS) words.add(word);
  }
  return { examples, words: [...words] };
}
