/** The ways in which an export can be called, and what can then be called on its result. */
import type * as ts from "typescript";
import { type CallForm, SETTER } from "./assignment.js";
import type { TypeScript } from "../../transformer/compiler/compiler.js";
import { constructorsOf } from "../../transformer/derive/families/objects/classes.js";
import type { Version } from "./version.js";

const MAX_DEPTH = 3;

export interface Callable extends CallForm {
  /** `undefined` if the declaration names a type that is not installed. Arbitrary arguments are then tried. */
  signature: ts.Signature | undefined;
}

/** Whether a member is public and is declared by the compared code, rather than by a built-in or a dependency. */
function isOwnMember({ analysis, tree }: Version, { name, declarations = [] }: ts.Symbol): boolean {
  const { ts, program } = analysis.compiler;
  const isOwn = (node: ts.Declaration): boolean => {
    const file = node.getSourceFile();
    const isPrivate = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    return (
      !isPrivate &&
      !program.isSourceFileDefaultLibrary(file) &&
      (tree.isOwn(file.fileName) || tree.declares(file.fileName))
    );
  };
  return !/^[_#]/.test(name) && declarations.some(isOwn);
}

/** Returns each method of `type` with its signatures. The type's own call signatures have the method name "". */
export function methodsOf(
  version: Version,
  type: ts.Type,
  withSetters = false,
): [method: string, signatures: readonly ts.Signature[]][] {
  const { ts, checker } = version.analysis.compiler;
  const value = checker.getNonNullableType(type);
  const members = value.getProperties().filter((member) => isOwnMember(version, member));
  const methods = members.map((member): [string, readonly ts.Signature[]] => {
    const setter = withSetters ? member.declarations?.find(ts.isSetAccessor) : undefined;
    return setter
      ? [SETTER + member.name, [checker.getSignatureFromDeclaration(setter) as ts.Signature]]
      : [member.name, checker.getTypeOfSymbol(member).getCallSignatures()];
  });
  return [["", value.getCallSignatures()] as (typeof methods)[number], ...methods].filter(
    ([, all]) => all.length > 0,
  );
}

/**
 * Returns the call signatures and methods of `type`, including those in nested object literals, as in `api.users.path`.
 */
function functionsIn(version: Version, type: ts.Type, path: string[]): Callable[] {
  const { ts, checker } = version.analysis.compiler;
  const own = methodsOf(version, type).flatMap(([name, all]) =>
    all.map((signature) => ({ members: name ? [...path, name] : path, isNew: false, signature })),
  );
  const members = path.length < MAX_DEPTH ? type.getProperties() : [];
  const nested = members.flatMap((member) => {
    const inner = isOwnMember(version, member) ? checker.getTypeOfSymbol(member) : undefined;
    const isLiteral = inner && (inner.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral;
    return isLiteral ? functionsIn(version, inner, [...path, member.name]) : [];
  });
  return [...own, ...nested];
}

/**
 * Returns every way to call an export: its constructors, its overloads, and members such as a class's static methods.
 */
export function callablesOf(version: Version, symbol: ts.Symbol): Callable[] {
  const { compiler } = version.analysis;
  const { ts, checker } = compiler;
  // Skip a whole module, as in `export * as utils`. Its functions are compared in the file that declares them.
  if (symbol.declarations?.some(ts.isSourceFile)) return [];
  const type = checker.getTypeOfSymbol(symbol);
  if (type.flags & ts.TypeFlags.Any && symbol.valueDeclaration?.getSourceFile().isDeclarationFile)
    return [{ members: [], isNew: false, signature: undefined }];
  const isAbstract = symbol.declarations?.some(
    (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract,
  );
  return [
    ...(isAbstract ? [] : constructorsOf(compiler, type)).map((signature) => ({
      members: [],
      isNew: true,
      signature,
    })),
    ...functionsIn(version, type, []),
  ];
}

/**
 * Normalises a line from `describeSignatures` by sorting the arms of each union. The checker prints arms in the order
 * in which it first saw them, which can differ between the sides.
 */
export function inOneOrder(ts: TypeScript, line: string): string {
  const text = (node: ts.Node): string => {
    if (ts.isUnionTypeNode(node)) return node.types.map(text).sort().join("|");
    return node.getChildCount() === 0 ? node.getText() : node.getChildren().map(text).join(" ");
  };
  const member = line.replace(/^[^(<]*/, (name) => JSON.stringify(name));
  return text(ts.createSourceFile("a.ts", `interface A { ${member} }`, ts.ScriptTarget.Latest, true));
}

/** A line for each signature of the export, and of the methods of its instances. */
export function describeSignatures(version: Version, symbol: ts.Symbol): string[] {
  const { ts, checker } = version.analysis.compiler;
  // Print aliases by name, since expanding a recursive alias can exhaust the memory.
  const { NoTruncation, UseAliasDefinedOutsideCurrentScope } = ts.TypeFormatFlags;
  const text = (signature: ts.Signature): string =>
    checker
      .signatureToString(signature, undefined, NoTruncation | UseAliasDefinedOutsideCurrentScope)
      .replace(/import\(".*?"[^)]*\)\./g, "");
  const lines = callablesOf(version, symbol).flatMap(({ members, isNew, signature }) =>
    signature === undefined
      ? []
      : [
          (isNew ? "new " : members.join(".")) + text(signature),
          ...(isNew ? methodsOf(version, signature.getReturnType()) : []).flatMap(([name, all]) =>
            all.map((one) => `.${name}${text(one)}`),
          ),
        ],
  );
  return [...new Set(lines)];
}
