/**
 * Sets up the probes. Node preloads this in each runner process that `arbitype fuzz` or `arbitype reach` uses as a
 * worker.
 */
import { createHook } from "node:async_hooks";
import { JOB_VARIABLE, PROBES_GLOBAL } from "../workers/protocol.js";
import { Probes } from "./probes.js";
import { stopTimer } from "../../runtime/commands.js";
import { isFuzzing } from "./editor.js";
import * as hooks from "./node-hooks.js";
import { hookImport, isHooksThread } from "../../transformer/hosts/node/registration.js";
import { substituteInRequire } from "../../transformer/hosts/node/substitution.js";

const RUNNER =
  /node_modules[\\/](?:@vitest[\\/]|(?:vitest|jest-circus|jest-jasmine2|mocha)[\\/])|node:internal\/test_runner/;

/**
 * Records the timers that the runner starts, and returns a function that clears them. This is needed because a test can
 * set its own time-out, which no flag overrides.
 */
function watchTimeouts(): Probes["liftTimeouts"] {
  const timers = new Set<WeakRef<NodeJS.Timeout>>();
  const watcher = createHook({
    init(_id, type, _trigger, resource) {
      if (type !== "Timeout") return;
      const frames = new Error().stack?.split("\n").slice(2) ?? [];
      const caller = frames.find((frame) => !/node:(?:internal\/)?(?:async_hooks|timers)/.test(frame));
      if (RUNNER.test(caller ?? "")) timers.add(new WeakRef(resource as NodeJS.Timeout));
    },
  }).enable();
  // Wait for a microtask, since some runners start the timer only after the test has returned its promise.
  return (watchesOn) =>
    queueMicrotask(() => {
      if (!watchesOn) watcher.disable();
      for (const timer of timers) stopTimer(timer.deref());
      timers.clear();
    });
}

if (!isHooksThread) {
  const probes = new Probes();
  if (process.env[JOB_VARIABLE]) probes.liftTimeouts = watchTimeouts();
  Object.defineProperty(globalThis, PROBES_GLOBAL, { value: probes });
  if (isFuzzing) {
    substituteInRequire(hooks.probing);
    hookImport(hooks, require.resolve("./node-hooks.js"));
  }
}
