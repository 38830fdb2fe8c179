// unadlib/mutative#64: the inverse patches cannot be applied after an item is edited and its array shrinks.
import { isDeepStrictEqual } from "node:util";
import { check, type Calls, type i32, type u8 } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

interface Edits {
  push(id: i32): void;
  edit(at: u8, id: i32): void;
  remove(at: u8): void;
}

export const property =
  ({ create, apply }: Untyped) =>
  (ids: number[], calls: readonly Step[]): boolean => {
    const before = ids.map((id) => ({ id }));
    const recipe = (draft: { id: number }[]): void => {
      for (const { method, args } of calls) {
        if (method === "push") draft.push({ id: args[0] });
        else if (draft.length === 0) continue;
        else if (method === "edit") draft[args[0] % draft.length].id = args[1];
        else draft.splice(args[0] % draft.length, 1);
      }
    };
    const [after, patches, inverse] = create(before, recipe, { enablePatches: true });
    return (
      isDeepStrictEqual(apply(before, patches), after) && isDeepStrictEqual(apply(after, inverse), before)
    );
  };

export const run: Run<typeof property> = (holds, options) =>
  check((ids: i32[], calls: Calls<Edits>) => holds(ids, calls), options);
