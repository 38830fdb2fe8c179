import { rewriteText } from "../rewriting.js";
import { SOURCE } from "../../program/files.js";
import { getsProbes } from "../fuzzing.js";
import { type Substitute, substituteInImport } from "./substitution.js";

/** Adds probes to JavaScript that Node loads itself. TypeScript gets them from the host that rewrites it. */

export const probing: Substitute = {
  applies: (file) => getsProbes(file) && !SOURCE.test(file),
  edit: (file, text, loading) => rewriteText(file, text, { loading, watch: () => {} })?.toString(),
};

export const load = substituteInImport(probing);
