// angus-c/just#443: removals from a nested array come in an order that cannot be applied.
import { isDeepStrictEqual } from "node:util";
import { check, type i32 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Objects of flat arrays: the fixed version still mishandles an object that becomes an array.
export const property =
  ({ diff }: Untyped, { diffApply }: Untyped) =>
  (from: Record<string, number[]>, to: Record<string, number[]>): boolean => {
    const text = JSON.stringify([from, to]);
    // Left out: keys that diffApply refuses on purpose, and inherited ones, on which the fixed version also fails.
    const reserved = ["prototype", ...Object.getOwnPropertyNames(Object.prototype)];
    if (reserved.some((key) => text.includes(`"${key}":`))) return true;
    const [target, wanted] = JSON.parse(text);
    diffApply(target, diff(target, wanted));
    return isDeepStrictEqual(target, wanted);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((from: Record<string, i32[]>, to: Record<string, i32[]>) => holds(from, to), options);
