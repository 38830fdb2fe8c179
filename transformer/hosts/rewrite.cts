/**
 * The entry for `--require`, `--import` and `preload`. It rewrites files before the project's own tool compiles them.
 */
import { installInBun } from "./bun.js";
import { loadInDeno } from "./deno.js";
import * as hooks from "./node/rewrite-hooks.js";
import { hookImport, isHooksThread, watch } from "./node/registration.js";
import { substituteInRequire } from "./node/substitution.js";
import { announce } from "./rewriting.js";

if (process.versions.bun) {
  announce("bun");
  installInBun();
} else if (process.versions.deno) {
  announce("node");
  hookImport({ load: loadInDeno }, __filename);
} else if (!isHooksThread) {
  announce("node");
  // Disables Babel's cache, which is keyed on a file's modification time and so misses changes to imported types.
  process.env.BABEL_DISABLE_CACHE ??= "1";
  hooks.initialize({ postMessage: watch });
  substituteInRequire(hooks.rewriting);
  hookImport(hooks, require.resolve("./node/rewrite-hooks.js"));
}
