import type { Strategy } from "./strategy.js";

/** The running case. A property gets it through a parameter of this type, and may use it after an `await`. */
export interface TestCase {
  /** Draws one more value, which is shrunk and reported like a parameter. */
  draw<T>(strategy: Strategy<T>, name?: string): T;
  /** Adds a line to the report, for the minimal case only. */
  note(...parts: unknown[]): void;
  /** Counts this case under `name`. The option `verbose` prints the shares. */
  label(name: string): void;
  /** Fails the run if `condition` holds in significantly less than `share` (0 to 1) of the cases. */
  cover(share: number, condition: unknown, name: string): void;
  /** Steers later cases toward a higher `score`. */
  target(score: number): void;
}
