// sindresorhus/query-string#138: in bracket format, a null in an array loses the items before it.
import { isDeepStrictEqual } from "node:util";
import { check, type NonEmpty } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (query: Record<string, NonEmpty<(string | null)[]>>): boolean => {
    const options = { arrayFormat: "bracket" };
    return isDeepStrictEqual({ ...lib.parse(lib.stringify(query, options), options) }, { ...query });
  };

export const run: Run<typeof property> = (holds, options) =>
  check((query: Record<string, NonEmpty<(string | null)[]>>) => holds(query), options);
