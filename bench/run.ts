// Types alone: the planted bugs import this file, and arbitype would offer them any literal in it.

export interface RunOptions {
  seed: number;
  cases: number;
  persist: false;
  maxShrinks?: number;
}

export interface Outcome {
  ok: boolean;
  counterexample?: readonly unknown[];
}

/** One run of a property under arbitype. */
export type Run = (options: RunOptions) => Outcome;
