/** Makes Vitest's `beforeEach` and `afterEach` hooks run around each case of a property, and not around its test. */
import * as vitest from "vitest";
import type { Settings } from "../../run/options.js";

type Suite = vitest.RunnerTestSuite;
type Hook = (context: vitest.TestContext, suite: Suite) => unknown;
type HookName = "beforeEach" | "afterEach";

interface Collector {
  getCurrentSuite(): { tasks: object[] };
  getHooks(suite: Suite): Record<HookName, Hook[]>;
}

const { TestRunner } = vitest as Partial<typeof vitest>;
const collector = (
  TestRunner
    ? { getCurrentSuite: TestRunner.getCurrentSuite, getHooks: TestRunner.getSuiteHooks }
    : await import("./vitest-suite.mjs")
) as Collector;

const properties = new WeakSet<object>();
/** Maps each wrapper from `passingOverProperties` to the user's original hook. */
const originals = new WeakMap<Hook, Hook>();

/** The suites that contain `task`, outermost first. */
function suitesAround(task: vitest.RunnerTask): Suite[] {
  return "filepath" in task ? [] : [...suitesAround(task.suite ?? task.file), task.suite ?? task.file];
}

function passingOverProperties(hook: Hook): Hook {
  if (originals.has(hook)) return hook;
  const wrapped: Hook = (context, suite) => (properties.has(context.task) ? undefined : hook(context, suite));
  originals.set(wrapped, hook);
  return Object.assign(wrapped, hook);
}

/**
 * Disables the hooks for the test that was declared last. Returns a function that adds those hooks to a run's
 * `settings`, so that they run around each case.
 */
export function takeOverHooks(): (context: vitest.TestContext, settings: Settings) => void {
  const task = collector.getCurrentSuite().tasks.at(-1) as vitest.RunnerTask;
  properties.add(task);
  // Wait until `beforeAll` to wrap the hooks, since by then those declared after the test are registered too.
  vitest.beforeAll(() => {
    for (const hooks of suitesAround(task).map(collector.getHooks))
      for (const name of ["beforeEach", "afterEach"] as const)
        hooks[name] = hooks[name].map(passingOverProperties);
  });
  return (context, settings) => {
    const bound = (name: HookName): (() => unknown)[] =>
      suitesAround(task).flatMap((suite) =>
        collector.getHooks(suite)[name].map((hook) => () => (originals.get(hook) ?? hook)(context, suite)),
      );
    const [before, after] = [bound("beforeEach"), bound("afterEach").reverse()];
    if (before.length + after.length === 0) return;
    const { beforeEach, afterEach } = settings;
    const cleanups: (() => unknown)[] = [];
    settings.beforeEach = async () => {
      for (const hook of before) {
        const cleanup = await hook();
        if (typeof cleanup === "function") cleanups.unshift(cleanup as () => unknown);
      }
      await beforeEach?.();
    };
    settings.afterEach = async () => {
      const errors: unknown[] = [];
      for (const hook of [async () => afterEach?.(), ...after, ...cleanups.splice(0)])
        await (async () => hook())().catch((thrown: unknown) => errors.push(thrown));
      if (errors.length > 0) throw errors[0];
    };
  };
}
