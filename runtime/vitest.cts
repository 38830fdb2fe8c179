/** `arbitype/vitest` for a test file that TypeScript treats as CommonJS. */
export * from "./vitest.mjs";
