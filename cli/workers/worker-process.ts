/** Starts one process with its instructions (a `Job`), and monitors it through the files that it writes to a folder. */
import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FILES, type Job, JOB_VARIABLE, type Status } from "./protocol.js";
import { cut } from "../../runtime/commands.js";
import { readText } from "../../transformer/program/files.js";
import type { Command, Exit } from "./keeper.js";
import type { Supervisor } from "./supervisor.js";

const POLL_MS = 50;

/** A case that did not return. */
export interface Fatal {
  target: string;
  input: string;
  kind: "hang" | "memory" | "exit";
  /** A phrase for the report, such as "ran out of memory". */
  what: string;
}

/** The first line of a heartbeat file, and the time at which that line was first seen. */
interface Beat {
  text: string;
  since: number;
}

export class WorkerProcess {
  status: Status | undefined = undefined;
  /** How the process ended. `undefined` while it runs, and if it had to be killed. */
  exit: Exit | undefined = undefined;
  /** The cases that were running when the process hung or ended. */
  fatal: Fatal[] = [];
  readonly folder: string;
  readonly ended: Promise<this>;
  private beats = new Map<string, Beat>();
  private isStopping = false;
  private isCalledOff = false;

  /**
   * `grace` is how many milliseconds the process has to exit after its task ends. The job's folder is made in `parent`.
   */
  constructor(
    private readonly supervisor: Supervisor,
    command: Command,
    private readonly job: Job,
    private readonly grace = Infinity,
    parent?: string,
  ) {
    this.folder = supervisor.newFolder(parent);
    writeFileSync(path.join(this.folder, FILES.job), JSON.stringify(job));
    this.ended = this.watch({ ...command, env: { ...command.env, [JOB_VARIABLE]: this.folder } });
  }

  read(name: string): string | undefined {
    return readText(path.join(this.folder, name));
  }

  /** Formats the last `count` lines of the process's output as a paragraph. Returns "" if there was no output. */
  tail(count = 30): string {
    const lines = (this.read(FILES.log) ?? "").trimEnd().split("\n").slice(-count);
    return lines.join("") === ""
      ? ""
      : `\n\nIts last lines:\n${lines.map((line) => `  ${cut(line, 300)}`.trimEnd()).join("\n")}`;
  }

  /** Asks a search to end after the case that is running. */
  stop(): void {
    if (this.isStopping || this.job.task?.kind !== "search") return;
    this.isStopping = true;
    writeFileSync(path.join(this.folder, FILES.stop), "");
  }

  /** Makes the next poll kill the process, whatever it is doing. */
  abandon(): void {
    this.isCalledOff = true;
  }

  /**
   * Whether the process is to be killed without waiting for its result, because of an interrupt, `stop` or `abandon`.
   */
  get isAbandoned(): boolean {
    const { interrupts } = this.supervisor;
    const isConfirming = this.job.task?.kind === "confirm" || this.job.task?.kind === "shrink";
    const isAtWork = this.status !== undefined && this.status.state !== "ended";
    return (
      interrupts > 1 ||
      this.isCalledOff ||
      ((this.isStopping || interrupts > 0) && !isConfirming && !(this.isStopping && isAtWork))
    );
  }

  private async watch(command: Command): Promise<this> {
    const { exit, kill } = this.supervisor.start(command, path.join(this.folder, FILES.log));
    let deadline = Infinity;
    for (;;) {
      this.exit = await Promise.race([exit, sleep(POLL_MS, undefined)]);
      const status = this.read(FILES.status);
      if (status) this.status = JSON.parse(status) as Status;
      this.readBeats();
      if (this.exit !== undefined) break;
      if (this.supervisor.interrupts > 0) this.stop();
      if (this.status?.state === "ended")
        deadline = Math.min(deadline, Date.now() + (this.status.report ? 2000 : this.grace));
      this.fatal = this.hung();
      if (this.fatal.length === 0 && !this.isAbandoned && Date.now() < deadline) continue;
      kill();
      await exit;
      return this;
    }
    const isOutOfMemory = /out of memory|ERR_WORKER_OUT_OF_MEMORY/i.test(this.read(FILES.log) ?? "");
    const how = typeof this.exit === "number" ? `exit code ${this.exit}` : this.exit;
    this.fatal = [...this.beats.values()].flatMap((beat) =>
      isOutOfMemory
        ? fatalOf(beat, "memory", "ran out of memory")
        : fatalOf(beat, "exit", `ended its process (${how})`),
    );
    return this;
  }

  private readBeats(): void {
    const names = this.supervisor.interrupts > 1 ? [] : readdirSync(this.folder);
    const beats = names
      .filter((name) => name.endsWith(FILES.input))
      .map((name): [string, Beat] => {
        const [text] = (this.read(name) ?? "").split("\n");
        const known = this.beats.get(name);
        return [name, known?.text === text ? known : { text, since: Date.now() }];
      });
    this.beats = new Map(beats);
  }

  /**
   * Returns the cases that have hung. A slow case is not treated as hung while another run in the same process is still
   * making progress.
   */
  private hung(): Fatal[] {
    const beats = [...this.beats];
    return beats.flatMap(([name, beat]) => {
      const limit = Number(beat.text.split("\t")[1]);
      const isQuiet = beats.every(
        ([other, { since }]) => parseInt(other) !== parseInt(name) || Date.now() - since > limit,
      );
      return isQuiet ? fatalOf(beat, "hang", `hung: it had not finished after ${limit / 1000} seconds`) : [];
    });
  }
}

function fatalOf({ text }: Beat, kind: Fatal["kind"], what: string): Fatal[] {
  const [, , target, input] = text.split("\t");
  return target === undefined ? [] : [{ target, input, kind, what }];
}
