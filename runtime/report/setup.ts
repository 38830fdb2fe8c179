import type { Site } from "../schema.js";

/** The hidden argument of a call to `name`, which is missing if the transformer never saw the call. */
export function requireSite(site: unknown, name: string): Site {
  if (typeof site === "object" && site !== null && "file" in site) return site as Site;
  throw new Error(`This call to \`${name}\` was not transformed, so its types are unknown.
Run \`npx arbitype init\`, or add the set-up for your runner:

  Vitest, in vitest.config.ts:
    import arbitype from "arbitype/vite";
    export default defineConfig({ plugins: [arbitype()] });

  tspc, in tsconfig.json (and compile with \`tspc\`, not \`tsc\`):
    "compilerOptions": { "plugins": [{ "transform": "arbitype/transformer" }] }

  node:test or Mocha:
    node --import arbitype/register --test

  Jest, in its configuration:
    transform: { "^.+\\\\.[cm]?tsx?$": "arbitype/jest" }

If that is in place, call \`${name}\` directly from a TypeScript file, and do not pass it around as a value.`);
}
