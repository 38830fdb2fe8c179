import type * as ts from "typescript";
import type { Compiler } from "../compiler.js";

interface Internals {
  createSymbol(
    flags: number,
    name: string,
    checkFlags?: number,
  ): ts.Symbol & { links: Record<string, unknown> };
}

const INSTANTIATED = 1;
const ARRAY_MAPPER = 1;

/**
 * `type` with `targets` put for the type parameters `sources`. The checker has no public call for this, but it
 * does it for any symbol that is marked as an instantiation. That holds in TypeScript 5 and 6.
 */
export function instantiate(
  { ts, checker }: Compiler,
  type: ts.Type,
  sources: readonly ts.Type[],
  targets: readonly ts.Type[],
): ts.Type {
  if (sources.length === 0) return type;
  const internals = checker as unknown as Internals;
  const target = internals.createSymbol(ts.SymbolFlags.Property, "generic");
  target.links.type = type;
  const symbol = internals.createSymbol(ts.SymbolFlags.Property, "instance", INSTANTIATED);
  Object.assign(symbol.links, { target, mapper: { kind: ARRAY_MAPPER, sources, targets } });
  return checker.getTypeOfSymbol(symbol);
}

/** The generic type that `type` is an instance of, with its arguments. An alias comes before what it stands for. */
export function instancesOf(
  { ts, checker }: Compiler,
  type: ts.Type,
): { generic: ts.Symbol; args: readonly ts.Type[] }[] {
  const instances =
    type.aliasSymbol && type.aliasTypeArguments
      ? [{ generic: type.aliasSymbol, args: type.aliasTypeArguments }]
      : [];
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  const count = isReference ? ((type as ts.TypeReference).target.typeParameters?.length ?? 0) : 0;
  if (count > 0 && type.symbol)
    instances.push({
      generic: type.symbol,
      args: checker.getTypeArguments(type as ts.TypeReference).slice(0, count),
    });
  return instances;
}

/** The types that an intersection is made of. */
export function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** The types that a union is made of. */
export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}
