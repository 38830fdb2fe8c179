/** Reads what a call says about its property: the parameters, and what to call it. */
import type * as ts from "typescript";
import { hashText, hex32 } from "../../runtime/choices/random.js";
import { CompileError, forEachDescendant, locationOf, type Compiler } from "../compiler/compiler.js";
import { ownName } from "../compiler/package-root.js";
import { ownFunction, skipWrapping, type Call } from "./calls.js";
import { otherCandidate } from "./candidates.js";

export interface ParameterSite {
  name: string;
  node: ts.ParameterDeclaration | undefined;
  /** Where an error about it is shown. */
  at: ts.Node;
  from: ts.Type | "draw" | "case";
  optional: boolean;
  rest: boolean;
}

export interface PropertySite {
  /** The function's declaration, or else the argument that stands for it. */
  code: ts.Node;
  argument: ts.Node;
  parameters: ParameterSite[];
}

function isDraw(compiler: Compiler, node: ts.Node): boolean {
  return compiler.ts.isCallExpression(node) && ownFunction(compiler, node.expression) === "draw";
}

function readParameter(
  compiler: Compiler,
  node: ts.ParameterDeclaration | undefined,
  name: string,
  typeOf: () => ts.Type,
  argument: ts.Node,
): ParameterSite {
  const { ts, checker } = compiler;
  const isHere = node !== undefined && node.getSourceFile() === argument.getSourceFile();
  const site = {
    name,
    node,
    at: isHere ? node : argument,
    optional: node?.questionToken !== undefined,
    rest: node?.dotDotDotToken !== undefined,
  };
  let draws = 0;
  if (node) forEachDescendant(node, (part) => void (isDraw(compiler, part) && draws++));
  if (draws === 1 && node?.initializer && isDraw(compiler, skipWrapping(compiler, node.initializer)))
    return { ...site, from: "draw" };
  if (draws > 0) {
    throw new CompileError(
      `The default of \`${name}\` must be one call of \`draw\`, with no other draw in it or around it.\n  Combine strategies inside it, with \`map\`, \`tuple\` or \`flatMap\`.`,
      locationOf(site.at),
    );
  }
  const type = typeOf();
  const inner = site.rest ? (checker.getIndexTypeOfType(type, ts.IndexKind.Number) ?? type) : type;
  if (
    node &&
    !node.type &&
    (inner.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never) ||
      (ts.isFunctionLike(argument) && !node.initializer))
  ) {
    throw new CompileError(
      `The parameter \`${name}\` has no type, so there is nothing to generate.\n  Give it one, as in \`${name}: u8\`, or a strategy, as in \`${name} = draw(strategy)\`.`,
      locationOf(site.at),
    );
  }
  return { ...site, from: ownName(type.symbol) === "TestCase" ? "case" : type };
}

function nameOf(node: ts.ParameterDeclaration): string {
  return node.name.getText().replace(/\s+/g, " ");
}

function mayReturnPromise(
  compiler: Compiler,
  code: ts.Node,
  signature: () => ts.Signature | undefined,
): boolean {
  const { ts, checker } = compiler;
  if (ts.isFunctionLike(code) && ts.getCombinedModifierFlags(code) & ts.ModifierFlags.Async) return true;
  const body = (code as ts.FunctionLikeDeclaration).body;
  let returns = body === undefined || !ts.isBlock(body);
  // Inferring a return type checks the body, so that is done only where there is a value to infer from.
  if (body && !returns) {
    forEachDescendant(body, (node) => {
      returns ||= ts.isReturnStatement(node) && node.expression !== undefined;
      return !ts.isFunctionLike(node);
    });
  }
  const result = returns ? signature()?.getReturnType() : undefined;
  return (
    result !== undefined &&
    (result.isUnion() ? result.types : [result]).some(
      (type) => checker.getPropertyOfType(type, "then") !== undefined,
    )
  );
}

function isDropped({ ts }: Compiler, call: ts.Node): boolean {
  let { parent } = call;
  while (ts.isParenthesizedExpression(parent)) parent = parent.parent;
  return ts.isExpressionStatement(parent);
}

function inlineParameters(compiler: Compiler, property: ts.SignatureDeclaration): ParameterSite[] {
  const { checker } = compiler;
  return property.parameters
    .filter((node) => nameOf(node) !== "this")
    .map((node) => {
      const typeOf = (): ts.Type =>
        node.type ? checker.getTypeFromTypeNode(node.type) : checker.getTypeAtLocation(node);
      return readParameter(compiler, node, nameOf(node), typeOf, property);
    });
}

function namedParameters(compiler: Compiler, signature: ts.Signature, argument: ts.Node): ParameterSite[] {
  const { ts, checker } = compiler;
  return signature.parameters.map((symbol) => {
    const node = symbol.declarations?.find(ts.isParameter);
    return readParameter(
      compiler,
      node,
      node ? nameOf(node) : symbol.name,
      () => checker.getTypeOfSymbol(symbol),
      argument,
    );
  });
}

export function readProperty(compiler: Compiler, { callee, node: call }: Call): PropertySite {
  const { ts, checker } = compiler;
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
  const other = isInline ? undefined : otherCandidate(compiler, given, signatures[0]);
  if (other) {
    throw new CompileError(
      `The property of \`${callee}\` may be one of several functions whose parameters differ, such as \`${other.getText().split("\n")[0].slice(0, 40)}\`.\n  Call \`${callee}\` once for each of them.`,
      locationOf(given),
    );
  }
  const code = isInline ? inner : (signatures[0].declaration ?? given);
  if (
    callee !== "property" &&
    isDropped(compiler, call) &&
    mayReturnPromise(compiler, code, () =>
      isInline ? checker.getSignatureFromDeclaration(inner) : signatures[0],
    )
  ) {
    throw new CompileError(
      `This property is async, but the promise of \`${callee}\` is dropped, so a failure would go unseen.\n  Write \`await ${callee}(...)\`, or return it.`,
      locationOf(call.expression),
    );
  }
  const parameters = isInline
    ? inlineParameters(compiler, inner)
    : namedParameters(compiler, signatures[0], given);
  return { code, argument: given, parameters };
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

/** It outlives reformatting, since white space, quotes and trailing punctuation are left out. */
export function hashOf(code: ts.Node): string {
  return hex32(hashText(code.getText().replace(/[\s;,'"`()]/g, "")));
}
