/** The behaviours that differ between editions. */
export interface Edition {
  /** A generated `string` may also contain tabs and line breaks. */
  hasMultilineText: boolean;
  /** A marked class's writable public fields are generated even if they have an initial value. */
  variesInitialisedFields: boolean;
  /** It is a compile error for a property to return, say, a number, or for the result of `check` to be unused. */
  hasStrictResults: boolean;
  /** Vitest hooks run for each case: `onTestFinished` always, and `beforeEach` and `afterEach` in `property(...)`. */
  runsHooksForEachCase: boolean;
  /** A type that is inferred from a Standard Schema generates only values that satisfy that schema. */
  keepsToSchemas: boolean;
}

export const LATEST_EDITION = 2;

export function editionNumbered(number = 1): Edition {
  return {
    hasMultilineText: number >= 2,
    variesInitialisedFields: number >= 2,
    hasStrictResults: number >= 2,
    runsHooksForEachCase: number >= 2,
    keepsToSchemas: number >= 2,
  };
}
