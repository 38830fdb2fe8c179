/** Derives plain objects, and the arrays, built-ins, functions and class instances that may carry extra fields. */
import type * as ts from "typescript";
import type { Field, SchemaId } from "../../../../runtime/schema.js";
import { isInstalled } from "../../../compiler/compiler.js";
import { deriveList, isListMember, sizeOf } from "../arrays.js";
import { builtinOf, deriveBuiltin } from "../builtins.js";
import { generatedFields } from "./class-fields.js";
import { deriveInstance, deriveSubclasses, instanceUnder } from "./classes.js";
import type { Deriver } from "../../drafts/deriver.js";
import type { Draft, Link } from "../../drafts/link.js";
import { cannotDerive, needsStrategy, withSetting, withSyntax, type Place } from "../../drafts/place.js";
import { deriveFields, deriveIndexes, propertiesOf } from "./fields.js";
import { warnOfMisspeltKeys } from "./misspelt-keys.js";
import { deriveDto, instanceOf, plainDataOf, warnOfIgnoredDecorators } from "./plain-data.js";
import { fieldsNamedBy, isRelation, withRelations } from "./relations.js";
import type { Rule } from "../../syntax/rules.js";
import { deriveFunction } from "../functions.js";
import { deriveStandard, inheritedRules, wholeSchemaIn } from "../schemas.js";
import { hintOf } from "../../syntax/hints.js";
import { tagsOf } from "../../syntax/tags.js";
import { refuseComponent } from "../../drafts/unresolved.js";

/** The value that an object's extra fields are assigned to, such as the array in `string[] & { total: number }`. */
interface Base {
  draft: Draft;
  /** Whether the base does not supply `property`, so that it must be generated as a field. */
  lacks(property: ts.Symbol): boolean;
  /** True if the draft comes from a Standard Schema, such as Zod's. */
  readonly isSchema?: boolean;
}

/**
 * Throws if an interface extends a type that cannot be resolved, since the inherited fields would silently be missing.
 */
function checkHeritage(deriver: Deriver, parts: readonly ts.Type[], place: Place): void {
  const { ts, checker } = deriver.compiler;
  const bases = parts
    .flatMap((part) => part.symbol?.declarations ?? [])
    .filter(ts.isInterfaceDeclaration)
    .filter((node) => !isInstalled(node.getSourceFile()))
    .flatMap((node) => node.heritageClauses?.flatMap(({ types }) => types) ?? []);
  for (const base of bases) {
    refuseComponent(deriver.compiler, base, place);
    const type = checker.getTypeAtLocation(base);
    if (type.flags & ts.TypeFlags.Any) deriver.derive(type, { ...place, hint: hintOf(base), rules: [] });
  }
}

/**
 * Whether `property` must be assigned to the generated `base` value. It must if `base` has no such property, or has it
 * with a wider type, as `Error` does for `name: "Timeout"`.
 */
function isMissingFrom({ compiler: { ts, checker } }: Deriver, base: ts.Type, property: ts.Symbol): boolean {
  const inherited = base.getProperties().find(({ escapedName }) => escapedName === property.escapedName);
  if (inherited === undefined) return true;
  if (inherited.flags & ts.SymbolFlags.Method || inherited === property) return false;
  return !checker.isTypeAssignableTo(checker.getTypeOfSymbol(inherited), checker.getTypeOfSymbol(property));
}

function deriveBase(
  deriver: Deriver,
  type: ts.Type,
  parts: readonly ts.Type[],
  place: Place,
): Base | undefined {
  const { compiler } = deriver;
  const { checker } = compiler;
  const missingFrom = (bases: ts.Type[], property: ts.Symbol): boolean =>
    parts.some((part) => !bases.includes(part)) &&
    bases.every((base) => isMissingFrom(deriver, base, property));
  const kept = wholeSchemaIn(deriver, type, place);
  if (kept) {
    const { whole, own } = kept;
    return {
      draft: { kind: "union", arms: [deriveStandard(deriver, whole, [], place, type)] },
      lacks: ({ name }) => !own.getProperty(name),
      isSchema: true,
    };
  }
  const instance = parts.map((part) => instanceUnder(deriver, part)).find(Boolean);
  if (instance) {
    const draft = deriveInstance(deriver, instance, place);
    const unset = generatedFields(deriver, instance);
    warnOfIgnoredDecorators(deriver, instance, place);
    return {
      draft,
      lacks: (property) => unset.includes(property.name) || missingFrom([instance], property),
    };
  }
  const builtins = parts.flatMap((part) => builtinOf(compiler, part) ?? []);
  const types = builtins.map((builtin) => builtin.type);
  const lists = types.filter((one) => checker.isArrayLikeType(one));
  if (lists.length > 0) {
    const draft = deriveList(deriver, type, lists, place);
    return { draft, lacks: (property) => !isListMember(property) && missingFrom(types, property) };
  }
  if (builtins.length > 0) {
    const [{ name }] = builtins;
    const alike = builtins.flatMap((builtin) => (builtin.name === name ? builtin.type : []));
    return {
      draft: deriveBuiltin(deriver, name, alike, place),
      lacks: (property) => missingFrom(types, property),
    };
  }
  if (type.getCallSignatures().length > 0)
    return { draft: deriveFunction(deriver, type, place), lacks: () => true };
  if (type.getConstructSignatures().length === 0) return undefined;
  throw needsStrategy(
    place,
    `\`${deriver.show(type)}\` is a constructor`,
    "Give it a strategy with `register`, such as `just(TheClass)`, or leave the member out with `Omit`.",
  );
}

function plainObject(deriver: Deriver, type: ts.Type, fields: Field<Link>[], place: Place): Draft {
  const indexes = deriveIndexes(deriver, type, place);
  const size = sizeOf(deriver, place, deriver.rulesFor(place, indexes.length > 0 ? "record" : "other", type));
  if (indexes.length === 0) return { kind: "object", fields };
  // The size limits count named fields as well as index keys, and must hold whether or not optional fields are present.
  const required = fields.filter(({ optional }) => !optional).length;
  if (size.maxSize !== undefined && size.maxSize < required) {
    throw cannotDerive(
      place,
      `it has ${required} required fields, and may have only ${size.maxSize} keys`,
      "Raise its greatest size, or make some fields optional.",
    );
  }
  const minSize = Math.max(0, (size.minSize ?? 0) - required);
  const maxSize = size.maxSize === undefined ? undefined : size.maxSize - required;
  const maxKeys = required < fields.length ? size.maxSize : undefined;
  // TypeScript applies a number index signature to these keys too, but a plain `number` never generates them. Reserve
  // them, so that a string index signature does not generate them either.
  const reserved = type.getNumberIndexType() ? ["NaN", "Infinity", "-Infinity"] : undefined;
  return { kind: "object", fields, indexes, reserved, minSize: minSize || undefined, maxSize, maxKeys };
}

/** The properties of `type` that come from `parts`. This excludes the type-only properties that wrappers add. */
function ownProperties({ compiler }: Deriver, type: ts.Type, parts: readonly ts.Type[]): ts.Symbol[] {
  const names = new Set(parts.flatMap((part) => part.getProperties()).map(({ escapedName }) => escapedName));
  return propertiesOf(compiler, type).filter(({ escapedName }) => names.has(escapedName));
}

/**
 * Derives an instance of a plain-data class, which needs no mark. If the class is a DTO with validation decorators,
 * returns a schema that enforces them. Returns `undefined` for any other type.
 */
function derivePlainData(
  deriver: Deriver,
  type: ts.Type,
  parts: readonly ts.Type[],
  place: Place,
): Draft | undefined {
  const instance = parts.map((part) => instanceUnder(deriver, part)).find(Boolean);
  const data = instance && plainDataOf(deriver, instance, place);
  if (!data) return undefined;
  const input = (): SchemaId => {
    const inDto = withSetting(place, { isInDto: true });
    return deriver.defer(type, inDto, () => derivePlainData(deriver, type, parts, inDto) as Draft);
  };
  const dto = place.setting.isInDto ? undefined : deriveDto(deriver, data, place, input);
  if (dto) return dto;
  const [relations, at] = splitRelations(place);
  deriver.rulesFor(at, "other", type);
  const names = data.fields.map(({ name }) => name);
  const properties = ownProperties(deriver, type, parts).filter(
    ({ name }) => names.includes(name) || !instance.getProperty(name),
  );
  const fields = deriveFields(deriver, type, properties, at);
  const draft: Draft = {
    kind: "object",
    fields,
    instanceOf: instanceOf(deriver, data, at, at.setting.isInDto === true),
  };
  return withRelations(deriver, type, draft, relations, at);
}

function splitRelations(place: Place): [relations: Rule[], rest: Place] {
  const relations = place.rules.filter(isRelation);
  return [
    relations,
    relations.length > 0 ? { ...place, rules: place.rules.filter((rule) => !isRelation(rule)) } : place,
  ];
}

function draftOf(deriver: Deriver, type: ts.Type, parts: readonly ts.Type[], given: Place): Draft {
  checkHeritage(deriver, parts, given);
  warnOfMisspeltKeys(deriver, parts, given);
  const isFilled = parts.some(({ symbol }) => symbol && symbol === given.setting.filling?.symbol);
  const subclasses = parts.length === 1 && !isFilled ? deriveSubclasses(deriver, parts[0], given) : undefined;
  const instance = subclasses ?? derivePlainData(deriver, type, parts, given);
  if (instance) return instance;
  // Validating a DTO also validates the classes in its arrays, but not those inside other objects, such as a `Map`.
  const leavesDto = given.setting.isInDto && !parts.some(deriver.compiler.checker.isArrayType);
  const [relations, place] = splitRelations(leavesDto ? withSetting(given, { isInDto: undefined }) : given);
  const base = deriveBase(deriver, type, parts, place);
  const properties = ownProperties(deriver, type, parts).filter((property) => base?.lacks(property) ?? true);
  const fields = deriveFields(deriver, type, properties, place);
  const draft: Draft =
    base === undefined
      ? plainObject(deriver, type, fields, place)
      : fields.length === 0
        ? base.draft
        : { kind: "object", fields, base: deriver.add(base.draft, place) };
  // A base that comes from a Standard Schema was derived with all of this type's wrappers. So it already enforces a
  // relation such as `Ordered`, provided that the relation names only fields of the base.
  const isKeptByBase = (rule: Rule): boolean =>
    base?.isSchema === true && fieldsNamedBy(rule).every((name) => !fields.some(({ key }) => key === name));
  return withRelations(
    deriver,
    type,
    draft,
    relations.filter((rule) => !isKeptByBase(rule)),
    place,
  );
}

export function deriveObject(
  deriver: Deriver,
  type: ts.Type,
  parts: readonly ts.Type[],
  given: Place,
): SchemaId {
  const { compiler } = deriver;
  const { ts } = compiler;
  const tags = parts
    .flatMap((part) => part.symbol?.declarations ?? [])
    .filter((node) => ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node))
    .flatMap((node) => (node.getSourceFile().isDeclarationFile ? [] : tagsOf(ts, node)));
  const place = withSyntax(given, given.hint, [...tags, ...inheritedRules(compiler, parts)]);
  // `Count[]` and `number[]` may be one type to the checker, and only the syntax here has the tags of `Count`. So for a
  // built-in, that syntax is part of the cache key. An object's fields have their own declarations to read.
  const syntax = parts.some((part) => builtinOf(compiler, part)) ? place.hint?.node : undefined;
  return deriver.defer(type, place, () => draftOf(deriver, type, parts, place), syntax);
}
