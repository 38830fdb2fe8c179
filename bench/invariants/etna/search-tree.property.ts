import { assume, check } from "arbitype";
import type { Run } from "../run.js";
import * as searchTree from "./search-tree.js";

export const run: Run = (options) =>
  check((a: searchTree.Tree, b: searchTree.Tree, key: number, value: boolean) => {
    assume(searchTree.isOrdered(a) && searchTree.isOrdered(b));
    return searchTree.agrees(a, b, key, value);
  }, options);
