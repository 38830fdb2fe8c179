import type * as ts from "typescript";
import type { SchemaId } from "../../../runtime/schema.js";
import type { Compiler } from "../../compiler/compiler.js";
import { membersOf, partsOf } from "../../compiler/instantiate.js";
import { literalOf } from "../../compiler/values.js";
import type { Deriver } from "../drafts/deriver.js";
import { Link, type Draft } from "../drafts/link.js";
import { cannotDerive, type Place } from "../drafts/place.js";
import { bigintFrom, leniently, numberFrom, stringFrom, type Category, type Rule } from "../syntax/rules.js";
import { templatePattern } from "./templates.js";

export function isPrimitive({ ts }: Compiler, type: ts.Type): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, EnumLike, ESSymbolLike, VoidLike, Null } =
    ts.TypeFlags;
  return (
    (type.flags &
      (StringLike | NumberLike | BigIntLike | BooleanLike | EnumLike | ESSymbolLike | VoidLike | Null)) !==
    0
  );
}

export function primitiveCategory({ ts }: Compiler, type: ts.Type): Category | undefined {
  const has = (flags: ts.TypeFlags): boolean => partsOf(type).some((part) => part.flags & flags);
  if (has(ts.TypeFlags.NumberLike)) return "number";
  if (has(ts.TypeFlags.BigIntLike)) return "bigint";
  return has(ts.TypeFlags.StringLike) ? "string" : undefined;
}

/** The link to a `unique symbol`, or `undefined` if it is a phantom that exists only for the checker. */
export function symbolLink({ ts, program }: Compiler, type: ts.Type): Link | undefined {
  const declaration = type.symbol?.valueDeclaration as ts.NamedDeclaration | undefined;
  if (declaration === undefined) return undefined;
  const file = declaration.getSourceFile();
  const isWellKnown =
    ts.isInterfaceDeclaration(declaration.parent) && declaration.parent.name.text === "SymbolConstructor";
  if (isWellKnown) return new Link(`Symbol.${type.symbol.name}`);
  const flags = ts.getCombinedModifierFlags(declaration);
  const exists = file.isDeclarationFile
    ? flags & ts.ModifierFlags.Export && !program.isSourceFileDefaultLibrary(file)
    : !(flags & ts.ModifierFlags.Ambient);
  return exists ? new Link(declaration) : undefined;
}

/**
 * An enum member's name as source code, such as `Level.Error`. `type` may be the enum itself, since an enum with one
 * member has the same type as that member.
 */
function memberName({ ts }: Compiler, type: ts.Type): string | undefined {
  const declaration = type.symbol.valueDeclaration;
  const member = declaration && ts.isEnumDeclaration(declaration) ? declaration.members[0] : declaration;
  if (!member || !ts.isEnumMember(member)) return undefined;
  return (
    member.parent.name.text +
    (ts.isIdentifier(member.name) ? `.${member.name.text}` : `[${member.name.getText()}]`)
  );
}

/** Derives an enum member whose value the compiler does not know. The value is read from the enum at run time. */
function computedMember(deriver: Deriver, type: ts.Type, place: Place): SchemaId {
  const { ts } = deriver.compiler;
  const declaration = type.symbol.valueDeclaration;
  if (declaration && ts.isEnumDeclaration(declaration) && declaration.members.length === 0)
    return deriver.never;
  const member = declaration && ts.isEnumDeclaration(declaration) ? declaration.members[0] : declaration;
  const isDeclared = ts.findAncestor(
    member,
    (node) =>
      ts.canHaveModifiers(node) &&
      ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword) === true,
  );
  if (
    member &&
    (!isDeclared || (ts.isExternalModule(member.getSourceFile()) && member.getSourceFile().isDeclarationFile))
  ) {
    return deriver.add(
      { kind: "constant", link: new Link(member as ts.EnumMember), name: memberName(deriver.compiler, type) },
      place,
    );
  }
  throw cannotDerive(
    place,
    `the value of \`${deriver.show(type)}\` is unknown, since its enum is only declared`,
    "Give the member an initializer, or `register` a strategy for the enum.",
  );
}

function constrained(
  deriver: Deriver,
  category: Category,
  parts: readonly ts.Type[],
  rules: readonly Rule[],
  place: Place,
): Draft {
  if (category === "number") return numberFrom(rules);
  if (category === "bigint") return bigintFrom(rules);
  const { ts } = deriver.compiler;
  const templates = parts.filter(
    (part) => part.flags & (ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping),
  );
  const [first, ...others] = templates.map((template) => templatePattern(deriver, template, place));
  const schema = stringFrom(rules, first);
  schema.patterns?.push(...others.map((source) => ({ source, flags: "u" })));
  return schema;
}

/** A primitive, with whatever wrappers and brands it is intersected with. */
export function derivePrimitive(
  deriver: Deriver,
  type: ts.Type,
  parts: readonly ts.Type[],
  place: Place,
): SchemaId {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const primitives = parts.filter((part) => isPrimitive(compiler, part));
  const [base] = primitives;
  const category = primitiveCategory(compiler, type) ?? "other";
  const rules = deriver.rulesFor(place, category, type);
  const literal = primitives.map((part) => literalOf(compiler, part)).find(Boolean);
  if (base.flags & ts.TypeFlags.UniqueESSymbol) {
    const link = symbolLink(compiler, base);
    if (link) return deriver.add({ kind: "constant", link }, place);
    throw cannotDerive(
      place,
      `the symbol \`${base.symbol.name}\` is only declared, so it has no value`,
      "Define and export it, or `register` a strategy for the type that holds it.",
    );
  }
  if (base.flags & ts.TypeFlags.ESSymbol)
    return deriver.add({ kind: "builtin", name: "Symbol", of: [] }, place);
  if (!literal && base.flags & ts.TypeFlags.EnumLike) return computedMember(deriver, base, place);
  const member = literal && primitives.find(({ flags }) => flags & ts.TypeFlags.EnumLike);
  const constant = (): SchemaId =>
    deriver.add(
      { kind: "constant", value: literal?.value, name: member && memberName(compiler, member) },
      place,
    );
  if (literal && rules.length === 0) return constant();
  const draft = deriver.solve(place, rules, (some) =>
    constrained(deriver, category, primitives, some, place),
  );
  if (literal)
    return deriver.vetter.admits(draft, literal.value) || rules.every(({ lenient }) => lenient)
      ? constant()
      : deriver.never;
  const isBranded = parts.some(
    (part) => !primitives.includes(part) && checker.getPropertiesOfType(part).length > 0,
  );
  return deriver.add(isBranded ? { ...draft, brand: deriver.show(type) } : draft, place);
}

/** Derives a type with a `@const` tag as that single value, which must be a valid value of the type. */
export function deriveConstTag(deriver: Deriver, type: ts.Type, place: Place): SchemaId {
  const { compiler } = deriver;
  const rule = place.rules.find(({ name }) => name === "const") as Rule;
  const rest = { ...place, hint: undefined, rules: place.rules.filter(({ name }) => name !== "const") };
  // `@const 5` may mean `5`, `5n` or `"5"`, depending on the type.
  const readings = [
    rule.value,
    ...(Number.isInteger(rule.value) ? [BigInt(rule.value as number)] : []),
    String(rule.value),
  ];
  const isOpen = type.flags & (compiler.ts.TypeFlags.Any | compiler.ts.TypeFlags.Unknown);
  const lenient = { ...rest, rules: leniently(rest.rules) };
  const drafts = membersOf(type)
    .filter((member) => partsOf(member).some((part) => isPrimitive(compiler, part)))
    .map((member) => deriver.drafts[deriver.deriveArm(member, lenient)]);
  const at = readings.findIndex(
    (value) =>
      isOpen ||
      drafts.some(
        (draft) =>
          /^(?:constant|number|bigint|string)$/.test(draft.kind) && deriver.vetter.admits(draft, value),
      ),
  );
  if (at >= 0) return deriver.constant(readings[at], place);
  if (rule.lenient) return deriver.derive(type, rest);
  throw cannotDerive(
    place,
    `\`@const ${String(rule.value)}\` is no value of \`${deriver.show(type)}\``,
    "Change the tag or the type.",
    rule.tag,
  );
}
