import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/hosts/**/*.test.ts"],
    globalSetup: "test/hosts/toolchains.ts",
    // Each test only waits for the programs that it starts.
    maxWorkers: "100%",
    testTimeout: 180_000,
    // Removing a project with its packages can take long on a busy disk.
    hookTimeout: 120_000,
  },
});
