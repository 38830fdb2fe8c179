// A file of its own, so that arbitype sees no literal of a witness, of an example or of another bug.
import { check } from "arbitype";
import type { Outcome, RunOptions } from "../../run.js";

export const run = (
  agree: (text: string) => boolean,
  options: RunOptions & { examples: [string][] },
): Outcome => check((text: string) => agree(text), options);
