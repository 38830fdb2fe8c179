/** This process's job, and the files through which it answers. */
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

/** A copy, which no mock or spy of a test reaches. */
export const fs: typeof import("node:fs") = { ...(nodeModule("fs") as typeof import("node:fs")) };

const folder = environment()[JOB_VARIABLE] as string;

export const fileOf = (name: string): string => `${folder}/${name}`;

export const job = JSON.parse(fs.readFileSync(fileOf(FILES.job), "utf8")) as Job;

/** What this process says of its task. */
export const status: Status = { ...NO_COUNTS, state: "searching", memory: 0 };

/** Does `action`, which reads or writes our own files. An error in it is ours, and must not fail the running case. */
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

/** The text of a case's values so far. It is empty if one has no stored form. */
export function inputOf(tried: Case): string {
  try {
    const { values, draws } = storedForm(tried);
    return encode([values, draws]);
  } catch {
    return "";
  }
}

/** The values that `inputOf` wrote for a case of `handle`. */
export function valuesOf(input: string, handle: Handle): StoredValues | undefined {
  if (input === "") return undefined;
  const [values, draws] = decode(input) as unknown[][];
  return { values, draws, owner: handle.identity };
}

/** How long the cases from now on may take. */
export const watch = { longestCase: LONGEST_CASE };
let opened = 0;

/**
 * A case may never return, so its input is put on disk before it runs. The command sees a hang when the file stops
 * changing, and a crash when it is left behind.
 */
export class Heartbeat {
  private readonly file = fileOf(`${process.pid}-${process.hrtime.bigint()}-${opened++}${FILES.input}`);
  private descriptor = -1;
  private calls = 0;

  /** `id` names the run. */
  constructor(private readonly id: string) {
    guarded(() => (this.descriptor = fs.openSync(this.file, "w")));
  }

  /** Says that `tried` is running. */
  beat(tried: Case, input = inputOf(tried)): void {
    const { timeout } = tried.property.settings;
    const longest = watch.longestCase + (timeout === Infinity ? 0 : timeout);
    // The file is never cut short, so a line break ends what counts.
    guarded(() => fs.writeSync(this.descriptor, `${++this.calls}\t${longest}\t${this.id}\t${input}\n`, 0));
  }

  stop(): void {
    guarded(() => {
      fs.closeSync(this.descriptor);
      fs.rmSync(this.file);
    });
  }
}
