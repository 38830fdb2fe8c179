/** Every use of what TypeScript does not declare. `canary.ts` checks these on a version that we have not tested. */
import type * as ts from "typescript";
import type { Compiler } from "./compiler.js";

/** What the checker keeps on a property that it made. */
export interface Links {
  containingType?: ts.Type;
  mappedType?: ts.Type & { declaration: ts.MappedTypeNode };
  syntheticOrigin?: ts.Symbol;
  /** What a mapped type's parameter stood for, and the key that came of it. */
  keyType?: ts.Type;
  nameType?: ts.Type;
}

/** The part of a `.tsbuildinfo` file that is edited. */
interface BuildInfo {
  fileInfos?: (string | { version: string })[];
  checkPending?: boolean;
}

/** A program that a watch or an incremental build drives has this method. */
export type BuiltProgram = ts.Program & { getBuildInfo?(): BuildInfo };

/** A builder emits a file again when its version changes. */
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

/** The checker has no call that applies a mapper to a type, but it does so for a symbol that is marked as an instance. */
function mapType({ ts, checker }: Compiler, type: ts.Type, mapper: object): ts.Type {
  const target = (checker as Checker).createSymbol(ts.SymbolFlags.Property, "generic");
  target.links.type = type;
  const symbol = (checker as Checker).createSymbol(ts.SymbolFlags.Property, "instance", INSTANTIATED);
  Object.assign(symbol.links, { target, mapper });
  return checker.getTypeOfSymbol(symbol);
}

/** `type` with `targets` put for the type parameters `sources`. */
export function instantiate(
  compiler: Compiler,
  type: ts.Type,
  sources: readonly ts.Type[],
  targets: readonly ts.Type[],
): ts.Type {
  return sources.length === 0 ? type : mapType(compiler, type, { kind: ARRAY_MAPPER, sources, targets });
}

/** `type` with the arguments that `instance` was made with. */
export function instantiateAs(compiler: Compiler, type: ts.Type, instance: ts.Type): ts.Type {
  const { mapper } = instance as Type;
  return mapper ? mapType(compiler, type, mapper) : type;
}

/** The type of a node that the factory made. The checker reads only nodes that seem to be parsed and to lie in a statement. */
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

/** "any" for the `any` that somebody wrote, and another name for a type that could not be resolved. */
export const intrinsicNameOf = (type: ts.Type): string | undefined => (type as Type).intrinsicName;

/** What a mapped type maps over. It is known once the type's properties have been listed. */
export const sourceOfMapped = (type: ts.Type): ts.Type | undefined => (type as Type).modifiersType;

/** A type parameter's constraint as it was written. It is known once its base constraint has been asked for. */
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

/** For a declaration file of a referenced project, the name of its source. */
export const sourceNameOf = (file: ts.SourceFile): string => (file as File).originalFileName ?? file.fileName;

export const syntaxErrorsIn = (file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] =>
  (file as File).parseDiagnostics;
