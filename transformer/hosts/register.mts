/** `node --import arbitype/register` runs TypeScript, through `import` and through `require`. */
import Module from "node:module";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { initialize, load, resolve } from "./node/import-hooks.js";
import { hookRequire } from "./node/require-hooks.js";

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

process.setSourceMapsEnabled(true);
hookRequire(watch);
const { registerHooks } = Module as { registerHooks?(hooks: object): unknown };
// Node 26 deprecates the hooks that have a thread of their own.
if (registerHooks && parseInt(process.versions.node) >= 26) {
  initialize({ postMessage: watch });
  registerHooks({ resolve, load });
} else {
  const ports = isWatched ? [watchingPort()] : [];
  Module.register("./node/import-hooks.js", import.meta.url, { data: ports[0], transferList: ports });
}
