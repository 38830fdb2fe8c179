/** Loading this makes Node run TypeScript, through `import` and through `require`. */
import Module from "node:module";
import { pathToFileURL } from "node:url";
import {
  getEnvironmentData,
  MessageChannel,
  setEnvironmentData,
  type MessagePort,
} from "node:worker_threads";
import { initialize, load, resolve } from "./import-hooks.js";
import { hookRequire } from "./require-hooks.js";

/** Node runs each `--require` again in the hooks' thread, which inherits this key. */
const IN_HOOKS = "arbitype hooks";
const isWatched = process.env.WATCH_REPORT_DEPENDENCIES !== undefined;

/** `node --watch` learns of a file when it is loaded, which one that holds only types never is. */
function watch(dependencies: string[]): void {
  if (isWatched && dependencies.length > 0) process.send?.({ "watch:require": dependencies });
}

function watchingPort(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  port1.on("message", watch).unref();
  return port2;
}

function hookImport(): void {
  const { registerHooks } = Module as { registerHooks?(hooks: object): unknown };
  // Node 26 deprecates the hooks that have a thread of their own.
  if (registerHooks && parseInt(process.versions.node) >= 26) {
    initialize({ postMessage: watch });
    registerHooks({ resolve, load });
    return;
  }
  const ports = isWatched ? [watchingPort()] : [];
  setEnvironmentData(IN_HOOKS, true);
  Module.register("./import-hooks.js", pathToFileURL(__filename), { data: ports[0], transferList: ports });
  setEnvironmentData(IN_HOOKS, false);
}

if (!getEnvironmentData(IN_HOOKS)) {
  process.setSourceMapsEnabled(true);
  hookRequire(watch);
  hookImport();
}
