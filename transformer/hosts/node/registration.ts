/** Installs hooks for `import`, in the way that this version of Node has. */
import Module, { type LoadHook, type ResolveHook } from "node:module";
import { pathToFileURL } from "node:url";
import {
  getEnvironmentData,
  MessageChannel,
  setEnvironmentData,
  type MessagePort,
} from "node:worker_threads";

/** Is told of the files that each module's types come from. */
export interface Watcher {
  postMessage(dependencies: string[]): void;
}

interface Hooks {
  initialize?(watcher: Watcher | undefined): void;
  resolve?: ResolveHook;
  load: LoadHook;
}

/** Node runs each `--require` again in the hooks' thread, which inherits this key. */
const IN_HOOKS = "arbitype hooks";
export const isHooksThread = Boolean(getEnvironmentData(IN_HOOKS));

const isWatched = process.env.WATCH_REPORT_DEPENDENCIES !== undefined;

/** `node --watch` learns of a file when it is loaded, which one that holds only types never is. */
export function watch(dependencies: string[]): void {
  if (isWatched && dependencies.length > 0) process.send?.({ "watch:require": dependencies });
}

function watchingPort(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  port1.on("message", watch).unref();
  return port2;
}

/** `file` is the module that exports `hooks`. */
export function hookImport(hooks: Hooks, file: string): void {
  const { registerHooks } = Module as { registerHooks?(hooks: object): unknown };
  // Node 26 deprecates the hooks that have a thread of their own, and Deno never had them.
  if (registerHooks && (parseInt(process.versions.node) >= 26 || process.versions.deno)) {
    hooks.initialize?.({ postMessage: watch });
    registerHooks({ resolve: hooks.resolve, load: hooks.load });
    return;
  }
  const ports = isWatched ? [watchingPort()] : [];
  setEnvironmentData(IN_HOOKS, true);
  Module.register(pathToFileURL(file), { data: ports[0], transferList: ports });
  setEnvironmentData(IN_HOOKS, false);
}
