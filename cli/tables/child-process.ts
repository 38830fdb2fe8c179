import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { readText } from "../../transformer/program/files.js";

const MOST_SECONDS = 180;
/** The environment variable that holds the path of the file to which the child writes its result, as JSON. */
export const ANSWER_VARIABLE = "_ARBITYPE_ANSWER";

/**
 * Runs a Node process that reads a schema, and returns its result. `prepare` receives a temporary folder, and returns
 * the process's arguments and working directory.
 */
export function answerOf<T>(
  subject: string,
  prepare: (scratch: string) => { args: string[]; cwd: string },
): T {
  const scratch = mkdtempSync(path.join(tmpdir(), "arbitype-tables-"));
  try {
    const { args, cwd } = prepare(scratch);
    const file = path.join(scratch, "answer.json");
    const env = { ...process.env, [ANSWER_VARIABLE]: file, CHECKPOINT_DISABLE: "1" };
    const { stderr, error } = spawnSync(process.execPath, args, {
      cwd,
      env,
      encoding: "utf8",
      timeout: MOST_SECONDS * 1000,
      maxBuffer: 2 ** 26,
    });
    const answer = readText(file);
    if (answer) return JSON.parse(answer);
    const said =
      error?.message ?? (stripVTControlCharacters(stderr).trim() || "Its process ended with no answer.");
    throw new Error(`${subject} does not load:\n\n${said.replace(/^/gm, "  ")}\n`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
