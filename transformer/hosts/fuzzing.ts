/** Which files get probes under `arbitype fuzz`. At any other time none does. */
import path from "node:path";
import type MagicString from "magic-string";
import { loadToolchain } from "../program/typescript.js";
import { instrument, isInstrumented } from "../instrument/instrumenter.js";
import { isDeclarationFile, normalise } from "../program/files.js";
import { PROBES_VARIABLE } from "../../runtime/fuzz/protocol.js";

const included = JSON.parse(process.env[PROBES_VARIABLE] || "null") as string[] | null;
export const isFuzzing = included !== null;

const OWN = normalise(path.join(__dirname, "../.."));

export function getsProbes(name: string): boolean {
  if (included === null || !/\.[cm]?[jt]sx?$/.test(name) || !path.isAbsolute(name) || isDeclarationFile(name))
    return false;
  const file = normalise(name);
  const installed = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
  if (file.startsWith(`${OWN}/`)) return false;
  return installed ? included.includes(installed) : !/\/\.(?:yarn|pnp)\b|\.config\.[^/]*$/.test(file);
}

export function addProbes(file: string, text: MagicString): void {
  if (getsProbes(file) && !isInstrumented(text.original))
    instrument(loadToolchain().ts, normalise(file), text);
}
