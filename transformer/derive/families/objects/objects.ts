/** Plain objects, and those that have an array, a built-in, a function or an instance under their fields. */
import type * as ts from "typescript";
import type { Field, SchemaId } from "../../../../runtime/schema.js";
import { isInstalled } from "../../../compiler/compiler.js";
import { deriveList, isListMember, sizeOf } from "../arrays.js";
import { builtinOf, deriveBuiltin } from "../builtins.js";
import { generatedFields } from "./class-fields.js";
import { deriveInstance, deriveSubclasses, instanceUnder } from "./classes.js";
import type { Deriver } from "../../drafts/deriver.js";
import type { Draft, Link } from "../../drafts/link.js";
import { cannotDerive, withSyntax, type Place } from "../../drafts/place.js";
import { deriveFields, deriveIndexes, propertiesOf } from "./fields.js";
import { deriveFunction } from "../functions.js";
import { deriveStandard, inheritedRules, wholeSchemaIn } from "../schemas.js";
import { hintOf } from "../../syntax/hints.js";
import { tagsOf } from "../../syntax/tags.js";
import { refuseComponent } from "../../drafts/unresolved.js";

/** What carries an object's fields. */
interface Base {
  draft: Draft;
  /** Whether a property is left for the object to add. */
  lacks(property: ts.Symbol): boolean;
}

/** A base that cannot be resolved would silently take its fields with it. */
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

/** A field that narrows an inherited one, as `name: "Timeout"` does an error's, has to be set too. */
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
    };
  }
  const instance = parts.map((part) => instanceUnder(deriver, part)).find(Boolean);
  if (instance) {
    const unset = generatedFields(deriver, instance);
    return {
      draft: deriveInstance(deriver, instance, place),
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
  throw cannotDerive(
    place,
    `\`${deriver.show(type)}\` is a constructor`,
    "Give it a strategy with `register`, such as `just(TheClass)`, or leave the member out with `Omit`.",
  );
}

function plainObject(deriver: Deriver, type: ts.Type, fields: Field<Link>[], place: Place): Draft {
  const indexes = deriveIndexes(deriver, type, place);
  const size = sizeOf(deriver, place, deriver.rulesFor(place, indexes.length > 0 ? "record" : "other", type));
  if (indexes.length === 0) return { kind: "object", fields };
  // A size counts the fields too, and has to hold whether the optional ones are there or not.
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
  // To the checker these keys are numbers too, although no `number` gives them.
  const reserved = type.getNumberIndexType() ? ["NaN", "Infinity", "-Infinity"] : undefined;
  return { kind: "object", fields, indexes, reserved, minSize: minSize || undefined, maxSize, maxKeys };
}

function draftOf(deriver: Deriver, type: ts.Type, parts: readonly ts.Type[], place: Place): Draft {
  checkHeritage(deriver, parts, place);
  const subclasses = parts.length === 1 ? deriveSubclasses(deriver, parts[0], place) : undefined;
  if (subclasses) return subclasses;
  const base = deriveBase(deriver, type, parts, place);
  // `type` also has the members of the wrappers that were taken off it.
  const names = new Set(parts.flatMap((part) => part.getProperties()).map(({ escapedName }) => escapedName));
  const properties = propertiesOf(deriver.compiler, type).filter(
    (property) => names.has(property.escapedName) && (base?.lacks(property) ?? true),
  );
  const fields = deriveFields(deriver, type, properties, place);
  if (base === undefined) return plainObject(deriver, type, fields, place);
  return fields.length === 0 ? base.draft : { kind: "object", fields, base: deriver.add(base.draft, place) };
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
  // An object's fields have syntax of their own. A list's items have only the syntax at this place.
  const syntax = parts.some((part) => builtinOf(compiler, part)) ? place.hint?.node : undefined;
  return deriver.defer(type, place, () => draftOf(deriver, type, parts, place), syntax);
}
