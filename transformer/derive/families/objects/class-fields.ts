/** Decides which fields of a marked class are assigned generated values after its constructor has run. */
import type * as ts from "typescript";
import { declaredTypeOf } from "../../../compiler/symbols.js";
import { isHidden, isSetFromOutside } from "./fields.js";
import type { Deriver } from "../../drafts/deriver.js";
import { type Compiler, forEachDescendant } from "../../../compiler/compiler.js";

/** Whether the signature is a mixin's `(...args: any[])`, which hides the parameters of the real constructor. */
export function hidesConstructor(
  { ts, checker }: Compiler,
  { declaration, parameters }: ts.Signature,
  instance: ts.Type,
): boolean {
  if (
    declaration === undefined ||
    instance.symbol.declarations?.includes(declaration.parent as ts.Declaration)
  )
    return false;
  if (parameters.length === 0) return !ts.isConstructorDeclaration(declaration);
  const isRest = (declaration.parameters[0] as ts.ParameterDeclaration).dotDotDotToken !== undefined;
  const type = checker.getTypeOfSymbol(parameters[0]);
  const item = type.getNumberIndexType() ?? type;
  return isRest && (item.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never)) !== 0;
}

function isAssigned({ ts }: Compiler, constructor: ts.Node | undefined, name: string): boolean {
  let found = false;
  if (constructor)
    forEachDescendant(constructor, (node) => {
      found ||=
        ts.isBinaryExpression(node) &&
        node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
        node.left.getText() === `this.${name}`;
      return node === constructor || !ts.isFunctionLike(node);
    });
  return found;
}

/**
 * The names of the fields to generate: public fields that nothing sets, such as `id!: string`, and in edition 2 also
 * mutable fields with an initial value.
 */
export function generatedFields({ compiler, canon }: Deriver, instance: ts.Type): string[] {
  const { ts, checker } = compiler;
  const signatures = checker.getTypeOfSymbol(instance.symbol).getConstructSignatures();
  const isConstructorHidden = signatures.some((signature) => hidesConstructor(compiler, signature, instance));
  const constructors = isConstructorHidden ? [] : signatures.flatMap(({ declaration }) => declaration ?? []);
  /**
   * Whether `field` is declared in the class that declares one of `constructors`, or in a base of that class. The
   * constructor is assumed to set all such fields.
   */
  const isConstructed = (field: ts.Symbol): boolean =>
    constructors.some(
      ({ parent }) => ts.isClassLike(parent) && declaredTypeOf(compiler, parent).getProperty(field.name),
    );
  const isGenerated = (field: ts.Symbol): boolean => {
    const node = field.valueDeclaration;
    if (node === undefined || node.getSourceFile().isDeclarationFile || isHidden(compiler, field))
      return false;
    if (ts.isParameter(node)) return isConstructorHidden;
    if (!ts.isPropertyDeclaration(node)) return isSetFromOutside(compiler, canon, field);
    const flags = ts.getCombinedModifierFlags(node);
    const own = node.parent.members.filter(ts.isConstructorDeclaration);
    const isSet = (): boolean =>
      [...constructors, ...own].some((one) => isAssigned(compiler, one, field.name));
    if (node.initializer === undefined) {
      if (flags & ts.ModifierFlags.Ambient && constructors.length > 0) return false;
      // If a mixin hides the constructor, it is called with no arguments. A constructor that expects arguments then
      // cannot set the field properly, so generate the field.
      return isConstructorHidden &&
        own.some(({ parameters }) => parameters.some((one) => !one.dotDotDotToken))
        ? true
        : !isConstructed(field) && !isSet();
    }
    const isMethod = checker.getTypeOfSymbol(field).getCallSignatures().length > 0;
    return (
      canon.edition.variesInitialisedFields && !(flags & ts.ModifierFlags.Readonly) && !isMethod && !isSet()
    );
  };
  return instance
    .getProperties()
    .filter(isGenerated)
    .map(({ name }) => name);
}
