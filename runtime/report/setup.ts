import { placeOf, withoutOwnFrames } from "../values/stack.js";
import { environment } from "../platform.js";
import { type Host, HOST_VARIABLE, type Site } from "../schema.js";

/** Says why a call was not transformed. */

interface Runner {
  host: Host;
  /** The advice to print if arbitype was not loaded. */
  setUp: string;
  /** The advice to print if arbitype was loaded, but perhaps after another tool had compiled the file. */
  order: string;
}

const VITEST: Runner = {
  host: "vite",
  setUp:
    'The configuration that Vitest used lacks the plugin, which each of its projects needs:\n  import arbitype from "arbitype/vite";\n  export default defineConfig({ plugins: [arbitype()] });',
  order: "put `arbitype()` first in `plugins`, in every project",
};
const JEST: Runner = {
  host: "jest",
  setUp:
    'The configuration that Jest used lacks the transform. Put it first:\n  transform: { "\\\\.[cm]?tsx?$": ["arbitype/jest", { compile: false }], ... }',
  order: 'put "arbitype/jest" first in `transform`, with a pattern that matches this file',
};
const BUN: Runner = {
  host: "bun",
  setUp: 'The bunfig.toml that Bun used lacks:\n  [test]\n  preload = ["arbitype/rewrite"]',
  order: 'import it from "arbitype" under its own name, and run Bun from the package\'s folder',
};
const DENO: Runner = {
  host: "node",
  setUp: "This command did not load arbitype. Run `deno test -A --preload npm:arbitype/rewrite`.",
  order: "put `--preload npm:arbitype/rewrite` before any other",
};
const NODE: Runner = {
  host: "node",
  setUp:
    "This command did not load arbitype. Put `--import arbitype/rewrite` before your TypeScript loader, or with no loader use `--import arbitype/register`.",
  order: "name `arbitype/rewrite` before that loader, or `--loader arbitype/loader` before a `--loader`",
};

function currentRunner(): Runner {
  if ("__vitest_worker__" in globalThis) return VITEST;
  if (environment().JEST_WORKER_ID !== undefined) return JEST;
  return "Bun" in globalThis ? BUN : "Deno" in globalThis ? DENO : NODE;
}

/** `place` is the location of the call, as `placeOf` returns it. */
function whyUntransformed(name: string, place: string): string {
  const runner = currentRunner();
  const isLoaded = environment()[HOST_VARIABLE] === runner.host;
  const tspc =
    'compile with `tspc`, not `tsc`, and have `"plugins": [{ "transform": "arbitype/transformer" }]` in `compilerOptions`';
  if (/[\\/]node_modules[\\/]/.test(place) && isLoaded)
    return `It was made by a package. Call \`${name}\` from your own file, and do not pass it around as a value.`;
  if (/\.[cm]?jsx?:\d+:\d+$/.test(place) && !place.includes("node_modules"))
    return `It is in JavaScript, which has no types. Move it to a TypeScript file. If this is a compiler's output, ${tspc}.`;
  if (isLoaded)
    return `arbitype is set up, but did not see this call. Call \`${name}\` directly, and do not pass it around as a value. If you do, and another tool compiled the file first, ${runner.order}.`;
  const compiled = runner === NODE ? ` If the tests are compiled first, ${tspc}.` : "";
  return `${runner.setUp}${compiled}\n\`npx arbitype init\` does this for the scripts in package.json.`;
}

/** Returns the hidden argument of a call to `name`. Throws advice on set-up if the transformer never saw the call. */
export function requireSite(site: unknown, name: string, caller?: Error): Site {
  if (typeof site === "object" && site !== null && "file" in site) return site as Site;
  const place = placeOf(caller ?? new Error());
  throw withoutOwnFrames(
    new Error(
      `This call to \`${name}\` was not transformed, so its types are unknown.\n${whyUntransformed(name, place)}`,
    ),
    caller ?? new Error(),
  );
}
