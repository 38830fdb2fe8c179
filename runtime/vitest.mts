import { test, type TestContext } from "vitest";
import { vitestWorker } from "./extensions/runners/vitest-internals.js";
import { takeOverHooks } from "./extensions/runners/vitest-hooks.mjs";
import { editionNumbered } from "./editions.js";
import { now } from "./platform.js";
import { assertProperty, type AnyProperty, type ArgumentsOf } from "./properties.js";
import { requireSite } from "./report/setup.js";
import type { Options, Settings } from "./run/options.js";
import type { Site } from "./schema.js";
import { checkNumber } from "./values/arguments.js";

/** The share of a test's time-out after which shrinking stops, leaving the rest for the report. */
const SHRINK_SHARE = 0.8;

export interface PropertyTest {
  /**
   * Declares a Vitest test that runs `forAll(fn, options)`. Shrinking stops before the test times out. To set the
   * time-out in milliseconds, use the option `testTimeout`, or pass a number in place of the options.
   */
  <P extends AnyProperty>(
    name: string,
    fn: P,
    options?: (Options<ArgumentsOf<P>> & { testTimeout?: number }) | number,
  ): void;
  readonly skip: PropertyTest;
  readonly only: PropertyTest;
  readonly concurrent: PropertyTest;
}

/** Separates Vitest's `testTimeout` from the other options, which are passed on unchanged for the run to validate. */
function splitOptions(given: unknown): { testTimeout?: unknown; options?: unknown } {
  if (typeof given === "number") return { testTimeout: given };
  if (!("testTimeout" in Object(given))) return { options: given };
  const { testTimeout, ...options } = given as { testTimeout: unknown };
  return { testTimeout, options };
}

function declareWith(modifiers: { skip?: boolean; only?: boolean; concurrent?: boolean }): PropertyTest {
  const declare = (name: string, fn: unknown, given?: unknown, site?: unknown): void => {
    const { testTimeout, options } = splitOptions(given);
    const timeout =
      testTimeout === undefined ? {} : { timeout: checkNumber(testTimeout, "The option `testTimeout`") };
    const caller = site ? undefined : new Error();
    test(name, { ...modifiers, ...timeout }, ({ task }: TestContext) => {
      // A task of Vitest 2 does not know its time-out.
      const limit = task.timeout ?? timeout.timeout ?? vitestWorker()?.config?.testTimeout ?? 0;
      const deadline = limit > 0 ? now() + limit * SHRINK_SHARE : undefined;
      const adjust = (settings: Settings): void => addHooks?.(task.context, settings);
      return assertProperty(fn, options, requireSite(site, "property", caller), { deadline, adjust });
    });
    const edition = editionNumbered((site as Site | undefined)?.file?.edition);
    const addHooks = edition.runsHooksForEachCase ? takeOverHooks() : undefined;
  };
  for (const modifier of ["skip", "only", "concurrent"]) {
    Object.defineProperty(declare, modifier, { get: () => declareWith({ ...modifiers, [modifier]: true }) });
  }
  return declare as PropertyTest;
}

export const property: PropertyTest = declareWith({});
