/** Types that are inferred from a Standard Schema, and keep to it. */
import type * as ts from "typescript";
import type { SchemaId, SchemaUse } from "../../../runtime/schema.js";
import { cut } from "../../../runtime/values/print.js";
import { type Compiler, isInstalled } from "../../compiler/compiler.js";
import { membersOf, partsOf } from "../../compiler/instantiate.js";
import { symbolAt } from "../../compiler/symbols.js";
import { hasSameValues, literalOf } from "../../compiler/values.js";
import type { Deriver } from "../drafts/deriver.js";
import { Link } from "../drafts/link.js";
import { cannotDerive, type Place, withSetting } from "../drafts/place.js";
import { hintOf, referent, type SyntaxReader } from "../syntax/hints.js";
import { ruleOf, sideOf } from "../syntax/inferred.js";
import type { Inferred, Rule } from "../syntax/rules.js";
import { isPrimitive } from "./primitives.js";
import { asTargets, targetsOf } from "./refs.js";

const isNullish = ({ ts }: SyntaxReader, { flags }: ts.Type): boolean =>
  (flags & (ts.TypeFlags.Null | ts.TypeFlags.VoidLike)) !== 0;

/** The rules at `place` that name a schema, if they count there. */
export function schemaRules({ canon }: Deriver, place: Place, more: readonly Rule[] = []): Rule[] {
  return canon.edition.keepsToSchemas && !place.setting.isSchemaInput
    ? [...place.rules, ...more].filter(({ inferred }) => inferred)
    : [];
}

/** The static type of a schema's input, if it is known. */
export function deriveInput(deriver: Deriver, schema: ts.Type, place: Place): SchemaId | undefined {
  const input = sideOf(deriver.compiler, schema, "input");
  if (input === undefined || input.flags & deriver.compiler.ts.TypeFlags.Instantiable) return undefined;
  return deriver.derive(
    input,
    withSetting({ ...place, hint: undefined, rules: [], optional: false }, { isSchemaInput: true }),
  );
}

/** The variable that a name starts from, past any namespace, and the members after it. */
function linkOf(compiler: Compiler, name: ts.EntityName, place: Place): { schema: Link; members: string[] } {
  const { ts } = compiler;
  const declaration = symbolAt(compiler, name)?.valueDeclaration;
  const isNamed =
    declaration &&
    (ts.isVariableDeclaration(declaration) ||
      ts.isParameter(declaration) ||
      ts.isClassDeclaration(declaration) ||
      ts.isExportAssignment(declaration));
  if (isNamed) return { schema: new Link(declaration), members: [] };
  if (ts.isIdentifier(name))
    throw cannotDerive(
      place,
      `the schema \`${name.text}\` cannot be reached from the test`,
      "Give it a `const` of its own, and export that.",
    );
  const { schema, members } = linkOf(compiler, name.left, place);
  return { schema, members: [...members, name.right.text] };
}

function schemaLink(
  compiler: Compiler,
  { written, value }: Inferred,
  place: Place,
): ReturnType<typeof linkOf> {
  if (value === undefined)
    throw cannotDerive(
      place,
      `\`${written.getText()}\` names no one schema, so its rules cannot be read`,
      "Give the schema a `const` of its own, and infer the type from `typeof` that.",
    );
  const { schema, members } = linkOf(compiler, value.name, place);
  return { schema, members: [...members, ...value.keys] };
}

/** What a schema gives and what `type` leaves of that, as static types. There is none if `type` leaves it all. */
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

/** Where refs have targets, any schema may hold one, and its static type says where. */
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

/** The values of a schema that are of the type `narrow`, but for the nullish ones that are not among `members`. */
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
  // A value of the whole schema may lack the part.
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
    ...schemaLink(compiler, inferred, place),
    input: deriveInput(deriver, schemaType, place),
    path,
    givesInput,
    without,
    narrowed: deriveNarrowed(deriver, inferred, narrow, place),
  }));
}

/** The marks of wrappers and brands are left out, since no value has them. */
function keysOf({ checker }: Compiler, type: ts.Type): string {
  const names = checker.getPropertiesOfType(type).map(({ name }) => name);
  return names
    .filter((name) => !name.startsWith("__@"))
    .sort()
    .join();
}

/** Whether `a` has the fields of `b` and no others, and only values that `b` has. */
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

/** Whether every value of the schema but a nullish one is among `members`. */
export function isCovered(compiler: SyntaxReader, { type }: Inferred, members: readonly ts.Type[]): boolean {
  return membersOf(type).every(
    (own) => isNullish(compiler, own) || members.some((member) => isAlike(compiler, own, member)),
  );
}

/** The draft of a type that has only values of its schema, with or without `null` and `undefined`. */
export function deriveInferred(deriver: Deriver, type: ts.Type, place: Place): SchemaId | undefined {
  const { compiler } = deriver;
  const rules = schemaRules(deriver, place);
  if (rules.length === 0) return undefined;
  refuseMixed(deriver, type, rules, place);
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
  if (inferred === undefined) return refuseNarrowed(deriver, type, present, rules, place);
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

/** Refuses what would lose a schema's rules and yet have its static type: renamed keys, and two schemas for one value. */
function refuseMixed(deriver: Deriver, type: ts.Type, rules: readonly Rule[], place: Place): void {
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
  if (!(isTwo || isRenamed) || deriver.provided(type, place) !== undefined) return;
  throw cannotDerive(
    place,
    isTwo
      ? "it is inferred from two schemas, and can keep to only one"
      : `\`${deriver.show(type)}\` renames the keys of a schema's type, and so would lose its rules`,
    isTwo
      ? "Join the schemas themselves, as with `z.intersection`, and infer the type from that."
      : "Generate the schema's own type, and rename its keys in the property.",
  );
}

/** An object that takes some of a schema's fields keeps to those. Any other change would lose its rules. */
function refuseNarrowed(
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
    // A field that was left out and declared again as another type has nothing to lose.
    const isRelated = members.some((member) => checker.isTypeAssignableTo(member, own));
    return isRelated && (own.isUnion() || isPrimitive(compiler, partsOf(own)[0])) && !members.every(isFixed);
  });
  if (lost === undefined || deriver.provided(type, place) !== undefined) return undefined;
  throw cannotDerive(
    place,
    `\`${deriver.show(type)}\` changes what the schema \`${lost.inferred?.written.getText().replace(/^typeof /, "")}\` gives, in a way that cannot keep to it`,
    "Infer it from a schema of its own, or `draw` from `fromSchema(...)` with `filter` or `map`.",
  );
}

/** Those that the interfaces among `parts` get from what they extend. */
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
 * The schema whose every field an object has, unchanged or narrowed, so that its refinements across fields hold too.
 * `own` is the schema's type, or the arm of it that the object has.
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
