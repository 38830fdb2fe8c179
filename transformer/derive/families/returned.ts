/** Arguments of `Calls` that are the results of earlier calls. */
import type * as ts from "typescript";
import { wrapperRule } from "../syntax/constraints.js";
import { ownName } from "../../compiler/package-root.js";
import type { Hint } from "../syntax/hints.js";
import { literalOf } from "../../compiler/values.js";
import { membersOf, partsOf } from "../../compiler/instantiate.js";
import type { SchemaId } from "../../../runtime/schema.js";
import { cannotDerive, type Place, withSetting } from "../drafts/place.js";
import type { Deriver } from "../drafts/deriver.js";

/**
 * For a parameter `Returned<Id>` in `Calls<Files>`, the methods of `Files` whose result could be passed to it. `type` is
 * `Id`, and `name` is how it was written. If some methods are declared to return that very name, only those are listed.
 */
function producersOf({ compiler }: Deriver, type: ts.Type, place: Place, name?: string): string[] {
  const { ts, checker } = compiler;
  const vague = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never | ts.TypeFlags.VoidLike;
  const gives = (signature: ts.Signature): boolean => {
    const result = signature.getReturnType();
    const present = checker.getNonNullableType(checker.getAwaitedType(result) ?? result);
    return !(present.flags & vague) && checker.isTypeAssignableTo(present, type);
  };
  const all = (place.setting.calls?.methods ?? []).flatMap((method) =>
    checker
      .getTypeOfSymbol(method)
      .getCallSignatures()
      .filter(gives)
      .map(({ declaration }) => ({ method: method.name, words: declaration?.type?.getText().split(/\W+/) })),
  );
  const named = all.filter(({ words }) => words?.includes(name as string));
  return [...new Set((named.length > 0 ? named : all).map(({ method }) => method))];
}

/**
 * A draft for a value that an earlier call of one of `methods` returned. It includes `null` and `undefined` if `type`
 * allows them.
 */
function referenceTo(deriver: Deriver, methods: string[], type: ts.Type, place: Place): SchemaId {
  const nullish = membersOf(type)
    .flatMap((member) => literalOf(deriver.compiler, member) ?? [])
    .filter(({ value }) => value === null || (value === undefined && !place.optional));
  return deriver.anyOf(
    [
      ...nullish.map(({ value }) => deriver.constant(value, place)),
      deriver.add({ kind: "returned", methods }, place),
    ],
    place,
  );
}

/** The draft of a `Returned<T>`. `written` is its syntax before any alias was followed. */
export function deriveReturned(
  deriver: Deriver,
  type: ts.Type,
  place: Place,
  written: Hint | undefined,
): SchemaId | undefined {
  if (place.setting.calls === undefined) return undefined;
  const { compiler } = deriver;
  const isMarked = (member: ts.Type): boolean =>
    partsOf(member).some(
      (part) => ownName(part.symbol) === "Rule" && wrapperRule(compiler, part).name === "returned",
    );
  const present = compiler.checker.getNonNullableType(type);
  if (!membersOf(present).every(isMarked)) return undefined;
  const name = /\bReturned<(\w+)>/.exec(written?.node.getText() ?? "")?.[1];
  const methods = producersOf(deriver, present, place, name);
  if (methods.length > 0) return referenceTo(deriver, methods, type, place);
  throw cannotDerive(
    place,
    `no method in these \`Calls\` returns a \`${name ?? deriver.show(present)}\``,
    "Add the method that makes one. If it is a field of a result, call through an interface whose method returns that field.",
  );
}

/**
 * Derives one element of a tuple, such as a method's argument. Inside `Calls`, an argument that cannot be derived is
 * replaced by the result of an earlier call, if some method returns its type.
 */
export function deriveArgument(deriver: Deriver, type: ts.Type, place: Place): SchemaId {
  const methods = place.setting.calls
    ? producersOf(deriver, deriver.compiler.checker.getNonNullableType(type), place)
    : [];
  if (methods.length === 0) return deriver.derive(type, place);
  const guard = { isForeign: true, fallback: referenceTo(deriver, methods, type, place) };
  return deriver.tolerating(withSetting(place, { isStrict: true, needsMarks: true }), guard, (at) =>
    deriver.derive(type, at),
  );
}
