/** Derives types that are inferred from a Standard Schema, so that their values satisfy that schema. */
import type * as ts from "typescript";
import type { SchemaId, SchemaUse } from "../../../runtime/schema.js";
import { cut } from "../../../runtime/values/print.js";
import { type Compiler, isInstalled } from "../../compiler/compiler.js";
import { membersOf, partsOf } from "../../compiler/instantiate.js";
import { symbolAt } from "../../compiler/symbols.js";
import { hasSameValues, literalOf } from "../../compiler/values.js";
import type { Deriver } from "../drafts/deriver.js";
import { Link } from "../drafts/link.js";
import { pathOf, type Place, withSetting } from "../drafts/place.js";
import { hintOf, referent, type SyntaxReader } from "../syntax/hints.js";
import { ruleOf, sideOf } from "../syntax/inferred.js";
import type { Inferred, Rule } from "../syntax/rules.js";
import { isPrimitive } from "./primitives.js";
import { asTargets, targetsOf } from "./refs.js";

const isNullish = ({ ts }: SyntaxReader, { flags }: ts.Type): boolean =>
  (flags & (ts.TypeFlags.Null | ts.TypeFlags.VoidLike)) !== 0;

/**
 * The rules at `place` that name a Standard Schema which the test file can refer to. There are none if the edition
 * ignores Standard Schemas, or if `Setting.isSchemaInput` is on.
 */
export function schemaRules(deriver: Deriver, place: Place, more: readonly Rule[] = []): Rule[] {
  if (!deriver.canon.edition.keepsToSchemas || place.setting.isSchemaInput) return [];
  const rules = [...place.rules, ...more].filter(({ inferred }) => inferred);
  // Prefer the Standard Schema that the user named. Rules that were found inside the library's own type declarations
  // only describe parts of it, and add nothing.
  const isInternal = ({ inferred }: Rule): boolean =>
    inferred?.value === undefined && isInstalled((inferred as Inferred).written.getSourceFile());
  const named = rules.every(isInternal) ? rules : rules.filter((rule) => !isInternal(rule));
  return named.filter((rule) => linkTo(deriver, rule.inferred as Inferred));
}

/**
 * Records a warning that a Standard Schema is ignored and only its TypeScript type is used, with the reason and a fix.
 */
function noteUnkept(deriver: Deriver, reason: string, wayOut: string): undefined {
  deriver.unkept.add(`${reason}. ${wayOut}`);
}

const nameOf = ({ written }: Inferred): string => cut(written.getText().replace(/^typeof /, ""), 60);

/** Derives the TypeScript type of the values that a Standard Schema takes as input, if that type is known. */
export function deriveInput(deriver: Deriver, schema: ts.Type, place: Place): SchemaId | undefined {
  const input = sideOf(deriver.compiler, schema, "input");
  if (input === undefined || input.flags & deriver.compiler.ts.TypeFlags.InstantiableNonPrimitive)
    return undefined;
  return deriver.derive(
    input,
    withSetting({ ...place, hint: undefined, rules: [], optional: false }, { isSchemaInput: true }),
  );
}

interface SchemaLink {
  schema: Link;
  members: string[];
}

/**
 * Splits a name such as `ns.schemas.user` into a link to its variable, `schemas`, and the members after it, `["user"]`.
 */
function linkOf(compiler: Compiler, name: ts.EntityName): SchemaLink | undefined {
  const { ts } = compiler;
  const declaration = symbolAt(compiler, name)?.valueDeclaration;
  const isNamed =
    declaration &&
    (ts.isVariableDeclaration(declaration) ||
      ts.isParameter(declaration) ||
      ts.isClassDeclaration(declaration) ||
      ts.isExportAssignment(declaration));
  if (isNamed) return { schema: new Link(declaration), members: [] };
  if (ts.isIdentifier(name)) return undefined;
  const owner = linkOf(compiler, name.left);
  return owner && { ...owner, members: [...owner.members, name.right.text] };
}

/**
 * The link by which the test file refers to the Standard Schema. If it cannot be used, records a warning and returns
 * `undefined`.
 */
function linkTo(deriver: Deriver, inferred: Inferred): SchemaLink | undefined {
  const { value, givesInput, schemaType } = inferred;
  const link = value && linkOf(deriver.compiler, value.name);
  const name = `\`${nameOf(inferred)}\``;
  if (link === undefined)
    return noteUnkept(
      deriver,
      `${name} is no one named schema`,
      "Give the schema a `const` of its own, and infer the type from `typeof` that.",
    );
  if (!deriver.canon.reaches(link.schema))
    return noteUnkept(
      deriver,
      `${name} cannot be imported by the test`,
      "Export it from the top level of its file.",
    );
  if (givesInput && !schemaType.getProperty("~standard"))
    return noteUnkept(
      deriver,
      `${name} can check only its decoded values`,
      "Pass it through `Schema.toStandardSchemaV1`.",
    );
  return { ...link, members: [...link.members, ...(value?.keys ?? [])] };
}

/**
 * For a type such as `z.infer<typeof S> & { age: u8 }`, derives both the Standard Schema's own type (`from`) and the
 * narrower `type` (`to`). Returns `undefined` if nothing is narrowed.
 */
function deriveNarrowed(
  deriver: Deriver,
  inferred: Inferred,
  type: ts.Type,
  place: Place,
): SchemaUse["narrowed"] {
  const rules = place.rules.filter(({ lenient }) => !lenient);
  if (!isNarrowed(deriver, inferred, type, place)) return undefined;
  const plain = withSetting(
    { ...place, hint: undefined, rules: [], optional: false },
    { isSchemaInput: true },
  );
  return {
    from: deriver.derive(inferred.type, withSetting(plain, { hasNoTargets: true })),
    to: deriver.derive(type, { ...plain, hint: place.hint, rules, optional: place.optional }),
    name: cut(deriver.show(type), 60),
  };
}

/**
 * Whether `type`, or a rule at its place, narrows the Standard Schema's type. It is always true if the test's types
 * have a `Ref`. The `Ref` may point inside the Standard Schema's values, and only their derived type says where.
 */
function isNarrowed(
  { compiler, canon }: Deriver,
  inferred: Inferred,
  type: ts.Type,
  { rules }: Place,
): boolean {
  return (
    Boolean(canon.targets?.length) ||
    rules.some(({ lenient }) => !lenient) ||
    !hasSameValues(compiler, type, inferred.type)
  );
}

/**
 * A draft for those values of a Standard Schema that have the type `narrow`. `null` and `undefined` are excluded unless
 * they are in `members`.
 */
export function deriveStandard(
  deriver: Deriver,
  inferred: Inferred,
  members: readonly ts.Type[],
  place: Place,
  narrow = inferred.type,
): SchemaId {
  const { compiler } = deriver;
  const { schemaType, givesInput, path, type } = inferred;
  const without = membersOf(type)
    .filter((one) => isNullish(compiler, one) && !members.some(({ flags }) => flags === one.flags))
    .map((one) => literalOf(compiler, one)?.value as null | undefined);
  // A non-empty `path` selects a part of the Standard Schema's value, as in `z.infer<typeof S>["name"]`. That part may
  // be missing, so exclude `undefined` unless `members` has it.
  if (
    path.length > 0 &&
    !members.some(({ flags }) => flags & compiler.ts.TypeFlags.VoidLike) &&
    !without.includes(undefined)
  )
    without.push(undefined);
  const rules: Rule[] = [
    { ...ruleOf(inferred), value: `${ruleOf(inferred).value} ${without.map(String).join()}` },
  ];
  const isOwn = isNarrowed(deriver, inferred, narrow, place);
  const key = isOwn ? { ...place, rules: [...rules, ...place.rules] } : { ...place, hint: undefined, rules };
  return deriver.defer(isOwn ? narrow : "standard", key, () => ({
    kind: "standard",
    ...(linkTo(deriver, inferred) as SchemaLink),
    input: deriveInput(deriver, schemaType, place),
    path,
    givesInput,
    without,
    narrowed: deriveNarrowed(deriver, inferred, narrow, place),
  }));
}

/**
 * The sorted property names of `type`, as one string. Symbol keys are omitted, since those that wrappers and brands add
 * do not exist at run time.
 */
function keysOf({ checker }: Compiler, type: ts.Type): string {
  const names = checker.getPropertiesOfType(type).map(({ name }) => name);
  return names
    .filter((name) => !name.startsWith("__@"))
    .sort()
    .join();
}

/** Whether `a` is assignable to `b` and, unless it is a primitive, has exactly the same field names. */
function isWithin(compiler: Compiler, a: ts.Type, b: ts.Type): boolean {
  const isScalar = partsOf(a).some((part) => isPrimitive(compiler, part));
  return (
    a === b ||
    (compiler.checker.isTypeAssignableTo(a, b) && (isScalar || keysOf(compiler, a) === keysOf(compiler, b)))
  );
}

function isAlike(compiler: Compiler, a: ts.Type, b: ts.Type): boolean {
  return isWithin(compiler, a, b) && isWithin(compiler, b, a);
}

/** Whether `members` includes every arm of the Standard Schema's type, apart from `null` and `undefined`. */
export function isCovered(compiler: SyntaxReader, { type }: Inferred, members: readonly ts.Type[]): boolean {
  return membersOf(type).every(
    (own) => isNullish(compiler, own) || members.some((member) => isAlike(compiler, own, member)),
  );
}

/**
 * Derives a type such as `z.infer<typeof S>` from its Standard Schema. The type may be narrower than the inferred one,
 * and may add `null` or `undefined`. Returns `undefined` for any other type.
 */
export function deriveInferred(deriver: Deriver, type: ts.Type, place: Place): SchemaId | undefined {
  const { compiler } = deriver;
  const rules = schemaRules(deriver, place);
  if (rules.length === 0) return undefined;
  if (isMixed(deriver, type, rules, place))
    return deriver.derive(type, withSetting(place, { isSchemaInput: true }));
  const members = membersOf(type).filter(
    (one) => !(place.optional && one.flags & compiler.ts.TypeFlags.Undefined),
  );
  const present = members.filter((one) => !isNullish(compiler, one));
  const isFixed = present.every((member) => literalOf(compiler, member) !== undefined);
  const inferred = rules
    .map((rule) => rule.inferred as Inferred)
    .find(
      (one) =>
        (!isFixed || isCovered(compiler, one, present)) &&
        present.every((member) => membersOf(one.type).some((own) => isWithin(compiler, member, own))),
    );
  if (inferred === undefined) return noteNarrowed(deriver, type, present, rules, place);
  const provided = deriver.provided(type, place);
  if (provided !== undefined) return asTargets(deriver, provided, targetsOf(deriver, type, place), place);
  const added = members.filter(
    (one) => isNullish(compiler, one) && !membersOf(inferred.type).some(({ flags }) => flags === one.flags),
  );
  const constants = added.map((one) => deriver.constant(literalOf(compiler, one)?.value, place));
  return deriver.anyOf(
    [
      ...constants,
      deriveStandard(deriver, inferred, inferred.path.length > 0 ? membersOf(type) : members, place, type),
    ],
    place,
  );
}

/**
 * Whether `type` renames the keys of a Standard Schema's type, or intersects primitives from two Standard Schemas, as
 * `z.infer<typeof A> & z.infer<typeof B>` may. No Standard Schema can then be enforced, so this records a warning.
 */
function isMixed(deriver: Deriver, type: ts.Type, rules: readonly Rule[], place: Place): boolean {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const { hint } = compiler.follow(place.hint);
  const wholes = new Set(
    rules.flatMap(({ inferred, value }) => (inferred?.path.length === 0 ? [value] : [])),
  );
  const isTwo =
    Boolean(hint?.beside?.length) &&
    wholes.size > 1 &&
    membersOf(type).some((member) => partsOf(member).some((part) => isPrimitive(compiler, part)));
  const declaration = type.symbol?.declarations?.[0];
  const isKnown = ({ name }: ts.Symbol): boolean =>
    rules.some(({ inferred }) => inferred && checker.getNonNullableType(inferred.type).getProperty(name));
  const isRenamed =
    declaration &&
    ts.isMappedTypeNode(declaration) &&
    declaration.nameType &&
    !type.getProperties().every(isKnown);
  if (!(isTwo || isRenamed) || deriver.provided(type, place) !== undefined) return false;
  const name = `\`${cut(deriver.show(type), 60)}\``;
  if (isTwo)
    noteUnkept(
      deriver,
      `\`${pathOf(place)}\` is inferred from two schemas`,
      "Join the schemas themselves, as with `z.intersection`, and infer the type from that.",
    );
  else
    noteUnkept(
      deriver,
      `${name} renames the keys of a schema's type`,
      "Generate the schema's own type, and rename its keys in the property.",
    );
  return true;
}

/**
 * Records a warning if `type` changes a Standard Schema's type so that the schema's checks are no longer enforced.
 * Picking some fields of an object, as `Pick` does, gets no warning, since each field keeps its own checks.
 */
function noteNarrowed(
  deriver: Deriver,
  type: ts.Type,
  members: readonly ts.Type[],
  rules: readonly Rule[],
  place: Place,
): undefined {
  const { compiler } = deriver;
  const { checker } = compiler;
  const isFixed = (member: ts.Type): boolean => literalOf(compiler, member) !== undefined;
  const lost = rules.find(({ inferred }) => {
    const own = checker.getNonNullableType((inferred as Inferred).type);
    // Do not warn about a field that is replaced by an unrelated type, as a string `id` is in
    // `Omit<User, "id"> & { id: number }`. The old field's checks are not meant to apply.
    const isRelated = members.some((member) => checker.isTypeAssignableTo(member, own));
    return isRelated && (own.isUnion() || isPrimitive(compiler, partsOf(own)[0])) && !members.every(isFixed);
  });
  if (lost === undefined || deriver.provided(type, place) !== undefined) return undefined;
  return noteUnkept(
    deriver,
    `\`${cut(deriver.show(type), 60)}\` changes what the schema \`${nameOf(lost.inferred as Inferred)}\` gives`,
    "Infer it from a schema of its own, or `draw` from `fromSchema(...)` with `filter` or `map`.",
  );
}

/** The schema rules that the interfaces in `parts` inherit, as in `interface User extends z.infer<typeof S> {}`. */
export function inheritedRules(compiler: SyntaxReader, parts: readonly ts.Type[]): Rule[] {
  const { ts } = compiler;
  const reached = new Set(parts.flatMap((part) => part.symbol?.declarations ?? []));
  const rules: Rule[] = [];
  for (const node of reached) {
    if (!ts.isInterfaceDeclaration(node) || isInstalled(node.getSourceFile())) continue;
    for (const base of node.heritageClauses?.flatMap(({ types }) => types) ?? []) {
      rules.push(...compiler.follow(hintOf(base)).tags.filter(({ inferred }) => inferred));
      for (const declaration of referent(compiler, base)?.declarations ?? []) reached.add(declaration);
    }
  }
  return rules;
}

/**
 * Finds a Standard Schema whose fields are all in the object `type`, unchanged or narrowed, as they are in
 * `z.infer<typeof S> & { extra: string }`. Its checks that compare several fields can then be enforced too. `own` is
 * the Standard Schema's type or, if that is a union, the arm that matches.
 */
export function wholeSchemaIn(
  deriver: Deriver,
  type: ts.Type,
  place: Place,
): { whole: Inferred; own: ts.Type } | undefined {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const isKept = (field: ts.Symbol): boolean => {
    const own = type.getProperty(field.name);
    const isOptional = ({ flags }: ts.Symbol): number => flags & ts.SymbolFlags.Optional;
    return (
      own !== undefined &&
      isOptional(own) <= isOptional(field) &&
      membersOf(checker.getTypeOfSymbol(own)).every((member) =>
        membersOf(checker.getTypeOfSymbol(field)).some((other) => isWithin(compiler, member, other)),
      )
    );
  };
  return schemaRules(deriver, place)
    .map((rule) => rule.inferred as Inferred)
    .flatMap((whole) => membersOf(checker.getNonNullableType(whole.type)).map((own) => ({ whole, own })))
    .find(({ own }) => own.getProperties().every(isKept));
}
