import type * as ts from "typescript";
import { type Compiler, isInstalled } from "./compiler.js";
import { instantiate, instantiateAs, typeOfMadeNode } from "./internals.js";
import { ownName } from "./package-root.js";

/** How many types `holdsRule` collects before it gives up. A generic type can expand forever. */
const MOST_SEARCHED = 2000;

/**
 * Slices a tuple type, as `Array.slice` does a value. The checker has no API for this, so this builds a tuple of the
 * right shape, such as `[A, B]`, and instantiates it.
 */
export function sliceOf(
  compiler: Compiler,
  tuple: ts.TupleTypeReference,
  start: number,
  end: number,
): ts.Type {
  const { ts, checker } = compiler;
  const { factory } = ts;
  const types = checker.getTypeArguments(tuple).slice(start, end);
  const elements = tuple.target.elementFlags.slice(start, end).map((flags) => {
    const node = factory.createKeywordTypeNode(ts.SyntaxKind.UnknownKeyword);
    if (flags & ts.ElementFlags.Variable)
      return factory.createRestTypeNode(factory.createArrayTypeNode(node));
    return flags & ts.ElementFlags.Optional ? factory.createOptionalTypeNode(node) : node;
  });
  const { target } = typeOfMadeNode(compiler, factory.createTupleTypeNode(elements)) as ts.TypeReference;
  return instantiate(compiler, target, (target.typeParameters ?? []).slice(0, types.length), types);
}

/** Builds the type `a & b`. The checker has no API for this, so this instantiates `Object.assign`'s result, `T & U`. */
export function intersection(compiler: Compiler, a: ts.Type, b: ts.Type): ts.Type {
  const { ts, checker } = compiler;
  const object = checker.resolveName("Object", undefined, ts.SymbolFlags.Value, false);
  const assign = object && checker.getTypeOfSymbol(object).getProperty("assign");
  const both = assign && checker.getTypeOfSymbol(assign).getCallSignatures()[0];
  if (both?.typeParameters?.length !== 2) return checker.getNeverType();
  return instantiate(compiler, both.getReturnType(), both.typeParameters, [a, b]);
}

/**
 * Whether `type` contains, at any depth, a constraint from a wrapper or from a type such as `u8`. The checker ignores
 * these constraints, so that `number` is assignable to `u8`.
 */
export function holdsRule(compiler: Compiler, type: ts.Type): boolean {
  const { ts, checker } = compiler;
  const reached = new Set([type]);
  for (const one of reached) {
    // Ignores `noNegativeZero`, which is the only constraint in `Json`. Counting it would make callers intersect their
    // type with every arm of `Json`, which is not worth the cost.
    if (ownName(one.symbol) === "Rule" && !checker.typeToString(one).includes('"noNegativeZero"'))
      return true;
    if (ownName(one.symbol) === "Rule") continue;
    if (reached.size > MOST_SEARCHED) return false;
    const declaration = one.symbol?.declarations?.[0];
    const isObject = one.flags & ts.TypeFlags.Object;
    // Skips the properties of a library's type, which contain no wrappers. Its type arguments still may.
    const isLibrary =
      declaration && !ts.isMappedTypeNode(declaration) && isInstalled(declaration.getSourceFile());
    const inner = [
      ...(one.isUnionOrIntersection() ? one.types : []),
      ...(isObject && (one as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference
        ? checker.getTypeArguments(one as ts.TypeReference)
        : []),
      ...(isObject && !isLibrary ? one.getProperties().map((field) => checker.getTypeOfSymbol(field)) : []),
      ...(isObject ? checker.getIndexInfosOfType(one).flatMap((info) => [info.keyType, info.type]) : []),
    ];
    for (const part of inner) reached.add(part);
  }
  return false;
}

/**
 * Intersects `types`. If one type already implies another, as `"a"` implies `string`, the narrower is kept as it is.
 */
export function intersect(compiler: Compiler, types: readonly ts.Type[]): ts.Type {
  const { ts, checker } = compiler;
  const implies = (a: ts.Type, b: ts.Type): boolean =>
    checker.isTypeAssignableTo(a, b) && !holdsRule(compiler, b);
  return types.reduce((a, b) => {
    if (a === b || b.flags & ts.TypeFlags.Any || implies(a, b)) return a;
    return implies(b, a) ? b : intersection(compiler, a, b);
  });
}

export interface Instance {
  generic: ts.Symbol;
  args: readonly ts.Type[];
}

/**
 * For an object type written inside a generic alias, such as `{ item: T }` in `type Box<T> = { item: T } | null`,
 * returns its symbol with the alias's type arguments. Returns an empty list for any other type.
 */
function literalInstance(compiler: Compiler, type: ts.Type): Instance[] {
  const { ts, checker } = compiler;
  const alias = ts.findAncestor(type.symbol?.declarations?.[0], ts.isTypeAliasDeclaration);
  if (alias?.typeParameters === undefined || !(type.flags & ts.TypeFlags.Object)) return [];
  const parameters = alias.typeParameters.map((node) => checker.getTypeAtLocation(node));
  return [
    {
      generic: type.symbol,
      args: parameters.map((one) => instantiateAs(compiler, one, type)),
    },
  ];
}

/**
 * The generic types that `type` is an instance of, each with its type arguments. An alias is listed before the type
 * that it resolves to.
 */
export function instancesOf(compiler: Compiler, type: ts.Type): Instance[] {
  const { ts, checker } = compiler;
  const { aliasSymbol, aliasTypeArguments } = type;
  const alias = aliasSymbol && aliasTypeArguments ? [{ generic: aliasSymbol, args: aliasTypeArguments }] : [];
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  if (!isReference) return [...alias, ...literalInstance(compiler, type)];
  const count = (type as ts.TypeReference).target.typeParameters?.length ?? 0;
  if (count === 0 || type.symbol === undefined) return alias;
  const args = checker.getTypeArguments(type as ts.TypeReference).slice(0, count);
  return [...alias, { generic: type.symbol, args }];
}

/** The base types of the interface `type`, instantiated with its type arguments. Empty if it is not an interface. */
export function basesOf(compiler: Compiler, type: ts.Type): ts.Type[] {
  const declared = (type as ts.TypeReference).target ?? type;
  if (!declared.isClassOrInterface() || declared.symbol.flags & compiler.ts.SymbolFlags.Class) return [];
  const args = instancesOf(compiler, type).at(-1)?.args ?? [];
  return compiler.checker
    .getBaseTypes(declared)
    .flatMap((base) => partsOf(instantiate(compiler, base, declared.typeParameters ?? [], args)));
}

/** The types that an intersection is made of. */
export function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** The types that a union is made of. */
export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}
