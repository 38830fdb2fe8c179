/**
 * Wraps the private TypeScript APIs that any host may need. `canary.ts` checks these functions on untested versions.
 */
import type * as ts from "typescript";
import type { Compiler } from "./compiler.js";

/** The checker's private data on a synthetic property, such as a property of a mapped type or an intersection. */
export interface Links {
  containingType?: ts.Type;
  mappedType?: ts.Type & { declaration: ts.MappedTypeNode };
  syntheticOrigin?: ts.Symbol;
  /** In `{ [K in Keys as Name]: V }`, `keyType` is this property's `K`, and `nameType` is its resulting name. */
  keyType?: ts.Type;
  nameType?: ts.Type;
}

/** The fields of a `.tsbuildinfo` file that we edit. */
interface BuildInfo {
  fileInfos?: (string | { version: string })[];
  checkPending?: boolean;
}

/** A program that has `getBuildInfo` if it belongs to a watch or an incremental build. */
export type BuiltProgram = ts.Program & { getBuildInfo?(): BuildInfo };

/** A source file with the version that TypeScript's builder tracks. The file is emitted again when that changes. */
export type VersionedFile = ts.SourceFile & { version?: string };

interface Checker extends ts.TypeChecker {
  createSymbol(
    flags: number,
    name: string,
    checkFlags?: number,
  ): ts.Symbol & { links: Record<string, unknown> };
  getUnionType(types: readonly ts.Type[]): ts.Type;
}

interface Type extends ts.Type {
  intrinsicName?: string;
  mapper?: object;
  modifiersType?: ts.Type;
  constraint?: ts.Type;
}

interface Node extends ts.Node {
  locals?: ts.SymbolTable;
  symbol?: ts.Symbol;
}

interface File extends ts.SourceFile {
  imports?: readonly ts.StringLiteralLike[];
  originalFileName?: string;
  parseDiagnostics: readonly ts.DiagnosticWithLocation[];
}

/** `CheckFlags.Instantiated` and `TypeMapKind.Array`. */
const [INSTANTIATED, ARRAY_MAPPER] = [1, 1];

/**
 * Applies a type mapper to `type`. The checker has no API for this, so this creates a symbol flagged as instantiated
 * and asks for its type, which makes the checker apply the mapper.
 */
function mapType({ ts, checker }: Compiler, type: ts.Type, mapper: object): ts.Type {
  const target = (checker as Checker).createSymbol(ts.SymbolFlags.Property, "generic");
  target.links.type = type;
  const symbol = (checker as Checker).createSymbol(ts.SymbolFlags.Property, "instance", INSTANTIATED);
  Object.assign(symbol.links, { target, mapper });
  return checker.getTypeOfSymbol(symbol);
}

/** Instantiates `type`, replacing each type parameter in `sources` with the matching type in `targets`. */
export function instantiate(
  compiler: Compiler,
  type: ts.Type,
  sources: readonly ts.Type[],
  targets: readonly ts.Type[],
): ts.Type {
  return sources.length === 0 ? type : mapType(compiler, type, { kind: ARRAY_MAPPER, sources, targets });
}

/** Instantiates `type` with the type arguments of `instance`. With `Box<string>`, for example, `T` becomes `string`. */
export function instantiateAs(compiler: Compiler, type: ts.Type, instance: ts.Type): ts.Type {
  const { mapper } = instance as Type;
  return mapper ? mapType(compiler, type, mapper) : type;
}

/**
 * The type of a node built with `ts.factory`. The checker accepts only nodes that look parsed and are inside a
 * statement, so this mutates the node's flags and parents first.
 */
export function typeOfMadeNode({ program, checker }: Compiler, node: ts.TypeNode): ts.Type {
  const adopt = (child: ts.Node, parent: ts.Node | undefined): void => {
    Object.assign(child, { parent, flags: 0 });
    child.forEachChild((inner) => adopt(inner, child));
  };
  adopt(node, program.getSourceFiles().find(({ statements }) => statements.length > 0)?.statements[0]);
  return checker.getTypeFromTypeNode(node);
}

export const unionOfTypes = ({ checker }: Compiler, types: readonly ts.Type[]): ts.Type =>
  (checker as Checker).getUnionType(types);

/** Returns "any" for an explicit `any`, and a different name for the `any` that replaces an unresolved type. */
export const intrinsicNameOf = (type: ts.Type): string | undefined => (type as Type).intrinsicName;

/** The `T` in `{ [K in keyof T]: ... }`. It is available only after the mapped type's properties have been listed. */
export const sourceOfMapped = (type: ts.Type): ts.Type | undefined => (type as Type).modifiersType;

/** A type parameter's declared constraint. It is available only after its base constraint has been requested. */
export const writtenConstraintOf = (parameter: ts.Type): ts.Type | undefined =>
  (parameter as Type).constraint;

export const checkerLinks = (property: ts.Symbol): Links => (property as { links?: Links }).links ?? {};

/** The names that a scope declares. */
export const localsOf = (node: ts.Node): ts.SymbolTable | undefined => (node as Node).locals;

/** The symbol that a node declares. */
export const declaredBy = (node: ts.Node): ts.Symbol | undefined => (node as Node).symbol;

/** The specifiers of a file's imports and re-exports, type-only and dynamic ones too. */
export const specifiersIn = (file: ts.SourceFile): readonly ts.StringLiteralLike[] =>
  (file as File).imports ?? [];

/**
 * The file's name, or for a declaration file of a referenced project, the name of the source that it was built from.
 */
export const sourceNameOf = (file: ts.SourceFile): string => (file as File).originalFileName ?? file.fileName;

export const syntaxErrorsIn = (file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] =>
  (file as File).parseDiagnostics;
