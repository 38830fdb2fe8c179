/** Lists the constraints in a type or its syntax, without deriving the type. */
import type * as ts from "typescript";
import { forEachDescendant, isInstalled, memo } from "../../compiler/compiler.js";
import { partsOf } from "../../compiler/instantiate.js";
import { isOwnFile, ownName } from "../../compiler/package-root.js";
import { literalOf } from "../../compiler/values.js";
import { type Hint, hintOf, referent, type SyntaxReader } from "./hints.js";
import { inferredAt, schemaAt } from "./inferred.js";
import type { Rule, RuleName } from "./rules.js";
import { bindings, isUsers, ownScope, partHints, typeOf } from "./scopes.js";
import { tagsBefore, tagsOf } from "./tags.js";

/** The most types that one call of `constraintsIn` searches. */
const MAX_TYPES = 200;

const nameOf = ({ name, value }: Rule): string => `${name} ${String(value)}`;

/**
 * Converts the `Rule<Name, Argument>` type inside a wrapper to a rule. The rule's `value` is the argument if that is a
 * literal, the elements as text if it is a tuple, and otherwise `undefined`.
 */
export function wrapperRule(compiler: SyntaxReader, mark: ts.Type): Rule & { argument: ts.Type } {
  const [name, argument] = compiler.checker.getTypeArguments(mark as ts.TypeReference);
  const { checker } = compiler;
  const args = checker.isTupleType(argument)
    ? checker.getTypeArguments(argument as ts.TypeReference)
    : undefined;
  return {
    name: (name as ts.StringLiteralType).value as RuleName,
    value: args ? args.map((arg) => checker.typeToString(arg)).join() : literalOf(compiler, argument)?.value,
    args,
    argument,
  };
}

/**
 * The rules of a type's wrappers that restrict its values. Rules that allow more values, such as
 * `AnyDate`'s, are omitted.
 */
export function narrowingRules(compiler: SyntaxReader, type: ts.Type): Rule[] {
  return partsOf(type)
    .filter((part) => ownName(part.symbol) === "Rule")
    .map((mark) => wrapperRule(compiler, mark))
    .filter(
      ({ name, value }) =>
        value !== undefined && !/^(?:float|mayBeInvalid|returned|ref)$/.test(name) && value !== "any",
    );
}

const ofArguments = new WeakMap<Hint, string[]>();

/**
 * The tags in the syntax of `hint` that the checker erases, such as those on an alias of `number`, as strings like
 * "minimum 0". Tags on an object's fields are omitted, since the checker's type still leads to those declarations.
 */
export function tagsUnder(
  compiler: SyntaxReader,
  hint: Hint | undefined,
  seen = new Set<ts.Node>(),
): string[] {
  if (hint === undefined) return [];
  const { ts } = compiler;
  const { node, scope, beside = [], result, isBound } = hint;
  const under = (inner: Hint | undefined): string[] => tagsUnder(compiler, inner, seen);
  const found = [...(hint.tags ?? []).map(nameOf), ...[...beside, ...(result?.arms ?? [])].flatMap(under)];
  for (const item of result?.items ?? []) found.push(...item.tags.map(nameOf), ...under(item.hint));
  if (isBound) found.push(...constraintsIn(compiler, typeOf(compiler, hint)));
  if (result || !isUsers(hint)) return found;
  forEachDescendant(node, (part) => {
    compiler.budget.spend();
    const isObject = ts.isTypeLiteralNode(part) || ts.isMappedTypeNode(part);
    if (ts.isTypeNode(part)) {
      const isMember = ts.isUnionTypeNode(part.parent) || ts.isTupleTypeNode(part.parent);
      found.push(...(isMember ? tagsOf(ts, part) : tagsBefore(ts, part)).map(nameOf));
    }
    const shown = { node: part as ts.TypeNode, scope };
    found.push(...[...inferredAt(compiler, shown), ...schemaAt(compiler, shown)].map(nameOf));
    const symbol = referent(compiler, part);
    const argument = scope.hints.get(symbol);
    for (const one of isObject ? scope.hints.values() : argument ? [argument] : [])
      found.push(...memo(ofArguments, one, () => [...new Set(tagsUnder(compiler, one))]));
    const alias = ownName(symbol) ? undefined : symbol?.declarations?.find(ts.isTypeAliasDeclaration);
    const isOperator =
      ts.isIndexedAccessTypeNode(part) || ts.isConditionalTypeNode(part) || ts.isTypeQueryNode(part);
    if (isOperator && !seen.has(part)) {
      seen.add(part);
      const followed = compiler.follow({ node: part, scope });
      found.push(...followed.tags.map(nameOf), ...under(followed.hint));
    } else if (symbol && alias && !seen.has(alias.typeParameters ? part : alias)) {
      seen.add(alias.typeParameters ? part : alias);
      const inner = bindings(compiler, { node: part as ts.TypeNode, scope }, symbol);
      found.push(...tagsOf(ts, alias).map(nameOf), ...under({ node: alias.type, scope: inner }));
    }
    return !isObject;
  });
  compiler.budget.spend(found.length);
  return found;
}

/** The tags on a parameter or a field, and those within its type annotation. */
export function tagsAt(compiler: SyntaxReader, declaration: ts.Node): string[] {
  const written = hintOf((declaration as ts.PropertySignature).type);
  return [...tagsOf(compiler.ts, declaration).map(nameOf), ...tagsUnder(compiler, written)];
}

const ofTypes = new WeakMap<ts.Type, string[]>();

/**
 * Every constraint anywhere in `type`, as strings like "minimum 0": its wrappers, and the tags on the user's own
 * fields.
 */
export function constraintsIn(compiler: SyntaxReader, type: ts.Type): readonly string[] {
  if (ofTypes.has(type)) return ofTypes.get(type) as string[];
  const found: string[] = [];
  ofTypes.set(type, found);
  const reached = new Set([type]);
  for (const one of reached) {
    if (reached.size > MAX_TYPES) break;
    if (ownName(one.symbol) === "Rule") found.push(nameOf(wrapperRule(compiler, one)));
    else for (const inner of typesInside(compiler, one, found)) reached.add(inner);
  }
  return found;
}

function typesInside(compiler: SyntaxReader, type: ts.Type, found: string[]): readonly ts.Type[] {
  const { ts, checker } = compiler;
  if (type.isUnionOrIntersection()) return type.types;
  if (!(type.flags & ts.TypeFlags.Object)) return [];
  const home = type.symbol?.declarations?.[0]?.getSourceFile();
  const { objectFlags } = type as ts.ObjectType;
  if (!(objectFlags & ts.ObjectFlags.Mapped) && (home === undefined || isInstalled(home) || isOwnFile(home)))
    return objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type as ts.TypeReference) : [];
  const fields = type.getProperties().filter(({ flags }) => flags & ts.SymbolFlags.Property);
  for (const { declarations = [] } of fields)
    found.push(...declarations.flatMap((node) => tagsAt(compiler, node)));
  return [
    ...fields.map((field) => checker.getTypeOfSymbol(field)),
    ...checker.getIndexInfosOfType(type).map((info) => info.type),
  ];
}

const keys = new WeakMap<Hint, string>();

/**
 * A cache key for the tags that `hint` brings to its type. If `Count` is a tagged alias of `number`, `Box<Count>` and
 * `Box<number>` are one type to the checker, but get different keys.
 */
export function variantOf(compiler: SyntaxReader, hint: Hint | undefined): string {
  if (hint === undefined) return "";
  return memo(keys, hint, () =>
    partHints(compiler, hint)
      .flatMap((part) => {
        const isNamed = referent(compiler, part.node) !== undefined && !part.isBound;
        const isSpeltOut = part === hint && !part.isBound && !part.result && part.scope.hints.size === 0;
        const sources = isNamed ? [...ownScope(compiler, part).hints.values()] : isSpeltOut ? [] : [part];
        // The key also includes each argument's text, since `Box<[Count, number]>` and `Box<[number, Count]>` have the
        // same tags in different positions.
        const keyed = sources.map((source) => [...new Set(tagsUnder(compiler, source))].join());
        return keyed.some(Boolean)
          ? keyed.map((key, at) => key && `${spelling(compiler, sources[at])} ${key}`)
          : [];
      })
      .join(";"),
  );
}

/**
 * A text that identifies a hint: its source code, and the JSDoc tags on the type arguments that it can see. So `T[]`
 * gives a different text where the argument for `T` has `@minimum 1`.
 */
function spelling(compiler: SyntaxReader, { node, scope }: Hint): string {
  const argument = scope.hints.get(referent(compiler, node));
  if (argument) return spelling(compiler, argument);
  const tagged = [...scope.hints.values()].map((one) => [...new Set(tagsUnder(compiler, one))].join());
  return `${node.getText()}<${tagged.join(";")}>`;
}
