import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { heading } from "./heading.js";

export function holds(title: string): boolean {
  const [text, rule] = heading(title);
  return text.length === rule.length;
}

export const run: Run = (options) => check(holds, options);
