// jhchen/fast-diff#1: a diff cuts a surrogate pair in two.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (before: string, after: string): boolean =>
    lib(before, after).every(([, part]: [number, string]) => Buffer.from(part).toString() === part);

export const run: Run<typeof property> = (holds, options) =>
  check((before: string, after: string) => holds(before, after), options);
