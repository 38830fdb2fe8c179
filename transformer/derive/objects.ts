import type * as ts from "typescript";
import type { Field, SchemaId } from "../../runtime/schema.js";
import { isInstalled, type Compiler } from "../compiler.js";
import { deriveList, sizeOf } from "./arrays.js";
import { builtinOf, deriveBuiltin } from "./builtins.js";
import { deriveInstance, isInstance } from "./classes.js";
import type { Deriver } from "./deriver.js";
import { deriveCalls, deriveFunction } from "./functions.js";
import { hintOf, scopeInside, type Hint } from "./hints.js";
import type { Draft, Link } from "./link.js";
import { cannotDerive, inside, keyStep, type Place } from "./place.js";
import { symbolLink } from "./primitives.js";
import { tagsOf } from "./tags.js";

/** A mapped type takes its order from a union of keys, which differs between hosts. Its source's order does not. */
function propertiesOf({ ts, checker }: Compiler, type: ts.Type): ts.Symbol[] {
  const properties = [...checker.getPropertiesOfType(type)];
  if (!((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped)) return properties;
  const position = (property: ts.Symbol): number => property.declarations?.[0]?.pos ?? 0;
  return properties.sort((a, b) => position(a) - position(b) || (a.name < b.name ? -1 : 1));
}

/** `undefined` for a phantom symbol, such as a brand's. */
function keyOf(compiler: Compiler, property: ts.Symbol): string | Link | undefined {
  if (!String(property.escapedName).startsWith("__@")) return property.name;
  const name = (property.declarations?.[0] as ts.NamedDeclaration | undefined)?.name;
  const type =
    name && compiler.ts.isComputedPropertyName(name)
      ? compiler.checker.getTypeAtLocation(name.expression)
      : undefined;
  const nameType = (property as { links?: { nameType?: ts.Type } }).links?.nameType;
  const symbol = nameType ?? type;
  return symbol && symbolLink(compiler, symbol);
}

/** The hint for the values of a mapped type, such as `Record`. */
function mappedHint({ ts }: Compiler, hint: Hint | undefined): Hint | undefined {
  return hint &&
    ts.isMappedTypeNode(hint.node) &&
    hint.node.type &&
    !ts.isIndexedAccessTypeNode(hint.node.type)
    ? hintOf(hint.node.type, hint.scope)
    : undefined;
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
  const type = checker.getTypeOfSymbol(property);
  const optional = (property.flags & ts.SymbolFlags.Optional) !== 0;
  const isMapped = (property as { links?: { mappedType?: ts.Type } }).links?.mappedType !== undefined;
  const written = declarations
    .map((node) =>
      ts.isPropertySignature(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node)
        ? node.type
        : undefined,
    )
    .find(Boolean);
  // A mapped type keeps a field's declaration even where it changes the type, and then the tags may not fit.
  const isChanged =
    isMapped &&
    !(
      written &&
      checker.getNonNullableType(checker.getTypeFromTypeNode(written)) === checker.getNonNullableType(type)
    );
  const rules = declarations
    .flatMap((node) => tagsOf(ts, node))
    .map((rule) => (isChanged ? { ...rule, lenient: true } : rule));
  const hint = isChanged
    ? mappedHint(compiler, place.hint)
    : hintOf(written, scopeInside(compiler, place.hint));
  const at = inside(place, step, { owner, hint, rules, optional });
  // `banned?: never` has the type `undefined`.
  const isBanned =
    optional && type.flags & ts.TypeFlags.Undefined && written?.kind !== ts.SyntaxKind.UndefinedKeyword;
  return { key, value: isBanned ? deriver.never : deriver.derive(type, at), optional: optional || undefined };
}

function deriveIndexes(deriver: Deriver, type: ts.Type, place: Place): { key: SchemaId; value: SchemaId }[] {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const isWidest = (info: ts.IndexInfo): number => Number((info.keyType.flags & ts.TypeFlags.String) !== 0);
  return checker
    .getIndexInfosOfType(type)
    .toSorted((a, b) => isWidest(a) - isWidest(b))
    .map(({ keyType, type: value, declaration }) => {
      const hint = declaration
        ? hintOf(declaration.type, scopeInside(compiler, place.hint))
        : mappedHint(compiler, place.hint);
      const at = inside(place, `[${deriver.show(keyType)}]`, {
        owner: type,
        hint,
        rules: declaration ? tagsOf(ts, declaration) : [],
      });
      const key = deriver.derive(keyType, inside(place, "[key]"));
      // Number keys are mostly positions and ids.
      const arms =
        keyType.flags & ts.TypeFlags.Number
          ? [deriver.add({ kind: "number", step: 1, min: 0, max: 2 ** 32 }, at), key]
          : [key];
      return {
        key: deriver.add({ kind: "union", arms, weights: arms.length > 1 ? [7, 1] : undefined }, at),
        value: deriver.derive(value, at),
      };
    });
}

/** A base that cannot be resolved would silently take its fields with it. */
function checkHeritage(deriver: Deriver, parts: readonly ts.Type[], place: Place): void {
  const { ts, checker } = deriver.compiler;
  const interfaces = parts
    .flatMap((part) => part.symbol?.declarations ?? [])
    .filter(ts.isInterfaceDeclaration)
    .filter((node) => !isInstalled(node.getSourceFile()));
  for (const base of interfaces.flatMap(
    (node) => node.heritageClauses?.flatMap(({ types }) => types) ?? [],
  )) {
    const type = checker.getTypeAtLocation(base);
    if (type.flags & ts.TypeFlags.Any) deriver.derive(type, { ...place, hint: hintOf(base), rules: [] });
  }
}

function fill(deriver: Deriver, type: ts.Type, parts: readonly ts.Type[], place: Place): Draft {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  checkHeritage(deriver, parts, place);
  const builtins = parts.map((part) => builtinOf(compiler, part)).filter((builtin) => builtin !== undefined);
  const instance = parts.find(
    (part) => isInstance(compiler, part) && builtinOf(compiler, part)?.type !== part,
  );
  const bases = instance ? [instance] : builtins.map((builtin) => builtin.type);
  const isOwn = (property: ts.Symbol): boolean =>
    parts.some((part) =>
      checker.getPropertiesOfType(part).some(({ escapedName }) => escapedName === property.escapedName),
    ) &&
    bases.every((base) => {
      const inherited = checker
        .getPropertiesOfType(base)
        .find(({ escapedName }) => escapedName === property.escapedName);
      // A field that narrows one of the base's, as `name: "Timeout"` does an error's, has to be set too.
      return (
        !inherited ||
        (!(inherited.flags & ts.SymbolFlags.Method) &&
          parts.some((part) => !bases.includes(part)) &&
          !checker.isTypeAssignableTo(checker.getTypeOfSymbol(inherited), checker.getTypeOfSymbol(property)))
      );
    });
  const isPlain = bases.length === 0 && parts.length === (type.isIntersection() ? type.types.length : 1);
  const properties =
    parts.length === 1 && bases[0] === parts[0]
      ? []
      : propertiesOf(compiler, type).filter((property) => isPlain || isOwn(property));
  const signatures = checker.getSignaturesOfType(type, ts.SignatureKind.Call);

  let base: Draft | undefined;
  if (instance) base = deriveInstance(deriver, instance, place);
  else if (builtins.some(({ name, type: list }) => name === "Array" && checker.isArrayLikeType(list)))
    base = deriveList(deriver, type, bases, properties, place);
  else if (builtins.length > 0) base = deriveBuiltin(deriver, builtins[0].name, builtins[0].type, place);
  else if (signatures.length > 0) base = deriveFunction(deriver, type, signatures, place);
  else if (checker.getSignaturesOfType(type, ts.SignatureKind.Construct).length > 0) {
    throw cannotDerive(
      place,
      `\`${deriver.show(type)}\` is a constructor`,
      "Give it a strategy with `register`, such as `just(TheClass)`, or leave the member out with `Omit`.",
    );
  }
  const fields = properties.flatMap((property) => {
    const isHidden =
      property.declarations?.some(
        (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier,
      ) ||
      (property.name.startsWith("#") && String(property.escapedName).startsWith("__#"));
    if (isHidden)
      throw cannotDerive(
        place,
        `\`${deriver.show(type)}\` has the private member \`${property.name}\` of a class`,
        "Give it a strategy with `register`.",
      );
    const key = keyOf(compiler, property);
    // An optional member under a symbol is a mark for the checker more often than data.
    const isMark =
      typeof key === "object" &&
      typeof key.target !== "string" &&
      key.target.getSourceFile().isDeclarationFile &&
      (parts.length > 1 || property.flags & ts.SymbolFlags.Optional);
    return key === undefined || isMark ? [] : [deriveField(deriver, type, property, key, place)];
  });
  if (base?.kind === "function") deriver.rulesFor(place, "other", type);
  if (base) return fields.length === 0 ? base : { kind: "object", fields, base: deriver.add(base, place) };
  const indexes = deriveIndexes(deriver, type, place);
  const size = sizeOf(deriver, place, deriver.rulesFor(place, indexes.length > 0 ? "record" : "other", type));
  if (indexes.length === 0) return { kind: "object", fields };
  // A size counts the fields too, and has to hold whether the optional ones are there or not.
  const minSize =
    Math.max(0, (size.minSize ?? 0) - fields.filter(({ optional }) => !optional).length) || undefined;
  return {
    kind: "object",
    fields,
    indexes,
    minSize,
    maxSize: size.maxSize === undefined ? undefined : Math.max(minSize ?? 0, size.maxSize - fields.length),
  };
}

/** Every type that is no primitive and no union: plain objects, and those with an array, function or instance under them. */
export function deriveObjectLike(
  deriver: Deriver,
  type: ts.Type,
  parts: readonly ts.Type[],
  given: Place,
  calls: readonly ts.Type[] | undefined,
): SchemaId {
  const { ts, checker } = deriver.compiler;
  if (calls) return deriver.defer(type, given, () => deriveCalls(deriver, calls, given));
  const interfaces = parts
    .flatMap((part) => part.symbol?.declarations ?? [])
    .filter((node) => ts.isInterfaceDeclaration(node) && !node.getSourceFile().isDeclarationFile);
  const place = { ...given, rules: [...given.rules, ...interfaces.flatMap((node) => tagsOf(ts, node))] };
  // An object's fields have syntax of their own. A list's items have only the syntax at this place.
  const isShaped = parts.some((part) => checker.isTupleType(part) || builtinOf(deriver.compiler, part));
  return deriver.defer(
    type,
    place,
    () => fill(deriver, type, parts, place),
    isShaped ? place.hint?.node : undefined,
  );
}
