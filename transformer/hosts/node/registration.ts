/** Installs hooks for `import`, using the API that suits this version of Node. */
import Module, { type LoadHook, type ResolveHook } from "node:module";
import { pathToFileURL } from "node:url";
import {
  getEnvironmentData,
  MessageChannel,
  setEnvironmentData,
  type MessagePort,
} from "node:worker_threads";

/** Receives the list of files that each loaded module's types depend on. */
export interface Watcher {
  postMessage(dependencies: string[]): void;
}

interface Hooks {
  initialize?(watcher: Watcher | undefined): void;
  resolve?: ResolveHook;
  load: LoadHook;
}

/** An environment data key that is set only in the hooks' thread, where Node runs each `--require` module again. */
const IN_HOOKS = "arbitype hooks";
export const isHooksThread = Boolean(getEnvironmentData(IN_HOOKS));

const isWatched = process.env.WATCH_REPORT_DEPENDENCIES !== undefined;

/** Reports `dependencies` to `node --watch`. Node only watches files that it loads, so it misses type-only files. */
export function watch(dependencies: string[]): void {
  if (isWatched && dependencies.length > 0) process.send?.({ "watch:require": dependencies });
}

function watchingPort(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  port1.on("message", watch).unref();
  return port2;
}

/**
 * Installs `hooks`. `file` is the module that exports them, which Node loads again if they run in a separate thread.
 */
export function hookImport(hooks: Hooks, file: string): void {
  const { registerHooks } = Module as { registerHooks?(hooks: object): unknown };
  // Uses in-thread hooks on Node 26, which deprecates the threaded ones, and on Deno, which never had them.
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
