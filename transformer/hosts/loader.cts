/** The entry for Node's `--loader` flag. List it before the project's own `--loader`. */
import { load as rewritten } from "./node/rewrite-hooks.js";

// Typed as `unknown`, so that this entry's declarations do not need Node's types.
export const load: unknown = rewritten;
