/** Reads the property passed to a call: its parameters and its title. */
import type * as ts from "typescript";
import type { Edition } from "../../runtime/editions.js";
import { hashText, hex32 } from "../../runtime/propose/random.js";
import type { Site } from "../../runtime/schema.js";
import { CompileError, type Compiler, locationOf } from "../compiler/compiler.js";
import type { SyntaxReader } from "../derive/syntax/hints.js";
import { type Call, skipWrapping } from "./calls.js";
import { functionBehind } from "./candidates.js";
import { refuseForwarding, trueParameters } from "./indirection.js";
import { inlineParameters, namedParameters, type ParameterSite } from "./parameters.js";
import { checkResult, meaningOfFalsy } from "./results.js";
import { contains } from "./watch/syntax.js";

export interface PropertySite {
  /** The declaration of the function's signature, or the argument expression if there is none. */
  code: ts.Node;
  /** The function that will really run, if it can be determined. */
  real: ts.FunctionLikeDeclaration | undefined;
  argument: ts.Node;
  parameters: ParameterSite[];
  falsyFails: Site["falsyFails"];
}

export function readProperty(compiler: SyntaxReader, site: Call, edition: Edition): PropertySite {
  const { ts, checker } = compiler;
  const { callee, node: call } = site;
  const given = call.arguments.at(callee === "property" ? 1 : 0);
  const inner = given && skipWrapping(compiler, given);
  const isInline = inner !== undefined && (ts.isArrowFunction(inner) || ts.isFunctionExpression(inner));
  const signatures = given && !isInline ? checker.getTypeAtLocation(given).getCallSignatures() : [];
  if (given === undefined || (!isInline && signatures.length !== 1)) {
    const problem = signatures.length > 1 ? "is overloaded" : "is not known to be a function";
    throw new CompileError(
      `The property of \`${callee}\` ${problem}.\n  Pass one function with typed parameters, such as \`(x: u8) => ...\`.`,
      locationOf(given ?? call),
    );
  }
  const real = functionBehind(compiler, given);
  const signature = (): ts.Signature =>
    isInline ? (checker.getSignatureFromDeclaration(inner) as ts.Signature) : signatures[0];
  refuseForwarding(compiler, callee, given, real, isInline ? undefined : signatures[0]);
  const parameters = isInline
    ? inlineParameters(compiler, inner)
    : namedParameters(compiler, trueParameters(compiler, callee, given, signatures[0], real), given);
  const code = isInline ? inner : (signatures[0].declaration ?? given);
  checkResult(compiler, site, { given, code: real ?? code, signature }, edition);
  return {
    code,
    real,
    argument: given,
    parameters,
    falsyFails: meaningOfFalsy(compiler, given, real, edition),
  };
}

/**
 * Whether a call may run with different data each time, because it is in a helper function, a loop or a table test such
 * as `test.each`.
 */
export function isShared({ ts }: Compiler, call: ts.Node): boolean {
  const repeats = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) ||
    (ts.isFunctionLike(node) &&
      (!ts.isCallExpression(node.parent) ||
        /\.(?:each|for|forEach|map|flatMap)\b/.test(node.parent.expression.getText())));
  return ts.findAncestor(call, repeats) !== undefined;
}

/** Whether a property calls a snapshot matcher, which stores a separately numbered snapshot for each call. */
export function hasSnapshot({ ts }: Compiler, property: ts.Node): boolean {
  return contains(
    property,
    (node) =>
      ts.isCallExpression(node) &&
      /\.(?:toMatchSnapshot|toThrowErrorMatchingSnapshot)$|^t\.(?:assert\.)?snapshot$/.test(
        node.expression.getText(),
      ),
  );
}

/** The titles of the suites and the test around a call, or else the name of the function around it. */
export function titleOf({ ts }: Compiler, call: ts.CallExpression): string {
  const titles: string[] = [];
  let name = "";
  for (let node: ts.Node = call; node.parent; node = node.parent) {
    const first = ts.isCallExpression(node) && node.arguments.length > 1 ? node.arguments[0] : undefined;
    if (first && ts.isStringLiteralLike(first)) titles.unshift(first.text);
    else if (first && ts.isTemplateExpression(first))
      titles.unshift(first.getText().slice(1, -1).replace(/\r\n/g, "\n"));
    else if (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node))
      name ||= node.name?.getText() ?? "";
  }
  return titles.join(" > ") || name;
}

/**
 * Hashes a property's source. It ignores white space, quotes, commas, semicolons and parentheses, so that reformatting
 * does not change the hash.
 */
export function hashOf(code: ts.Node): string {
  return hex32(hashText(code.getText().replace(/[\s;,'"`()]/g, "")));
}
