/** Reads where each argument of a property comes from. */
import type * as ts from "typescript";
import { ownName } from "../compiler/package-root.js";
import { ownFunction, skipWrapping } from "./calls.js";
import { CompileError, type Compiler, forEachDescendant, locationOf } from "../compiler/compiler.js";

export interface ParameterSite {
  name: string;
  node: ts.ParameterDeclaration | undefined;
  /** The node at which errors about this parameter are reported. */
  at: ts.Node;
  from: ts.Type | "draw" | "case";
  optional: boolean;
  rest: boolean;
}

/** A parameter of a call signature, with its declaration if it has one. */
export interface Declared {
  name: string;
  node: ts.ParameterDeclaration | undefined;
  type: ts.Type;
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
  if (draws === 1 && isDrawn(compiler, node)) return { ...site, from: "draw" };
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

export function isDrawn(compiler: Compiler, node: ts.ParameterDeclaration | undefined): boolean {
  return node?.initializer !== undefined && isDraw(compiler, skipWrapping(compiler, node.initializer));
}

export function inlineParameters(compiler: Compiler, property: ts.SignatureDeclaration): ParameterSite[] {
  const { checker } = compiler;
  return property.parameters
    .filter((node) => nameOf(node) !== "this")
    .map((node) => {
      const typeOf = (): ts.Type =>
        node.type ? checker.getTypeFromTypeNode(node.type) : checker.getTypeAtLocation(node);
      return readParameter(compiler, node, nameOf(node), typeOf, property);
    });
}

export function declaredBy({ ts, checker }: Compiler, signature: ts.Signature): Declared[] {
  return signature.parameters.map((symbol) => {
    const node = symbol.declarations?.find(ts.isParameter);
    return { name: node ? nameOf(node) : symbol.name, node, type: checker.getTypeOfSymbol(symbol) };
  });
}

/**
 * Expands a rest parameter of a tuple type, such as `...args: [a: u8, b: string]`, into one parameter for each item. A
 * function that forwards its arguments has such a type, and the tuple's labels lead to the original declarations.
 */
export function spreadOut({ ts, checker }: Compiler, parameters: readonly Declared[]): Declared[] {
  return parameters.flatMap((parameter) => {
    const tuple = parameter.type as ts.TupleTypeReference;
    if (
      !parameter.node?.dotDotDotToken ||
      !checker.isTupleType(tuple) ||
      tuple.target.combinedFlags & ts.ElementFlags.Variable
    )
      return parameter;
    return tuple.target.elementFlags.map((_, at) => {
      const label = tuple.target.labeledElementDeclarations?.[at];
      const node = label && ts.isParameter(label) ? label : undefined;
      return {
        name: label?.name.getText() ?? `${parameter.name}[${at}]`,
        node,
        type: checker.getTypeArguments(tuple)[at],
      };
    });
  });
}

export function namedParameters(
  compiler: Compiler,
  declared: readonly Declared[],
  argument: ts.Node,
): ParameterSite[] {
  const spread = spreadOut(compiler, declared);
  // Expands `...args` only if one of its items is a `draw` or a `TestCase`. Otherwise it stays a single parameter that
  // holds an array, since stored failures record it that way.
  const needsSpread = spread.some(
    ({ node, type }) => isDrawn(compiler, node) || ownName(type.symbol) === "TestCase",
  );
  return (needsSpread ? spread : declared).map(({ node, name, type }) =>
    readParameter(compiler, node, name, () => type, argument),
  );
}
