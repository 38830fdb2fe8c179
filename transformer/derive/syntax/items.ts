/** The syntax of a list's items, and of other type arguments. */
import type * as ts from "typescript";
import { hasSameValues } from "../../compiler/values.js";
import {
  hintBelow,
  hintOf,
  referent,
  type Hint,
  type Item,
  type Syntax,
  type SyntaxReader,
} from "./hints.js";
import { constraining, mappedValue } from "./members.js";
import { partHints, typeOf } from "./scopes.js";
import { tagsOf } from "./tags.js";

/** The hint for the type argument at `position`. Unlike `argumentHint`, it ignores base types and intersected types. */
export function typeArgumentHint(
  { ts }: SyntaxReader,
  hint: Hint | undefined,
  position: number,
): Hint | undefined {
  if (hint === undefined) return undefined;
  const { node } = hint;
  const argument = ts.isArrayTypeNode(node)
    ? node.elementType
    : (node as ts.NodeWithTypeArguments).typeArguments?.[position];
  return argument && hintBelow(hint, argument);
}

function argumentOfPart(
  compiler: SyntaxReader,
  part: Hint,
  position: number,
  key: ts.Type,
): Hint | undefined {
  if (compiler.ts.isMappedTypeNode(part.node)) return mappedValue(compiler, part, key);
  // Skip the type arguments of a user's own interface. In `interface Rows<K> extends Array<Row>`, the item's type is
  // the argument of `Array`, and not `K`.
  const isOwn = referent(compiler, part.node)?.declarations?.some(
    (one) => !one.getSourceFile().isDeclarationFile,
  );
  return isOwn ? undefined : typeArgumentHint(compiler, part, position);
}

/** The hint for the item of an array, or for type argument `position` of a generic type such as `Map`. */
export function argumentHint(
  compiler: SyntaxReader,
  hint: Hint | undefined,
  position: number,
): Hint | undefined {
  const key = compiler.checker.getNumberType();
  const hints = partHints(compiler, hint).map((part) => argumentOfPart(compiler, part, position, key));
  return constraining(
    compiler,
    hints.map((one) => ({ hint: one, tags: [] })),
  ).hint;
}

/** The elements of the tuple in `hint`, with spread tuples expanded in place. */
export function itemsOf(compiler: SyntaxReader, hint: Hint | undefined): readonly Item[] | undefined {
  const { ts } = compiler;
  if (hint === undefined || !ts.isTupleTypeNode(hint.node) || hint.result) return hint?.result?.items;
  return hint.node.elements.flatMap((node) => {
    // A comment before a union belongs to its first arm.
    const tags = ts.isUnionTypeNode(node) ? [] : tagsOf(ts, node);
    if (!ts.isRestTypeNode(node) && !(ts.isNamedTupleMember(node) && node.dotDotDotToken))
      return { hint: hintBelow(hint, node), tags, isRest: false };
    const list = compiler.follow(hintBelow(hint, node.type)).hint;
    return itemsOf(compiler, list) ?? { hint: argumentHint(compiler, list, 0), tags, isRest: true };
  });
}

/**
 * Reads a tuple element's syntax from its label, as in `[count: u8]`. In a tuple that is made from a function's
 * parameters, such as `Parameters<F>` or the `...args` of a function that wraps `F`, each label is the parameter's
 * original declaration.
 */
function labelSyntax(compiler: SyntaxReader, tuple: ts.TupleTypeReference, at: number): Syntax {
  const { ts, checker } = compiler;
  const label = tuple.target.labeledElementDeclarations?.[at];
  const written = hintOf(label?.type);
  const hint = label?.dotDotDotToken ? argumentHint(compiler, compiler.follow(written).hint, 0) : written;
  const isUnchanged =
    hint && hasSameValues(compiler, typeOf(compiler, hint), checker.getTypeArguments(tuple)[at]);
  return { hint: isUnchanged ? hint : undefined, tags: label ? tagsOf(ts, label) : [] };
}

/** The syntax of element `at` of `tuple`. `hint` is the syntax of the whole tuple. */
export function elementSyntax(
  compiler: SyntaxReader,
  tuple: ts.TupleTypeReference,
  hint: Hint | undefined,
  at: number,
): Syntax {
  const { ts, checker } = compiler;
  const rests = tuple.target.elementFlags.map((flags) => (flags & ts.ElementFlags.Variable) !== 0);
  const key = rests[at] ? checker.getNumberType() : checker.getStringLiteralType(String(at));
  const found = partHints(compiler, hint).flatMap((part): Syntax | [] => {
    const items = itemsOf(compiler, part);
    if (items === undefined) {
      const item = argumentOfPart(compiler, part, 0, key);
      return item ? { hint: item, tags: [] } : [];
    }
    const isAlike =
      items.length === rests.length && items.every(({ isRest }, other) => isRest === rests[other]);
    const isLeading = at < items.length && !items.slice(0, at + 1).some(({ isRest }) => isRest);
    return isAlike || (isLeading && !rests[at]) ? items[at] : [];
  });
  return found.length > 0 ? constraining(compiler, found) : labelSyntax(compiler, tuple, at);
}
