/** Derives `Calls<Target, Names>`, a sequence of calls to the methods of `Target`. */
import type * as ts from "typescript";
import type { SchemaId } from "../../../runtime/schema.js";
import { CompileError } from "../../compiler/compiler.js";
import { membersOf } from "../../compiler/instantiate.js";
import type { Deriver } from "../drafts/deriver.js";
import type { Draft } from "../drafts/link.js";
import { cannotDerive, inside, keyStep, type Place, withSetting } from "../drafts/place.js";
import { typeArgumentHint } from "../syntax/items.js";
import { sizeOf } from "./arrays.js";
import { deriveArguments } from "./functions.js";

const LEAVE_OUT = '\n  To leave the method out, name the others: `Calls<T, "a" | "b">`.';

function deriveMethod(deriver: Deriver, target: ts.Type, method: ts.Symbol, given: Place): SchemaId {
  const signatures = deriver.compiler.checker.getTypeOfSymbol(method).getCallSignatures();
  const place = inside(given, keyStep(method.name), { hint: given.hint });
  if (signatures.length === 0) {
    throw cannotDerive(
      place,
      `\`${method.name}\` is no method that every \`${deriver.show(target)}\` has`,
      method.flags & deriver.compiler.ts.SymbolFlags.Optional
        ? "Write `Calls<Required<T>>` to call optional ones."
        : "Name only methods in `Calls`.",
    );
  }
  try {
    return deriver.anyOf(
      signatures.map((signature) => deriveArguments(deriver, signature, place, target)),
      place,
    );
  } catch (thrown) {
    if (thrown instanceof CompileError && !thrown.message.includes(LEAVE_OUT)) thrown.message += LEAVE_OUT;
    throw thrown;
  }
}

export function deriveCalls(deriver: Deriver, [target, names]: readonly ts.Type[], given: Place): Draft {
  const { compiler } = deriver;
  const mark = given.hint?.beside?.[0];
  const place = { ...given, hint: compiler.follow(typeArgumentHint(compiler, mark, 0)).hint };
  if (target.isTypeParameter()) return deriver.drafts[deriver.derive(target, { ...given, rules: [] })];
  const wanted = new Set(membersOf(names).flatMap((name) => (name.isStringLiteral() ? [name.value] : [])));
  const symbols = compiler.checker.getPropertiesOfType(target).filter(({ name }) => wanted.has(name));
  const among = withSetting(place, {
    calls: { key: `${deriver.show(target)} ${[...wanted].join()}`, methods: symbols },
  });
  const methods = symbols.map((method) => ({
    name: method.name,
    args: deriveMethod(deriver, target, method, among),
  }));
  if (methods.length === 0) {
    throw cannotDerive(
      place,
      `\`${deriver.show(target)}\` has no public methods to call`,
      "Give `Calls` a class or an interface that has some.",
    );
  }
  return { kind: "calls", methods, ...sizeOf(deriver, place, deriver.rulesFor(place, "collection", target)) };
}
