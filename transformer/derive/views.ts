/**
 * Handles mapped types that must not be generated field by field. `Readonly<Date>` needs a real date, and a `u8` inside
 * a `DeepReadonly` needs a real number.
 */
import type * as ts from "typescript";
import type { Compiler } from "../compiler/compiler.js";
import { partsOf } from "../compiler/instantiate.js";
import { sourceOfMapped } from "../compiler/internals.js";
import { ownName } from "../compiler/package-root.js";
import { match } from "./drafts/canon.js";
import type { Deriver } from "./drafts/deriver.js";
import type { Place } from "./drafts/place.js";
import { builtinOf } from "./families/builtins.js";
import { isMarkedInstance } from "./families/objects/classes.js";
import { isHidden } from "./families/objects/fields.js";
import { isPrimitive } from "./families/primitives.js";

/** The source type of a mapped type, such as `T` in `Readonly<T>`, provided that every public key is kept. */
function mappedOver(compiler: Compiler, type: ts.Type): ts.Type | undefined {
  const { ts, checker } = compiler;
  if (!(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped))
    return undefined;
  // This must come first: the checker resolves a mapped type's source only when its properties are listed.
  const keys = new Set(checker.getPropertiesOfType(type).map(({ escapedName }) => escapedName));
  const source = sourceOfMapped(type);
  const properties = source ? checker.getPropertiesOfType(source) : [];
  const isKept = (property: ts.Symbol): boolean =>
    keys.has(property.escapedName) || isHidden(compiler, property);
  return properties.length > 0 && properties.every(isKept) ? source : undefined;
}

function isBeingMade(type: ts.Type, place: Place | undefined): boolean {
  return place !== undefined && (place.owner === type || isBeingMade(type, place.parent));
}

/**
 * The type to derive in place of the mapped type `type`, if any: `Date` for `Readonly<Date>`. The checker sees a plain
 * object with a date's methods, but the author means a real date.
 */
export function viewedBy(deriver: Deriver, type: ts.Type, place: Place): ts.Type | undefined {
  const { compiler, canon } = deriver;
  const { ts, checker } = compiler;
  const over = mappedOver(compiler, type);
  const source = over && (viewedBy(deriver, over, place) ?? over);
  if (source === undefined) return undefined;
  const isSpecial = (part: ts.Type): boolean =>
    isPrimitive(compiler, part) || ownName(part.symbol) === "Rule" || builtinOf(compiler, part) !== undefined;
  const required = (one: ts.Type): string[] =>
    checker
      .getPropertiesOfType(one)
      .flatMap(({ name, flags }) => (flags & ts.SymbolFlags.Optional ? [] : name));
  // If `Order` is a marked class or has a provider, `Readonly<Order>` is derived as `Order`. Two cases stay plain
  // objects: a type that makes required fields optional, such as `Partial<Order>`, and a `Readonly<Order>` that is an
  // argument of the constructor or factory of `Order`.
  const isUsers =
    (isMarkedInstance(deriver, source) || canon.providers.some((one) => match(compiler, one, source))) &&
    required(source).every((name) => required(type).includes(name) || !type.getProperty(name)) &&
    !isBeingMade(source, place);
  const isView = isUsers || partsOf(source).some(isSpecial);
  return isView && checker.isTypeAssignableTo(source, type) ? source : undefined;
}
