import { rewriteText } from "../../transformer/hosts/rewriting.js";
import { SOURCE } from "../../transformer/program/files.js";
import { getsProbes } from "./editor.js";
import { type Substitute, substituteInImport } from "../../transformer/hosts/node/substitution.js";

/** Adds probes to JavaScript that Node loads itself. TypeScript gets them from the host that rewrites it. */

export const probing: Substitute = {
  applies: (file) => getsProbes(file) && !SOURCE.test(file),
  edit: (file, text, loading) => rewriteText(file, text, { loading, watch: () => {} })?.toString(),
};

export const load = substituteInImport(probing);
