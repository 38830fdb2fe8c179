import { assume, check } from "arbitype";
import type { Run } from "../run.js";
import * as redBlack from "./red-black.js";

export const run: Run = (options) =>
  check((tree: redBlack.Tree, key: number) => {
    assume(redBlack.isValid(tree));
    return redBlack.agrees(tree, key);
  }, options);
