/** Reads this worker's instructions (its `Job`), and writes the files through which it reports to the command. */
import {
  type Case,
  decode,
  encode,
  environment,
  type Handle,
  nodeModule,
  renameOver,
  storedForm,
  type StoredValues,
} from "../../../runtime/commands.js";
import { FILES, type Job, JOB_VARIABLE, LONGEST_CASE, NO_COUNTS, type Status } from "../protocol.js";

/** A copy of `node:fs`, so that a test's mocks and spies do not affect our own file access. */
export const fs: typeof import("node:fs") = { ...(nodeModule("fs") as typeof import("node:fs")) };

const folder = environment()[JOB_VARIABLE] as string;

export const fileOf = (name: string): string => `${folder}/${name}`;

export const job = JSON.parse(fs.readFileSync(fileOf(FILES.job), "utf8")) as Job;

/** The state of this process's task, which `publish` writes for the command to read. */
export const status: Status = { ...NO_COUNTS, state: "searching", memory: 0 };

/**
 * Runs `action`, which reads or writes our own files. An error goes to `status.error` instead of being thrown, because
 * it must not fail the running case.
 */
export function guarded(action: () => void): void {
  try {
    action();
  } catch (thrown) {
    status.error ??= `arbitype could not use its own files: ${(thrown as Error).message}`;
  }
}

export function publish(name = FILES.status, data: object = status): void {
  guarded(() => {
    fs.writeFileSync(fileOf(`${name}~`), JSON.stringify(data));
    renameOver(fs, fileOf(`${name}~`), fileOf(name));
  });
}

/** Serialises the case's arguments and its draws so far. Returns "" if any of them has no stored form. */
export function inputOf(tried: Case): string {
  try {
    const { values, draws } = storedForm(tried);
    return encode([values, draws]);
  } catch {
    return "";
  }
}

/** Parses the text that `inputOf` returned for a case of `handle`. Returns `undefined` for "". */
export function valuesOf(input: string, handle: Handle): StoredValues | undefined {
  if (input === "") return undefined;
  const [values, draws] = decode(input) as unknown[][];
  return { values, draws, owner: handle.identity };
}

/** `longestCase` is how many milliseconds a case may take before it counts as hung. `compare` changes it as it runs. */
export const watch = { longestCase: LONGEST_CASE };
let opened = 0;

/**
 * Writes each case's input to a file before the case runs, since the case may never return. The command detects a hang
 * when the file stops changing, and a crash when the process exits without removing the file.
 */
export class Heartbeat {
  private readonly file = fileOf(`${process.pid}-${process.hrtime.bigint()}-${opened++}${FILES.input}`);
  private descriptor = -1;
  private calls = 0;

  /** `id` names the run. */
  constructor(private readonly id: string) {
    guarded(() => (this.descriptor = fs.openSync(this.file, "w")));
  }

  /** Records that `tried` is the running case. */
  beat(tried: Case, input = inputOf(tried)): void {
    const { timeout } = tried.property.settings;
    const longest = watch.longestCase + (timeout === Infinity ? 0 : timeout);
    // The file is overwritten but never truncated, so the reader ignores everything after the first line break.
    guarded(() => fs.writeSync(this.descriptor, `${++this.calls}\t${longest}\t${this.id}\t${input}\n`, 0));
  }

  stop(): void {
    guarded(() => {
      fs.closeSync(this.descriptor);
      fs.rmSync(this.file);
    });
  }
}
