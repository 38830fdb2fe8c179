import { check } from "arbitype";
import type { Run } from "../../run.js";
import { holds, type Input } from "./header.js";

export const run: Run = (options) => check((input: Input) => holds(input), options);
