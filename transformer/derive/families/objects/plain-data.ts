/**
 * Derives the classes that need no mark because all their state is in public fields. Examples are an ORM's entities,
 * and DTOs (data transfer objects) with class-validator decorators.
 */
import type * as ts from "typescript";
import type { SchemaId } from "../../../../runtime/schema.js";
import { type Compiler, isInstalled } from "../../../compiler/compiler.js";
import type { Deriver } from "../../drafts/deriver.js";
import { Link, type Draft } from "../../drafts/link.js";
import { needsStrategy, type Place } from "../../drafts/place.js";
import type { SyntaxReader } from "../../syntax/hints.js";
import { hidesConstructor } from "./class-fields.js";
import { classOf, constructorsOf, isAbstract, nameOfClass } from "./classes.js";
import { isHidden } from "./fields.js";

const VALIDATOR = "class-validator";
const TRANSFORMER = "class-transformer";

/** A class whose instances are made with no arguments, and then given `fields`. */
export interface PlainData {
  named: ts.NamedDeclaration;
  name: string;
  fields: ts.Symbol[];
}

/** Whether `property` holds data, and is not a method, an accessor or an arrow function. */
function isState({ ts, checker }: Compiler, property: ts.Symbol): boolean {
  const node = property.declarations?.[0];
  if (node === undefined || ts.isPropertySignature(node)) return true;
  if (!ts.isPropertyDeclaration(node)) return ts.isParameter(node);
  return node.initializer === undefined || checker.getTypeOfSymbol(property).getCallSignatures().length === 0;
}

function isConstant({ ts }: Compiler, { declarations: [node] = [] }: ts.Symbol): boolean {
  const hasValue = node !== undefined && ts.isPropertyDeclaration(node) && node.initializer !== undefined;
  return (
    hasValue &&
    (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly) !== 0 &&
    !ts.getDecorators(node)
  );
}

function takesNoArguments(compiler: SyntaxReader, instance: ts.Type): boolean {
  const signatures = constructorsOf(compiler, compiler.checker.getTypeOfSymbol(instance.symbol));
  return (
    signatures.length > 0 &&
    signatures.every((one) => one.parameters.length === 0 || hidesConstructor(compiler, one, instance))
  );
}

/**
 * The class of `instance` and the fields to assign. Returns `undefined` if, with these settings, the class is not made
 * by calling it with no arguments and assigning its fields.
 */
export function plainDataOf(deriver: Deriver, instance: ts.Type, { setting }: Place): PlainData | undefined {
  const { compiler, canon } = deriver;
  const declaration = classOf(compiler, instance);
  if (declaration === undefined || isAbstract(compiler, declaration)) return undefined;
  const state = instance.getProperties().filter((member) => isState(compiler, member));
  const filling = setting.filling?.symbol === instance.symbol ? setting.filling : undefined;
  const isPlain = (): boolean =>
    !setting.needsMarks &&
    (setting.isInDto || !(canon.isMarked(declaration) || isInstalled(declaration.getSourceFile()))) &&
    takesNoArguments(compiler, instance) &&
    !state.some((field) => isHidden(compiler, field)) &&
    // A class with no data fields is not data, but something like a service or a dependency injection token.
    state.length > 0;
  if (!filling && !isPlain()) return undefined;
  const isKept = (field: ts.Symbol): boolean =>
    filling?.keepsInitialValues
      ? (field.declarations?.[0] as ts.PropertyDeclaration | undefined)?.initializer !== undefined
      : isConstant(compiler, field);
  const fields = state.filter((field) => !isHidden(compiler, field) && !isKept(field));
  return { ...nameOfClass(compiler, declaration), fields };
}

/** Whether `fromClass` has to set the fields of `instance`, since no constructor does. */
export function lacksConstructor(compiler: SyntaxReader, instance: ts.Type): boolean {
  const { ts, checker } = compiler;
  const signatures = checker.getTypeOfSymbol(instance.symbol).getConstructSignatures();
  const isOwn = (node: ts.Node | undefined): boolean =>
    node !== undefined && !isInstalled(node.getSourceFile());
  const isUnset = ({ declarations: [node] = [] }: ts.Symbol): boolean =>
    isOwn(node) &&
    !node.getSourceFile().isDeclarationFile &&
    ts.isPropertyDeclaration(node) &&
    !node.initializer;
  return (
    takesNoArguments(compiler, instance) &&
    !signatures.some(({ declaration }) => declaration && ts.isConstructorDeclaration(declaration)) &&
    instance.getProperties().some((field) => isUnset(field) && !isHidden(compiler, field))
  );
}

/**
 * The class's name, and a link to it. A class that is nested in a DTO needs no link and no export, since
 * class-transformer finds it through `@Type`.
 */
export function instanceOf(
  { canon }: Deriver,
  { named, name }: PlainData,
  place: Place,
  isNested: boolean,
): { name: string; maker?: Link } {
  const maker = new Link(named);
  if (canon.reaches(maker)) return { name, maker };
  if (isNested && canon.canImport(TRANSFORMER)) return { name };
  throw needsStrategy(
    place,
    `the class \`${name}\` is not exported`,
    "Export it, or give it a strategy with `register`.",
  );
}

/**
 * The files in which some of `fields` may have decorators. Declaration files always count, since they omit decorators.
 */
function decoratedFiles({ ts }: Compiler, fields: readonly ts.Symbol[]): ts.SourceFile[] {
  return fields
    .flatMap(({ declarations = [] }) => declarations.filter(ts.isPropertyDeclaration))
    .filter((node) => ts.getDecorators(node) || node.getSourceFile().isDeclarationFile)
    .map((node) => node.getSourceFile());
}

const usesValidator = ({ text }: ts.SourceFile): boolean => text.includes(VALIDATOR);

/**
 * A draft that enforces the class-validator decorators of the class `data`, or `undefined` if it cannot have any or
 * class-validator cannot be imported. `deriveInput` derives the class from its TypeScript types alone.
 */
export function deriveDto(
  deriver: Deriver,
  data: PlainData,
  place: Place,
  deriveInput: () => SchemaId,
): Draft | undefined {
  const { canon, compiler } = deriver;
  const files = decoratedFiles(compiler, data.fields);
  const isAskedFor = place.setting.filling?.keepsInitialValues === false;
  if (files.length === 0 && !isAskedFor) return undefined;
  if (!canon.canImport(VALIDATOR)) {
    if (files.some(usesValidator))
      deriver.unkept.add(
        `the test cannot import ${VALIDATOR} for \`${data.name}\`. Add it to the test's package.`,
      );
    return undefined;
  }
  const dto = {
    validateSync: new Link("validateSync", VALIDATOR),
    getMetadataStorage: new Link("getMetadataStorage", VALIDATOR),
    ...(canon.canImport(TRANSFORMER) && { plainToInstance: new Link("plainToInstance", TRANSFORMER) }),
  };
  return {
    kind: "standard",
    schema: instanceOf(deriver, data, place, false).maker as Link,
    input: deriveInput(),
    dto,
  };
}

/**
 * Warns if a marked class has class-validator decorators. They are ignored, so that a marked class keeps generating the
 * same values from one release of arbitype to the next.
 */
export function warnOfIgnoredDecorators(deriver: Deriver, instance: ts.Type, place: Place): void {
  const { name } = instance.symbol;
  if (!decoratedFiles(deriver.compiler, instance.getProperties()).some(usesValidator)) return;
  const needsNoMark = plainDataOf(deriver, instance, { ...place, setting: { isInDto: true } }) !== undefined;
  deriver.warnings.add(
    `\`${name}\` is marked with \`@derive Arbitrary\`, so its values ignore its decorators from ${VALIDATOR}. To keep to them, ` +
      (needsNoMark ? "remove the mark." : `write \`register<${name}>(fromSchema(${name}))\`.`),
  );
}
