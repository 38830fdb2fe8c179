/** Loading this makes Node run TypeScript, through `import` and through `require`. */
import { announce } from "../rewriting.js";
import * as hooks from "./import-hooks.js";
import { hookImport, isHooksThread, watch } from "./registration.js";
import { hookRequire } from "./require-hooks.js";

if (!isHooksThread) {
  announce("node");
  process.setSourceMapsEnabled(true);
  hookRequire(watch);
  hookImport(hooks, require.resolve("./import-hooks.js"));
}
