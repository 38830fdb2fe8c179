/** The members of an object type: its fields and its index signatures. */
import type * as ts from "typescript";
import type { Field, SchemaId } from "../../../../runtime/schema.js";
import { type Compiler, isInstalled, positionOf } from "../../../compiler/compiler.js";
import { holdsRule, intersect, membersOf, partsOf } from "../../../compiler/instantiate.js";
import { checkerLinks, intrinsicNameOf } from "../../../compiler/internals.js";
import type { Deriver } from "../../drafts/deriver.js";
import { Link } from "../../drafts/link.js";
import {
  cannotDerive,
  inside,
  keyStep,
  needsStrategy,
  pathOf,
  type Place,
  withSetting,
} from "../../drafts/place.js";
import type { SyntaxReader } from "../../syntax/hints.js";
import { inferredBelow } from "../../syntax/inferred.js";
import { constraining, fieldSyntax, indexSyntax } from "../../syntax/members.js";
import { leniently, numberFrom, stringFrom } from "../../syntax/rules.js";
import { namedRules } from "../named.js";
import { isPrimitive, symbolLink } from "../primitives.js";
import { schemaRules } from "../schemas.js";
import { patternOutside } from "../templates.js";

/**
 * The properties of `type`, in a stable order. The checker's order for a mapped type follows a union of keys, and
 * differs between hosts, so those properties are sorted by declaration position.
 */
export function propertiesOf({ ts, checker }: Compiler, type: ts.Type): ts.Symbol[] {
  const properties = [...checker.getPropertiesOfType(type)];
  if (!((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped)) return properties;
  const position = (property: ts.Symbol): number => positionOf(property.declarations?.[0]);
  return properties.sort((a, b) => position(a) - position(b) || (a.name < b.name ? -1 : 1));
}

export function isHidden({ ts }: Compiler, { declarations = [], escapedName }: ts.Symbol): boolean {
  const { NonPublicAccessibilityModifier } = ts.ModifierFlags;
  return (
    String(escapedName).startsWith("__#") ||
    declarations.some((node) => ts.getCombinedModifierFlags(node) & NonPublicAccessibilityModifier)
  );
}

/**
 * A property's key at run time: its name, or a link to its symbol. It is `undefined` for a type-only
 * member such as a brand.
 */
function keyOf(compiler: Compiler, owner: ts.Type, property: ts.Symbol): string | Link | undefined {
  const { ts, checker } = compiler;
  if (!String(property.escapedName).startsWith("__@")) return property.name;
  const name = (property.declarations?.[0] as ts.NamedDeclaration | undefined)?.name;
  const symbol =
    checkerLinks(property).nameType ??
    (name && ts.isComputedPropertyName(name) ? checker.getTypeAtLocation(name.expression) : undefined);
  const link = symbol && symbolLink(compiler, symbol);
  const isDeclared = typeof link?.target === "object" && link.target.getSourceFile().isDeclarationFile;
  // Skip a package's symbol key if it is optional or part of an intersection, since it is then usually
  // a brand and not data.
  return isDeclared && (owner.isIntersection() || property.flags & ts.SymbolFlags.Optional)
    ? undefined
    : link;
}

function isUndefined({ ts }: SyntaxReader, type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Undefined) !== 0;
}

/**
 * Derives a field that must also fit the index signature of another part of an intersection. In
 * `{ a: string | number } & Record<string, number>`, the field's type is too wide, so the primitive that does not fit,
 * `string`, is dropped. If a field that is too wide holds a record, that record gets no `undefined` values, since JSON
 * has none. Returns `undefined` if the field needs no change.
 */
function deriveUnderIndex(
  deriver: Deriver,
  owner: ts.Type,
  property: ts.Symbol,
  place: Place,
): SchemaId | undefined {
  if (!owner.isIntersection()) return undefined;
  const { compiler } = deriver;
  const others = partsOf(owner).filter((part) => !part.getProperty(property.name));
  const bound = others.map((part) => part.getStringIndexType()).find(Boolean);
  if (bound === undefined) return undefined;
  const suits = (member: ts.Type): boolean => compiler.checker.isTypeAssignableTo(member, bound);
  const members = membersOf(compiler.checker.getTypeOfSymbol(property)).filter(
    (one) => !isUndefined(compiler, one),
  );
  const arms = members.filter((member) => suits(member) || !isPrimitive(compiler, member));
  // Strictly, `{ id: string } & Record<string, number>` has no value. Its intent is clear, so keep the
  // field's own type.
  if (arms.length === 0) return undefined;
  const isNarrowing = holdsRule(compiler, bound);
  if (members.every(suits))
    return isNarrowing
      ? deriver.derive(intersect(compiler, [compiler.checker.getTypeOfSymbol(property), bound]), place)
      : undefined;
  const rules = leniently([...place.rules, { name: "definedValues", value: true }]);
  return deriver.anyOf(
    arms.map((arm) =>
      deriver.derive(suits(arm) && isNarrowing ? intersect(compiler, [arm, bound]) : arm, {
        ...place,
        rules,
      }),
    ),
    place,
  );
}

/**
 * The type of a field, ignoring any part of an intersection that declares it as `any`. The checker reduces `any & u8`
 * to `any`, which would undo the narrowing in `Event & { payload: u8 }`.
 */
function typeOfField(compiler: Compiler, owner: ts.Type, property: ts.Symbol): ts.Type {
  const { checker } = compiler;
  const isAny = (type: ts.Type): boolean => intrinsicNameOf(type) === "any";
  const type = checker.getTypeOfSymbol(property);
  const fields = isAny(type) ? partsOf(owner).flatMap((part) => part.getProperty(property.name) ?? []) : [];
  const narrower = fields.map((field) => checker.getTypeOfSymbol(field)).filter((one) => !isAny(one));
  return narrower.length > 0 ? intersect(compiler, narrower) : type;
}

function refuseUnreachable({ canon }: Deriver, key: Link, place: Place): void {
  if (!canon.reaches(key)) throw cannotDerive(place, "its symbol is not exported", "Export it.");
}

function deriveField(
  deriver: Deriver,
  owner: ts.Type,
  property: ts.Symbol,
  key: string | Link,
  place: Place,
): Field<Link> {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const step =
    typeof key === "string" ? keyStep(key) : `[${checker.symbolToString(property).replace(/^\[|\]$/g, "")}]`;
  const declarations = property.declarations ?? [];
  const type = typeOfField(compiler, owner, property);
  const optional =
    (property.flags & ts.SymbolFlags.Optional) !== 0 || isSetFromOutside(compiler, deriver.canon, property);
  const written = declarations
    .filter((node) => !ts.isFunctionLike(node) || ts.isGetAccessor(node))
    .map((node) => (node as ts.PropertySignature).type)
    .find(Boolean);
  // The checker gives `banned?: never` the type `undefined`, but the field must always be absent.
  if (optional && type.flags & ts.TypeFlags.Undefined && written?.kind !== ts.SyntaxKind.UndefinedKeyword)
    return { key, value: deriver.never, optional };
  const { hint, tags } = fieldSyntax(compiler, owner, property, place.hint);
  const advice = declarations.some((node) => ts.isPropertyDeclaration(node) && node.initializer)
    ? `To leave \`${property.name}\` at its initial value, make it \`readonly\`.`
    : undefined;
  const inferred = inferredBelow(compiler, schemaRules(deriver, place), property.name);
  const isForeign =
    declarations.length > 0 && declarations.every((node) => isInstalled(node.getSourceFile()));
  const at = withSetting(
    inside(place, step, {
      owner,
      optional,
      hint,
      rules: [...tags, ...inferred, ...namedRules(deriver, property.name, place, { owner, property })],
      advice,
    }),
    { isForeign },
  );
  const derive = (here: Place): SchemaId => {
    if (optional && key instanceof Link) refuseUnreachable(deriver, key, here);
    return deriveUnderIndex(deriver, owner, property, here) ?? deriver.derive(type, here);
  };
  const isOutOfReach = isForeign || (key instanceof Link && !deriver.canon.reaches(key));
  const guard = {
    isForeign: isOutOfReach,
    get name() {
      return `\`${pathOf(at)}\``;
    },
  };
  const mayBeLeftOut = optional && (isOutOfReach || !place.setting.isStrict);
  const value = mayBeLeftOut ? deriver.tolerating(at, guard, derive) : deriver.attempting(at, derive);
  // Always generate a field such as `valueOf?: number`. If it were absent, reading it would find the
  // inherited function.
  const isShadowing =
    typeof key === "string" &&
    key in Object.prototype &&
    membersOf(type).every((member) => member.getCallSignatures().length === 0);
  return { key, value, optional: (optional && !isShadowing) || undefined };
}

export function deriveFields(
  deriver: Deriver,
  owner: ts.Type,
  properties: readonly ts.Symbol[],
  place: Place,
): Field<Link>[] {
  return properties.flatMap((property) => {
    if (isHidden(deriver.compiler, property)) {
      throw needsStrategy(
        place,
        `\`${deriver.show(owner)}\` has the private member \`${property.name}\` of a class`,
        "Mark that class with `// @derive Arbitrary`, or give this type a strategy with `register`.",
      );
    }
    const key = keyOf(deriver.compiler, owner, property);
    return key === undefined ? [] : [deriveField(deriver, owner, property, key, place)];
  });
}

/** Whether some key of the index signature `narrow` may also match the index signature `other`. */
function mayOverlap({ ts }: SyntaxReader, narrow: ts.Type, other: ts.Type): boolean {
  if (narrow.flags & (ts.TypeFlags.String | ts.TypeFlags.ESSymbol)) return false;
  if (other.flags & ts.TypeFlags.String) return true;
  const [a, b] = [narrow, other].map((key) => (key as ts.TemplateLiteralType).texts as string[] | undefined);
  if (a === undefined || b === undefined) return false;
  const [lastA, lastB] = [a[a.length - 1], b[b.length - 1]];
  return (a[0].startsWith(b[0]) || b[0].startsWith(a[0])) && (lastA.endsWith(lastB) || lastB.endsWith(lastA));
}

function deriveKey(deriver: Deriver, type: ts.Type, all: readonly ts.IndexInfo[], place: Place): SchemaId {
  const { Never, TemplateLiteral } = deriver.compiler.ts.TypeFlags;
  const key = deriver.derive(type, place);
  const banned = all.filter((info) => info.type.flags & Never && info.keyType.flags & TemplateLiteral);
  if (banned.length > 0 && key === deriver.add(stringFrom([]), place))
    return deriver.add(
      stringFrom([], patternOutside(banned.map(({ keyType }) => keyType as ts.TemplateLiteralType))),
      place,
    );
  if (key !== deriver.add(numberFrom([]), place)) return key;
  // Number keys are mostly positions and ids, so favour non-negative integers.
  const position = deriver.add({ kind: "number", step: 1, min: 0, max: 2 ** 32 }, place);
  return deriver.add({ kind: "union", arms: [position, key], weights: [7, 1] }, place);
}

/** Derives the index signatures of `owner`, with the narrowest key type first. */
export function deriveIndexes(
  deriver: Deriver,
  owner: ts.Type,
  place: Place,
): { key: SchemaId; value: SchemaId }[] {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const isWidest = (info: ts.IndexInfo): number => Number((info.keyType.flags & ts.TypeFlags.String) !== 0);
  const infos = checker.getIndexInfosOfType(owner).toSorted((a, b) => isWidest(a) - isWidest(b));
  const inherited = place.rules.filter(({ name }) => name === "definedValues").slice(0, 1);
  // Merge signatures whose key types are mutually assignable, such as `Uuid` and `string`. The keys must satisfy both.
  const isAlike = (a: ts.Type, b: ts.Type): boolean =>
    checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a);
  const distinct = infos.filter(
    (info) => infos.find((other) => isAlike(info.keyType, other.keyType)) === info,
  );
  return distinct.map(({ keyType, type, declaration }) => {
    const alike = infos.filter((other) => other.keyType !== keyType && isAlike(keyType, other.keyType));
    const hints = indexSyntax(compiler, owner, keyType, place.hint);
    const overlapping = infos.filter(
      (other) => alike.includes(other) || mayOverlap(compiler, keyType, other.keyType),
    );
    const syntax = constraining(compiler, [
      hints.value,
      ...overlapping.map((other) => indexSyntax(compiler, owner, other.keyType, place.hint).value),
    ]);
    const rules = [...syntax.tags, ...inherited];
    const shared = intersect(compiler, [type, ...overlapping.map((other) => other.type)]);
    const isTooWide = inherited.length > 0 && membersOf(shared).some((one) => isUndefined(compiler, one));
    const value = isTooWide ? checker.getNonNullableType(shared) : shared;
    // `Partial<Record<string, X>>` says that a key may be missing, and not that its value may be `undefined`.
    const optional = declaration === undefined;
    const at = inside(place, `[${deriver.show(keyType)}]`, { owner, hint: syntax.hint, rules, optional });
    return {
      key: deriveKey(
        deriver,
        intersect(compiler, [keyType, ...alike.map((other) => other.keyType)]),
        infos,
        inside(place, "[key]", { hint: hints.key }),
      ),
      value: deriver.derive(value, at),
    };
  });
}

/**
 * Whether `field` is a setter that gets a generated value. In code that was not written for arbitype, nothing says how
 * a class is set up, so a caller may have used any of its setters.
 */
export function isSetFromOutside({ ts }: Compiler, canon: Deriver["canon"], field: ts.Symbol): boolean {
  return canon.isUnprepared === true && (field.flags & ts.SymbolFlags.SetAccessor) !== 0;
}
