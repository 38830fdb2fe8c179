/** `node --import arbitype/register` runs TypeScript, through `import` and through `require`. */
import Module from "node:module";
import { MessageChannel } from "node:worker_threads";
import { initialize, load, resolve } from "./node/import-hooks.js";
import { hookRequire } from "./node/require-hooks.js";

const isWatched = process.env.WATCH_REPORT_DEPENDENCIES !== undefined;

/** `node --watch` learns of a file when it is loaded, which one that holds only types never is. */
function watch(dependencies: string[]): void {
  if (isWatched && dependencies.length > 0) process.send?.({ "watch:require": dependencies });
}

const channel = isWatched ? new MessageChannel() : undefined;
channel?.port1.on("message", watch).unref();
const port = channel?.port2;

process.setSourceMapsEnabled(true);
hookRequire(watch);
const { registerHooks } = Module as { registerHooks?(hooks: object): unknown };
if (registerHooks && process.env.SYNC) {
  initialize(port);
  registerHooks({ resolve, load });
} else {
  Module.register("./node/import-hooks.js", import.meta.url, {
    data: port,
    transferList: port ? [port] : [],
  });
}
