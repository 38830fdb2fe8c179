/** Finds the syntax of an object's fields and index signatures. The checker decides which declarations apply. */
import type * as ts from "typescript";
import { isInstalled, memo } from "../../compiler/compiler.js";
import { membersOf, partsOf } from "../../compiler/instantiate.js";
import { checkerLinks, instantiateAs, type Links } from "../../compiler/internals.js";
import { declaredTypeOf } from "../../compiler/symbols.js";
import { hasSameValues } from "../../compiler/values.js";
import { tagsUnder } from "./constraints.js";
import {
  asBound,
  copiedBy,
  type Hint,
  hintOf,
  NO_SCOPE,
  referent,
  type Syntax,
  type SyntaxReader,
  together,
} from "./hints.js";
import { leniently } from "./rules.js";
import { extend, ownScope, partHints, scopeInside, typeOf } from "./scopes.js";
import { tagsOf } from "./tags.js";

function sameIn(type: ts.Type, { name, escapedName }: ts.Symbol): ts.Symbol[] {
  const found = name.startsWith("__@")
    ? type.getProperties().find((one) => one.escapedName === escapedName)
    : type.getProperty(name);
  return found ? [found] : [];
}

const bounds = new WeakMap<Syntax, Syntax>();

function bound(syntax: Syntax): Syntax {
  return memo(bounds, syntax, () => {
    const made = { hint: syntax.hint && asBound(syntax.hint), tags: leniently(syntax.tags) };
    bounds.set(made, made);
    return made;
  });
}

/**
 * Merges `found` into one `Syntax`. Hints after the first are dropped if they have no tags, since they could only
 * change the order of a union's arms.
 */
export function constraining(compiler: SyntaxReader, found: readonly Syntax[]): Syntax {
  if (found.length === 1 && !found[0].hint?.isBound) return found[0];
  const first = found.find(({ hint }) => hint && !hint.isBound);
  const counts = ({ hint }: Syntax): boolean => hint === first?.hint || tagsUnder(compiler, hint).length > 0;
  return together(found.map((one) => (counts(one) ? one : { hint: undefined, tags: one.tags })));
}

/** The hint for the value of the mapped type `part` at `key`. */
export function mappedValue(compiler: SyntaxReader, part: Hint, key: ts.Type): Hint | undefined {
  const { typeParameter, type } = part.node as ts.MappedTypeNode;
  const keyHint = { node: typeParameter.constraint as ts.TypeNode, scope: part.scope, type: key };
  const scope = extend(part.scope, [[compiler.checker.getSymbolAtLocation(typeParameter.name), keyHint]]);
  return type && { node: type, scope, isBound: part.isBound };
}

/**
 * The parts of `hint` that refer to the declaration `holder`. If several do, it prefers those for whose type `gives`
 * returns true. For example, both parts of `Pick<Box<A>, "a"> & Box<B>` refer to `Box`, but only one has a field `b`.
 */
function partsShowing(
  compiler: SyntaxReader,
  hint: Hint | undefined,
  holder: ts.Node,
  gives: (type: ts.Type) => unknown,
): Hint[] {
  const parts = partHints(compiler, hint).filter(
    ({ node, isBound }) =>
      !isBound &&
      (node === holder || referent(compiler, node)?.declarations?.includes(holder as ts.Declaration)),
  );
  const giving = parts.length > 1 ? parts.filter((part) => gives(typeOf(compiler, part.keptBy ?? part))) : [];
  return giving.length > 0 ? giving : parts;
}

class FieldReader {
  private readonly known = new Map<ts.Symbol, Syntax[]>();

  constructor(
    private readonly compiler: SyntaxReader,
    private readonly hint: Hint | undefined,
    private readonly field: ts.Symbol,
  ) {}

  /** The syntax of each declaration behind `property`. A declaration that is reached by several paths appears once. */
  read(property: ts.Symbol): Syntax[] {
    return memo(this.known, property, () => [...new Set(this.readAnew(property))]);
  }

  private readAnew(property: ts.Symbol): Syntax[] {
    this.compiler.budget.spend();
    const { containingType, mappedType } = checkerLinks(property);
    if (containingType?.isIntersection())
      return containingType.types.flatMap((part) => sameIn(part, property)).flatMap((one) => this.read(one));
    return mappedType
      ? this.mapped(property, mappedType)
      : (property.declarations ?? []).flatMap((node) => this.declared(property, node));
  }

  private partsShowing(holder: ts.Node): Hint[] {
    return partsShowing(this.compiler, this.hint, holder, (type) => sameIn(type, this.field).length);
  }

  private declared(property: ts.Symbol, node: ts.Declaration): Syntax[] {
    const { compiler } = this;
    const { ts } = compiler;
    const holder = ts.isParameter(node) ? node.parent.parent : node.parent;
    const written =
      !ts.isFunctionLike(node) || ts.isGetAccessor(node) ? (node as ts.PropertySignature).type : undefined;
    const around = scopeInside(compiler, this.hint);
    const scopes =
      around.hints.size === 0 ? [] : this.partsShowing(holder).map((part) => ownScope(compiler, part));
    const hint = constraining(
      compiler,
      (scopes.length > 0 ? scopes : [around]).map((scope) => ({ hint: hintOf(written, scope), tags: [] })),
    ).hint;
    const own = { hint, tags: tagsOf(ts, node) };
    if (!(holder as ts.InterfaceDeclaration).heritageClauses || isInstalled(node.getSourceFile()))
      return [own];
    // A redeclared field must still satisfy the constraints of its declaration in the base type.
    const declared = declaredTypeOf(compiler, holder);
    const inherited = (declared.getBaseTypes() ?? []).flatMap((base) => sameIn(base, property));
    return [own, ...inherited.flatMap((one) => this.read(one)).map(bound)];
  }

  private mapped(property: ts.Symbol, type: NonNullable<Links["mappedType"]>): Syntax[] {
    const { compiler } = this;
    const { checker } = compiler;
    const { declaration } = type;
    const { syntheticOrigin, keyType } = checkerLinks(property);
    const source = copiedBy(compiler, declaration);
    const origins = membersOf(keyType as ts.Type).flatMap((key) => {
      const owner =
        source && key.isLiteral()
          ? instantiateAs(compiler, checker.getTypeFromTypeNode(source), type)
          : undefined;
      return owner?.getProperty(String((key as ts.LiteralType).value)) ?? syntheticOrigin ?? [];
    });
    const inherited = origins.length === 1 ? this.read(origins[0]) : [];
    if (source) return inherited;
    const parts = this.partsShowing(declaration);
    const isUnchanged =
      origins.length === 1 &&
      hasSameValues(compiler, checker.getTypeOfSymbol(origins[0]), checker.getTypeOfSymbol(property));
    if (isUnchanged && parts.length === 0) return inherited;
    // Skip a field of a package's mapped type that computes its keys with `as`, unless the hint leads to that mapped
    // type. Following such a field is slow and finds no tags.
    const isComputed =
      origins.length === 0 && declaration.nameType && isInstalled(declaration.getSourceFile());
    if (isComputed && parts.length === 0) return [];
    // A mapped type keeps a field's comments even if it changes the field's type. So apply the tags only where they
    // fit.
    const tags = leniently(inherited.flatMap((one) => one.tags));
    const values = (parts.length > 0 ? parts : [{ node: declaration, scope: NO_SCOPE }]).map((part) =>
      mappedValue(compiler, part, keyType as ts.Type),
    );
    return [...values.map((hint) => ({ hint, tags: [] })), { hint: undefined, tags }];
  }
}

/** The syntax of the index signature of `owner` whose keys are `keyType`. `hint` is the syntax of `owner`. */
export function indexSyntax(
  compiler: SyntaxReader,
  owner: ts.Type,
  keyType: ts.Type,
  hint: Hint | undefined,
): { key: Hint | undefined; value: Syntax } {
  const { ts, checker } = compiler;
  const infosOf = (type: ts.Type): ts.IndexInfo[] =>
    checker.getIndexInfosOfType(type).filter((info) => info.keyType === keyType);
  const parts = partHints(compiler, hint);
  // A mapped type loses an index signature's declaration, so also look in the type that it copies.
  const holders = [
    owner,
    ...parts.filter((part) => part.keptBy || part.isBound).map((part) => typeOf(compiler, part)),
  ];
  const declarations = new Set(
    holders
      .flatMap(partsOf)
      .flatMap(infosOf)
      .flatMap(({ declaration }) => declaration ?? []),
  );
  const declared = [...declarations].flatMap((node) => {
    const scopes = partsShowing(compiler, hint, node.parent, () => true).map((part) =>
      ownScope(compiler, part),
    );
    return (scopes.length > 0 ? scopes : [scopeInside(compiler, hint)]).map((scope) => ({
      key: hintOf(node.parameters[0].type, scope),
      hint: hintOf(node.type, scope),
      tags: tagsOf(ts, node),
    }));
  });
  const mapped = parts
    .filter(
      (part) =>
        ts.isMappedTypeNode(part.node) && (parts.length === 1 || infosOf(typeOf(compiler, part)).length > 0),
    )
    .map((part) => ({
      key: hintOf((part.node as ts.MappedTypeNode).typeParameter.constraint, part.scope),
      hint: mappedValue(compiler, part, keyType),
      tags: [],
    }));
  const all = [...declared, ...mapped];
  return { key: all[0]?.key, value: constraining(compiler, all) };
}

/** The index signatures of `owner` that apply to `key`. */
export function indexesFor({ ts, checker }: SyntaxReader, owner: ts.Type, key: ts.Type): ts.IndexInfo[] {
  const isNumeric = key.isStringLiteral() && String(Number(key.value)) === key.value;
  return checker
    .getIndexInfosOfType(owner)
    .filter(
      ({ keyType }) =>
        checker.isTypeAssignableTo(key, keyType) ||
        (keyType.flags & ts.TypeFlags.Number
          ? isNumeric
          : keyType.flags & ts.TypeFlags.String && key.flags & ts.TypeFlags.NumberLike),
    );
}

/**
 * All the syntax that constrains a field of `owner`: its declarations, the inherited declarations that it overrides,
 * and the index signatures that cover it.
 */
export function fieldSyntax(
  compiler: SyntaxReader,
  owner: ts.Type,
  field: ts.Symbol,
  hint: Hint | undefined,
): Syntax {
  const { checker } = compiler;
  const found = new FieldReader(compiler, hint, field).read(field);
  for (const part of partHints(compiler, hint).filter(({ isBound }) => isBound)) {
    const shown = { ...part, isBound: false, beside: undefined };
    for (const other of sameIn(typeOf(compiler, part), field))
      found.push(...new FieldReader(compiler, shown, other).read(other).map(bound));
  }
  const hasIndexes = !checker.isArrayLikeType(owner) && checker.getIndexInfosOfType(owner).length > 0;
  for (const { keyType } of hasIndexes
    ? indexesFor(compiler, owner, checker.getStringLiteralType(field.name))
    : [])
    found.push(bound(indexSyntax(compiler, owner, keyType, hint).value));
  return constraining(compiler, found);
}
