/** Function types, and the argument lists of signatures. */
import type * as ts from "typescript";
import type { SchemaId } from "../../../runtime/schema.js";
import type { Compiler } from "../../compiler/compiler.js";
import { intersect, membersOf } from "../../compiler/instantiate.js";
import { instantiate, writtenConstraintOf } from "../../compiler/internals.js";
import type { Deriver } from "../drafts/deriver.js";
import type { Draft } from "../drafts/link.js";
import { cannotDerive, inside, withSetting, type Place } from "../drafts/place.js";
import { hintOf, type SyntaxReader } from "../syntax/hints.js";
import { argumentHint } from "../syntax/items.js";
import { leniently, type Rule } from "../syntax/rules.js";
import { scopeInside } from "../syntax/scopes.js";
import { tagsOf } from "../syntax/tags.js";
import { elementsOf, tupleOf, type Element } from "./arrays.js";
import { namedRules } from "./named.js";
import { unwrap } from "./wrappers.js";

/** A signature's type parameters, and the type argument chosen for each. */
export interface Instantiation {
  parameters: readonly ts.Type[];
  args: readonly ts.Type[];
}

const MAX_INSTANTIATIONS = 256;

/**
 * Instantiates each type parameter with its constraint. A union constraint yields one instantiation for each member, so
 * that the arguments of `emit<K extends keyof Events>(name: K, event: Events[K])` agree with each other.
 */
function instantiationsOf(
  compiler: Compiler,
  { typeParameters: parameters = [] }: ts.Signature,
): Instantiation[] {
  const { ts, checker } = compiler;
  let lists: ts.Type[][] = [[]];
  for (const [at, parameter] of parameters.entries()) {
    const limit = MAX_INSTANTIATIONS / lists.length;
    lists = lists.flatMap((earlier) => {
      // Prefer the constraint as it was written. In `<T, K extends keyof T>` it refers to an earlier type parameter,
      // and `getBaseConstraintOfType` loses that connection.
      const base = checker.getBaseConstraintOfType(parameter) ?? checker.getUnknownType();
      const written = writtenConstraintOf(parameter) ?? base;
      const exact = instantiate(compiler, written, parameters.slice(0, at), earlier);
      const constraint =
        base.flags & ts.TypeFlags.Unknown || exact.flags & ts.TypeFlags.Instantiable ? base : exact;
      const members = membersOf(constraint);
      return (members.length <= limit ? members : [constraint]).map((arg) => [...earlier, arg]);
    });
  }
  return lists.map((args) => ({ parameters, args }));
}

/** The tags on a parameter. A constructor's parameter also gets the tags of the field with the same name. */
function tagsOfParameter({ ts }: SyntaxReader, node: ts.ParameterDeclaration | undefined): Rule[] {
  if (node === undefined) return [];
  const members = ts.isConstructorDeclaration(node.parent) ? node.parent.parent.members : [];
  const field = members.find((member) => member.name?.getText() === node.name.getText());
  const isField = field !== undefined && ts.isPropertyDeclaration(field);
  return [...tagsOf(ts, node), ...(isField ? leniently(tagsOf(ts, field)) : [])];
}

/**
 * Converts a parameter to elements of the tuple of arguments, and returns one list of elements for each alternative.
 * Only a rest parameter can have several alternatives, as in `...args: [A] | [B, C]`.
 */
function readParameter(deriver: Deriver, parameter: ts.Symbol, type: ts.Type, place: Place): Element[][] {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const declaration = parameter.valueDeclaration;
  const node = declaration && ts.isParameter(declaration) ? declaration : undefined;
  const hint = hintOf(node?.type, scopeInside(compiler, place.hint));
  const { name } = parameter;
  const element = {
    type,
    name,
    step: `(${name})`,
    hint,
    rules: [
      ...tagsOfParameter(compiler, node),
      ...(node?.dotDotDotToken ? [] : namedRules(deriver, name, place)),
    ],
  };
  if (!node?.dotDotDotToken)
    return [[{ ...element, kind: node && checker.isOptionalParameter(node) ? "optional" : "required" }]];
  const shape = compiler.follow(hint).hint;
  return membersOf(type).map((list): Element[] => {
    if (checker.isTupleType(list)) return elementsOf(deriver, list as ts.TupleTypeReference, shape);
    const item = checker.getIndexTypeOfType(list, ts.IndexKind.Number) ?? list;
    const rules = [...element.rules, ...unwrap(deriver, list, place).rules];
    return [{ ...element, kind: "rest", type: item, hint: argumentHint(compiler, shape, 0), rules }];
  });
}

/** Derives the arguments of `signature` as a tuple, or as a union of tuples if it takes several forms. */
export function deriveArguments(
  deriver: Deriver,
  signature: ts.Signature,
  place: Place,
  owner: ts.Type,
  known?: Instantiation,
): SchemaId {
  const { compiler } = deriver;
  const lists = (known ? [known] : instantiationsOf(compiler, signature)).flatMap(({ parameters, args }) => {
    let shapes: Element[][] = [[]];
    for (const parameter of signature.parameters) {
      const type = instantiate(compiler, compiler.checker.getTypeOfSymbol(parameter), parameters, args);
      const endings = readParameter(deriver, parameter, type, place);
      shapes = shapes.flatMap((shape) => endings.map((ending) => [...shape, ...ending]));
    }
    return shapes.map((elements) => deriver.add(tupleOf(deriver, elements, place, owner), place));
  });
  return deriver.anyOf(lists, place);
}

/** The most arguments that a signature takes. */
function arityOf({ ts, checker }: SyntaxReader, { parameters }: ts.Signature): number {
  const last = parameters.at(-1);
  const node = last?.valueDeclaration;
  if (!last || (node && ts.isParameter(node) && !node.dotDotDotToken)) return parameters.length;
  const type = checker.getTypeOfSymbol(last);
  // The checker expands `...args: [A, B]` into ordinary parameters that have no declaration.
  if (!node && !checker.isArrayLikeType(type)) return parameters.length;
  const tuple = checker.isTupleType(type) ? (type as ts.TupleTypeReference).target : undefined;
  return node && tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable)
    ? parameters.length - 1 + tuple.fixedLength
    : Infinity;
}

/** The limit on the arms of an intermediate union in `sharedResult`. Intersecting unions multiplies their arms. */
const MOST_RESULT_ARMS = 100;

/** The intersection of `results`, or `undefined` if it grows to too many union arms to compute. */
function sharedResult(compiler: Deriver["compiler"], results: readonly ts.Type[]): ts.Type | undefined {
  const armsOf = (type: ts.Type): number => (type.isUnion() ? type.types.length : 1);
  const most = Math.max(MOST_RESULT_ARMS, ...results.map(armsOf));
  let [shared] = results;
  for (const result of results.slice(1)) {
    if (armsOf(shared) > most) return undefined;
    shared = intersect(compiler, [shared, result]);
  }
  return shared;
}

/** Derives a function type. Only its return value is generated, and that value must satisfy every overload. */
export function deriveFunction(deriver: Deriver, type: ts.Type, place: Place): Draft {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  deriver.rulesFor(place, "other", type);
  const signatures = type.getCallSignatures();
  const results = signatures.map((signature) => signature.getReturnType());
  const used = results.filter((result) => result !== checker.getVoidType());
  const result = used.length === 0 ? results[0] : sharedResult(compiler, used);
  if (!result || (result.flags & ts.TypeFlags.Never && !used.includes(result))) {
    throw cannotDerive(
      place,
      `no one result suits every overload of \`${deriver.show(type)}\``,
      "Give the type that holds it a strategy with `register`, or leave the member out with `Omit`.",
    );
  }
  const written = signatures.length === 1 ? signatures[0].declaration?.type : undefined;
  const hint = hintOf(written as ts.TypeNode | undefined, scopeInside(compiler, place.hint));
  const arity = Math.max(...signatures.map((signature) => arityOf(compiler, signature)));
  return {
    kind: "function",
    result: deriver.derive(
      result,
      withSetting(inside(place, "()", { owner: type, hint }), { calls: undefined }),
    ),
    arity: arity === Infinity ? undefined : arity,
  };
}
