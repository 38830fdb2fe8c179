/** `arbitype/vitest` for a test that TypeScript takes for CommonJS. */
export * from "./vitest.mjs";
