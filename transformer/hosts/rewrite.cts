/** For `--require`, `--import` and `preload`, ahead of whatever compiles the project's TypeScript. */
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
  // Babel's cache goes by a file's date, which says nothing of the types that it imports.
  process.env.BABEL_DISABLE_CACHE ??= "1";
  hooks.initialize({ postMessage: watch });
  substituteInRequire(hooks.rewriting);
  hookImport(hooks, require.resolve("./node/rewrite-hooks.js"));
}
