/** The version of fast-check that this process measures. The benchmark is written against the types of version 4. */
import type * as FastCheck from "fast-check";

/** Set it to 5 to measure that version, which needs Node 22.12 or later. */
export const VERSION_VARIABLE = "_BENCH_FAST_CHECK";
const IS_VERSION_5 = process.env[VERSION_VARIABLE] === "5";

/** The name that the version is installed under. */
export const FAST_CHECK = IS_VERSION_5 ? "fast-check5" : "fast-check";

// eslint-disable-next-line @typescript-eslint/no-require-imports
export const fc: typeof FastCheck = require(FAST_CHECK);

/** Runs a synchronous property, and returns its result. Version 5 has no `check`, and gives the result to a plugin. */
export function check<T>(
  property: FastCheck.IProperty<T>,
  parameters: FastCheck.Parameters<T>,
): FastCheck.RunDetails<T> {
  if (!IS_VERSION_5) return fc.check(property, parameters);
  let result: FastCheck.RunDetails<T> | undefined;
  const keepResult = () => ({ onAllRunsComplete: (details: typeof result) => void (result = details) });
  const withPlugin = { ...parameters, noDefaultPlugins: true, plugins: [keepResult] };
  fc.assert(property, withPlugin);
  if (!result) throw new Error("fast-check 5 returned before a synchronous property had finished.");
  return result;
}
