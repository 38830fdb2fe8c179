import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { splitScheme } from "./token.js";

export function holds(header: string): boolean {
  const [scheme, token] = splitScheme(header);
  return scheme + token === header;
}

export const run: Run = (options) => check(holds, options);
