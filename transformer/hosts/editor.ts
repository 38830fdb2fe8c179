/** Lets a command change the text of each file that a host loads, as `arbitype fuzz` does to add its probes. */
import { createRequire } from "node:module";
import type MagicString from "magic-string";

/**
 * The environment variable through which a command, such as `fuzz`, names a module that exports an `editor`. The
 * module's path is relative to this package's `dist`.
 */
export const EDITOR_VARIABLE = "_ARBITYPE_EDITOR";

export interface Editor {
  applies(file: string): boolean;
  edit(file: string, text: MagicString): void;
}

const place = process.env[EDITOR_VARIABLE];

export const editor = place
  ? (createRequire(__filename)(`../../${place}`) as { editor: Editor }).editor
  : undefined;
