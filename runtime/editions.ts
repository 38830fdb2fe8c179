/** All that differs between editions. */
export interface Edition {
  /** `string` also holds tabs and line breaks. */
  hasMultilineText: boolean;
  /** A marked class's writable public fields vary, although they have an initial value. */
  variesInitialisedFields: boolean;
  /** A result that means nothing to a run is a compile error, and so is a `check` whose own result is dropped. */
  hasStrictResults: boolean;
  /** Vitest's `beforeEach` and `afterEach` run around each case of a `property`, and `onTestFinished` runs after each case of any property. */
  runsHooksForEachCase: boolean;
  /** A type that is inferred from a schema keeps to that schema. */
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
