import { check } from "arbitype";
import type { Run } from "../run.js";
import { agrees, type SpanSet } from "./three.js";

export const run: Run = (options) => check((a: SpanSet, b: SpanSet) => agrees(a, b), options);
