import { posix } from "node:path";

export const ROOT = "/srv/uploads";

/** Bug: a name can climb out of the folder. */
export const uploadPath = (name: string): string => posix.join(ROOT, name);
