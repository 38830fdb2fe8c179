/** For `--loader`, ahead of a loader that is given with that flag. */
import { load as rewritten } from "./node/rewrite-hooks.js";

// Typed loosely, so that the entry needs no types for Node.
export const load: unknown = rewritten;
