// Types alone: the properties import this file, and arbitype would offer them any literal in it.
import type { Outcome, RunOptions } from "../run.js";

/** One run of a property under arbitype. */
export type Run = (options: RunOptions & { maxShrinks: number }) => Outcome;
