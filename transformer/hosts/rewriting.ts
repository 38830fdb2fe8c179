/** Rewrites a file's text but leaves it as TypeScript, for the project's own compiler to compile. */
import MagicString from "magic-string";
import { isDeclarationFile } from "../compiler/compiler.js";
import { type Host, HOST_VARIABLE } from "../../runtime/schema.js";
import { isProjectSource, normalise } from "../program/files.js";
import { applyToText, isRewritten, type Loading } from "../emit/text.js";
import type { HostOptions } from "../program/config/plugin-options.js";
import { failureOf, workspaceOf } from "../program/workspace.js";
import { editor } from "./editor.js";

export interface Rewriting extends HostOptions {
  loading: Loading;
  /** Called with the project's files that the rewritten text or its errors depend on. */
  watch(dependencies: string[]): void;
}

/** Returns the rewritten text, or `undefined` if the file needs no change. Throws if the file has compile errors. */
export function rewriteText(name: string, source: string, host: Rewriting): MagicString | undefined {
  if (!mayBeEdited(name) || isRewritten(source)) return undefined;
  const file = normalise(name);
  const text = source.replace(/^\ufeff/, "");
  const result = isProjectSource(name) ? workspaceOf(file, host).resultFor(file, text) : undefined;
  host.watch(result?.dependencies ?? []);
  if (result?.errors.length) throw failureOf(result.errors);
  const edited = new MagicString(text);
  editor?.edit(file, edited);
  if (result?.rewrite) applyToText(edited, result.rewrite, file, host.loading);
  return result?.rewrite || (editor && edited.hasChanged()) ? edited : undefined;
}

export function mayBeEdited(file: string): boolean {
  return (isProjectSource(file) && !isDeclarationFile(file)) || editor?.applies(file) === true;
}

export function sourceMapOf(edited: MagicString, file: string): string {
  return edited.generateMap({ source: file, hires: "boundary", includeContent: true }).toString();
}

/**
 * Records which host is installed, so that the runtime's error for an untransformed call can say whether the host
 * missed the call or was never set up.
 */
export function announce(host: Host): void {
  process.env[HOST_VARIABLE] = host;
}
