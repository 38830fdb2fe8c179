import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { nextQuestion, type Profile } from "./profile.js";

export function holds(profile: Profile): boolean {
  return nextQuestion(profile).length > 0;
}

export const run: Run = (options) => check(holds, options);
