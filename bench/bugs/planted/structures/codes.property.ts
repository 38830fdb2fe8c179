import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { codes, codeTable, type Tree } from "./codes.js";

export function holds(tree: Tree): boolean {
  const table = codeTable(tree);
  return codes(tree).every((code, leaf) => table[leaf] === code);
}

export const run: Run = (options) => check(holds, options);
