import { assume, check, type i32 } from "arbitype";
import type { Run } from "../run.js";
import { agrees, type Instruction, verifies } from "./four.js";

export const run: Run = (options) =>
  check((program: Instruction[], input: i32) => {
    assume(verifies(program));
    return agrees(program, input);
  }, options);
