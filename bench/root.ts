import { dirname } from "node:path";

/** The checkout, from any working directory. */
export const ROOT = dirname(require.resolve("arbitype/package.json"));
