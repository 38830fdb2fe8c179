// Types alone: the properties import this file, and arbitype would offer them any literal in it.
import type { Outcome, RunOptions } from "../run.js";

/** A package under test, or a value of its own. The benchmark must compile before they are installed. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any;

/** One call of a sequence, in the shape that `Calls` gives it. */
export type Step = { method: string; args: readonly Untyped[] };

/** One run of a property under arbitype. `P` makes the property from a version of the package. */
export type Run<P extends (...packages: Untyped[]) => unknown> = (
  holds: ReturnType<P>,
  options: RunOptions,
) => Outcome;
