/** Builds the command line of a guarded process, which may read any file but write only to arbitype's own folder. */
import { ASSIGNMENT_VARIABLE, SIDE_VARIABLE, type SideName } from "./assignment.js";
import { PROBES_VARIABLE } from "../workers/protocol.js";
import type { Command } from "../workers/keeper.js";

/** In megabytes: the limit on the heap, and on Linux the limit on all memory, including buffers. */
const [HEAP, MEMORY] = [512, 2048];

export interface Guarded {
  assignment: string;
  /** The only folder that the process may write to. */
  folder: string;
  hasProbes: boolean;
  side?: SideName | undefined;
  cwd: string;
}

export function guardedCommand({ assignment, folder, hasProbes, side, cwd }: Guarded): Command {
  const flag = ["--permission", "--experimental-permission"].find((one) =>
    process.allowedNodeEnvironmentFlags.has(one),
  );
  if (flag === undefined || process.versions.bun || process.versions.deno)
    throw new Error(
      "This runtime cannot keep code from writing files, so nothing was run. Use Node 20.19 or later.",
    );
  const args = [
    flag,
    "--allow-fs-read=*",
    `--allow-fs-write=${folder}`,
    `--max-old-space-size=${HEAP}`,
    require.resolve("./child/main.js"),
  ];
  // Clear the user's Node options, which could allow what the flags above forbid.
  const env = {
    ...process.env,
    NODE_OPTIONS: "",
    NODE_V8_COVERAGE: "",
    [ASSIGNMENT_VARIABLE]: assignment,
    [SIDE_VARIABLE]: side,
    [PROBES_VARIABLE]: hasProbes ? "{}" : undefined,
  };
  if (process.platform !== "linux") return { command: process.execPath, args, cwd, env };
  const limited = `ulimit -d ${MEMORY * 1024} 2>/dev/null; ulimit -c 0; exec "$0" "$@"`;
  return { command: "/bin/sh", args: ["-c", limited, process.execPath, ...args], cwd, env };
}
