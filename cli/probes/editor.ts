/** Decides which files get probes under `arbitype fuzz`, and adds the probes as each file loads. */
import { appendFileSync } from "node:fs";
import path from "node:path";
import type MagicString from "magic-string";
import { isDeclarationFile } from "../../transformer/compiler/compiler.js";
import { loadToolchain } from "../../transformer/program/typescript.js";
import { instrument, isInstrumented } from "./instrumenter.js";
import { normalise, SOURCE } from "../../transformer/program/files.js";
import { FILES, JOB_VARIABLE, PROBES_VARIABLE, type Probing } from "../workers/protocol.js";
import type { Editor } from "../../transformer/hosts/editor.js";

const probing = JSON.parse(process.env[PROBES_VARIABLE] || "null") as Probing | null;
export const isFuzzing = probing !== null;

const OWN = normalise(path.join(__dirname, "../.."));

export function getsProbes(name: string): boolean {
  if (probing === null || !/\.[cm]?[jt]sx?$/.test(name) || !path.isAbsolute(name) || isDeclarationFile(name))
    return false;
  const file = normalise(name);
  const installed = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
  if (file.startsWith(`${OWN}/`)) return false;
  return installed ? probing.include.includes(installed) : !/\/\.(?:yarn|pnp)\b|\.config\.[^/]*$/.test(file);
}

function addProbes(file: string, text: MagicString): void {
  if (!getsProbes(file) || isInstrumented(text.original)) return;
  const problem = instrument(loadToolchain().ts, normalise(file), text, probing ?? {});
  const folder = process.env[JOB_VARIABLE];
  if (problem && folder) appendFileSync(path.join(folder, FILES.uninstrumented), `${file}\t${problem}\n`);
  // Turn off type checking, since probes are untyped and change what is inferred. The original file was already checked
  // when the tests ran without fuzzing.
  if (SOURCE.test(file)) text.prependLeft(/^#!.*\s/.exec(text.original)?.[0].length ?? 0, "// @ts-nocheck\n");
}

export const editor: Editor = { applies: getsProbes, edit: addProbes };
