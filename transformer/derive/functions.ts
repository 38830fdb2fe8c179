import type * as ts from "typescript";
import type { SchemaId } from "../../runtime/schema.js";
import { elementsOf, sizeOf, tupleOf, type Element } from "./arrays.js";
import type { Deriver } from "./deriver.js";
import { argumentHint, follow, hintOf, scopeInside } from "./hints.js";
import { instantiate, membersOf } from "./instantiate.js";
import type { Draft } from "./link.js";
import { cannotDerive, inside, keyStep, type Place } from "./place.js";
import { tagsOf } from "./tags.js";

/** The argument lists of `signature`. Its type parameters become `args`, or else their constraints. */
export function deriveArguments(
  deriver: Deriver,
  signature: ts.Signature,
  place: Place,
  owner: ts.Type,
  known?: { parameters: readonly ts.Type[]; args: readonly ts.Type[] },
): SchemaId {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const parameters = known?.parameters ?? signature.typeParameters ?? [];
  const args =
    known?.args ??
    parameters.map((parameter) => checker.getBaseConstraintOfType(parameter) ?? checker.getUnknownType());
  const scope = scopeInside(compiler, place.hint);
  const elements = signature.parameters.flatMap((parameter): Element[] => {
    const type = instantiate(compiler, checker.getTypeOfSymbol(parameter), parameters, args);
    const node = parameter.valueDeclaration as ts.ParameterDeclaration | undefined;
    const element = {
      type,
      step: `(${parameter.name})`,
      hint: hintOf(node?.type, scope),
      rules: node ? tagsOf(ts, node) : [],
    };
    if (!node?.dotDotDotToken)
      return [
        {
          ...element,
          kind: node && ts.isParameter(node) && checker.isOptionalParameter(node) ? "optional" : "required",
        },
      ];
    if (checker.isTupleType(type)) return elementsOf(deriver, type as ts.TupleTypeReference);
    const item = type.flags & ts.TypeFlags.Any ? type : checker.getIndexTypeOfType(type, ts.IndexKind.Number);
    if (item && !type.isUnion())
      return [
        {
          ...element,
          kind: "rest",
          type: item,
          hint: argumentHint(compiler, follow(compiler, element.hint).hint, 0),
        },
      ];
    throw cannotDerive(
      inside(place, element.step),
      `the rest parameter \`${deriver.show(type)}\` is no array or tuple`,
      "Write it as overloads, or `register` a strategy.",
    );
  });
  return deriver.add(tupleOf(deriver, elements, place, owner), place);
}

/** A function needs only its result. With overloads, that has to suit them all. */
export function deriveFunction(
  deriver: Deriver,
  type: ts.Type,
  signatures: readonly ts.Signature[],
  place: Place,
): Draft {
  const { checker } = deriver.compiler;
  const results = signatures.map((signature) => checker.getReturnTypeOfSignature(signature));
  const suitsAll = (result: ts.Type): boolean =>
    results.every((other) => other === checker.getVoidType() || checker.isTypeAssignableTo(result, other));
  const result =
    results.length === 1 ? results[0] : [...results, ...results.flatMap(membersOf)].find(suitsAll);
  if (result === undefined) {
    throw cannotDerive(
      place,
      `no one result suits every overload of \`${deriver.show(type)}\``,
      "Give the type that holds it a strategy with `register`, or leave the member out with `Omit`.",
    );
  }
  const hint =
    results.length === 1
      ? hintOf(
          signatures[0].declaration?.type as ts.TypeNode | undefined,
          scopeInside(deriver.compiler, place.hint),
        )
      : undefined;
  return { kind: "function", result: deriver.derive(result, inside(place, "()", { owner: type, hint })) };
}

/** `Calls<Target, Names>`. */
export function deriveCalls(deriver: Deriver, [target, names]: readonly ts.Type[], given: Place): Draft {
  const { ts, checker } = deriver.compiler;
  const place = { ...given, hint: undefined };
  if (target.isTypeParameter()) deriver.derive(target, place);
  const wanted = new Set(membersOf(names).flatMap((name) => (name.isStringLiteral() ? [name.value] : [])));
  const methods = checker
    .getPropertiesOfType(target)
    .filter(({ name }) => wanted.has(name))
    .map((method) => {
      const at = inside(place, keyStep(method.name));
      const signatures = checker.getSignaturesOfType(checker.getTypeOfSymbol(method), ts.SignatureKind.Call);
      if (signatures.length === 0)
        throw cannotDerive(
          at,
          `\`${method.name}\` is no method of \`${deriver.show(target)}\``,
          "Name only methods in `Calls`.",
        );
      const overloads = signatures.map((signature) => deriveArguments(deriver, signature, at, target));
      return { name: method.name, args: deriver.add({ kind: "union", arms: [...new Set(overloads)] }, at) };
    });
  if (methods.length === 0)
    throw cannotDerive(
      place,
      `\`${deriver.show(target)}\` has no public methods to call`,
      "Give `Calls` a class or an interface that has some.",
    );
  return { kind: "calls", methods, ...sizeOf(deriver, place, deriver.rulesFor(place, "collection", target)) };
}
