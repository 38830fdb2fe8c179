import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// By a computed path, so that Vite loads the built plugin as it is and does not bundle it into this file.
const { default: arbitype } = await import(new URL("dist/transformer/hosts/vite.mjs", import.meta.url).href);

const source = (file: string) => fileURLToPath(new URL(`runtime/${file}`, import.meta.url));

export default defineConfig({
  plugins: [arbitype()],
  resolve: {
    // Tests reach the runtime's insides too, and have to see the same copy through its entries.
    alias: [
      { find: /^arbitype$/, replacement: source("index.ts") },
      { find: "arbitype/vitest", replacement: source("vitest.mts") },
      { find: "arbitype/fast-check", replacement: source("fast-check.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts", "examples/**/*.test.{ts,tsx}"],
    exclude: ["test/hosts/**", "test/promises/releases/**"],
    testTimeout: 60_000,
    // Removing a project with its packages can take long on a busy disk.
    hookTimeout: 120_000,
    env: { ARBITYPE_SEED: "5eed", ARBITYPE_PERSIST: "false" },
  },
});
