import { assume, check, type u16 } from "arbitype";
import type { Run } from "../run.js";
import { agrees, isMeasured, type Rope } from "./two.js";

export const run: Run = (options) =>
  check((rope: Rope, position: u16) => {
    assume(isMeasured(rope));
    return agrees(rope, position);
  }, options);
