/** Simple questions about the values of a type, which the checker can answer directly. */
import type * as ts from "typescript";
import type { Primitive } from "../../runtime/schema.js";
import type { Compiler } from "./compiler.js";
import { membersOf } from "./instantiate.js";

/** The only value of a type that has just one. */
export function literalOf({ ts, checker }: Compiler, type: ts.Type): { value: Primitive } | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return { value: type.value };
  if (type.flags & ts.TypeFlags.BigIntLiteral) {
    const { negative, base10Value } = (type as ts.BigIntLiteralType).value;
    return { value: BigInt(base10Value) * (negative ? -1n : 1n) };
  }
  if (type.flags & ts.TypeFlags.BooleanLiteral) return { value: checker.typeToString(type) === "true" };
  if (type.flags & ts.TypeFlags.Null) return { value: null };
  return type.flags & ts.TypeFlags.VoidLike ? { value: undefined } : undefined;
}

/** Whether two types differ at most in `null` and `undefined`. */
export function hasSameValues({ ts }: Compiler, a: ts.Type, b: ts.Type): boolean {
  const [first, second] = [a, b].map((type) =>
    membersOf(type).filter(({ flags }) => !(flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null))),
  );
  return first.length === second.length && first.every((member, at) => member === second[at]);
}
