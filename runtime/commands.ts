/** Everything that the commands in `cli/` use from the core. It is not a public entry point of the package. */

// A property, its runs and their cases.
export { Rejection } from "./choices/rejection.js";
export { failureOf, type Report } from "./report/failure.js";
export { show } from "./report/show.js";
export { watchBackground } from "./run/background.js";
export { Case, DUPLICATE } from "./run/case.js";
export { type Driver, Handle, type Opening } from "./run/handle.js";
export type { Guide } from "./run/hooks.js";
export { hasExtremes } from "./run/investigation/extremes.js";
export { storedForm, type StoredValues } from "./run/known-cases.js";
export { DEFAULT_FOLDER, resolveSettings } from "./run/options.js";
export { Skip } from "./run/outcome.js";
export { undoPollution } from "./run/pollution.js";
export type { Run, RunResult } from "./run/run.js";
export { drive, type Steps } from "./run/steps.js";
export { CaseTimeout, withTimeout } from "./run/timeout.js";

// Guiding the search, and mutating a tree of choices.
export { accepts, Fitting } from "./choices/fitting.js";
export { Leaf } from "./choices/leaf.js";
export { sampleWith } from "./choices/sample.js";
export { remake, type Source } from "./choices/source.js";
export {
  bulkOf,
  FRESH,
  type Node,
  nodesOf,
  type Plan,
  planOf,
  replaced,
  type Replacement,
  type Span,
} from "./choices/span.js";
export type { BaseStrategy } from "./choices/strategy.js";
export { hashText, hex32, Rng } from "./propose/random.js";
export { isOn, mechanisms } from "./propose/weights.js";
export type { Note, Tried } from "./search/feedback/feedback.js";
export { bucket } from "./search/feedback/shapes.js";
export type { Aim, Guidance } from "./search/guidance.js";
export type { Mutation, Mutator } from "./search/mutators/mutator.js";
export { Constant } from "./strategies/basic/constant.js";
export { Tuple } from "./strategies/basic/product.js";
export { Union } from "./strategies/basic/union.js";
export { List } from "./strategies/collections/list.js";
export type { TextLeaf } from "./strategies/text/text-leaf.js";

// Building strategies from schemas.
export { Builder, builderFor } from "./strategies/build.js";
export { type Registration, useRegistry } from "./strategies/registry.js";

// Regression files and editions.
export { LATEST_EDITION } from "./editions.js";
export { decode, encode } from "./regressions/codec.js";
export {
  decodeText,
  FORMAT,
  formatLine,
  HEADER,
  type Line,
  parseFile,
  splitLines,
} from "./regressions/format.js";
export { codeOf, renameOver, updateFile } from "./regressions/locked-file.js";
export { heirsOf } from "./regressions/ownership.js";
export { edited } from "./regressions/store.js";

// Plain values, and the platform.
export { afterTick, environment, nodeModule, now, stopTimer } from "./platform.js";
export { isPlainObject, isThenable, Made, ownKeys, tagOf } from "./values/made.js";
export { unpolluted } from "./values/pollution.js";
export { cut, indent, pathStep, print } from "./values/print.js";
export { Structure } from "./values/structure.js";
export { describeThrown, isError } from "./values/thrown.js";
