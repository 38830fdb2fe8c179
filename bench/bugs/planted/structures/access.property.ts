import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { rightsOf, type User } from "./access.js";

export function holds(user: User): boolean {
  const { read, write } = rightsOf(user);
  return read || !write;
}

export const run: Run = (options) => check(holds, options);
