// creationix/jsonparse#2: some numbers are read with a rounding error.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (Parser: Untyped) =>
  (value: number): boolean => {
    const parser = new Parser();
    const seen: unknown[] = [];
    parser.onValue = (item: unknown) => seen.push(item);
    parser.write(JSON.stringify([value]));
    return seen[0] === value;
  };

export const run: Run<typeof property> = (holds, options) => check((value: number) => holds(value), options);
