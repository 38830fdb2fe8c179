/** This process's job, and the files through which it answers. */
import { environment, nodeModule } from "../platform.js";
import { decode, encode } from "../regressions/codec.js";
import { renameOver } from "../regressions/locked-file.js";
import type { Case } from "../run/case.js";
import { caseOfLine, storedForm } from "../run/known-cases.js";
import type { Property } from "../run/property.js";
import { FILES, type Job, JOB_VARIABLE, LONGEST_CASE, NO_COUNTS, type Status } from "./protocol.js";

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

export function caseOfInput(property: Property, input: string): Case | undefined {
  if (input === "") return undefined;
  const [values, draws] = decode(input) as unknown[][];
  const tried = caseOfLine(property, { values, draws, owner: property.identity });
  return typeof tried === "string" ? undefined : tried;
}

/** How long the cases from now on may take. */
export const watch = { longestCase: LONGEST_CASE };
let opened = 0;

/**
 * A case may never return, so its input is put on disk before it runs. The command sees a hang when the file stops
 * changing, and a crash when it is left behind. `onInput` may throw, to end the case. Returns what stops the watch.
 */
export function watchCases(property: Property, id: string, onInput?: (input: string) => void): () => void {
  const file = fileOf(`${process.pid}-${process.hrtime.bigint()}-${opened++}${FILES.input}`);
  const { timeout } = property.settings;
  const extra = timeout === Infinity ? 0 : timeout;
  let [calls, descriptor] = [0, -1];
  guarded(() => (descriptor = fs.openSync(file, "w")));
  property.witness = (tried) => {
    const input = inputOf(tried);
    onInput?.(input);
    // The file is never cut short, so a line break ends what counts.
    guarded(() => fs.writeSync(descriptor, `${++calls}\t${watch.longestCase + extra}\t${id}\t${input}\n`, 0));
  };
  return () =>
    guarded(() => {
      property.witness = undefined;
      fs.closeSync(descriptor);
      fs.rmSync(file);
    });
}
