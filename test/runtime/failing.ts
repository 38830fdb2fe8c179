import { PropertyFailure } from "arbitype";

/** The `PropertyFailure` that `run` throws. */
export function failureOf(run: () => unknown): PropertyFailure {
  try {
    run();
  } catch (thrown) {
    if (thrown instanceof PropertyFailure) return thrown;
    throw thrown;
  }
  throw new Error("The property passed.");
}
