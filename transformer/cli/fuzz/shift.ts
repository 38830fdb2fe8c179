/** One process of the runner, at work on one property. */
import type { ChildProcess } from "node:child_process";
import { writeFileSync } from "node:fs";
import { decode } from "../../../runtime/regressions/codec.js";
import { kill } from "./runner.js";
import { type Assignment, type Coverage, FILES, type Status } from "../../../runtime/fuzz/protocol.js";
import { cut, indent, print } from "../../../runtime/values/print.js";
import { readText } from "../../program/files.js";

/** In milliseconds: how long a case may take, and how long the runner has to clean up after the property. */
const LONGEST_CASE = 10_000;
const CLEAN_UP = 5000;

/** The end of what a runner printed. */
export function tailOf(log: string): string {
  const lines = (readText(log) ?? "").trimEnd().split("\n").slice(-30);
  return lines.join("") === ""
    ? ""
    : `\n\nThe runner's last lines:\n${lines.map((line) => `  ${cut(line, 300)}`).join("\n")}`;
}

export class Shift {
  status: Status | undefined = undefined;
  private exit: string | undefined = undefined;
  private input = "";
  private lastChange = Date.now();
  private isStopped = false;

  constructor(
    private readonly assignment: Assignment,
    private readonly child: ChildProcess,
    private readonly log: string,
  ) {
    child.on("error", ({ message }) => (this.exit = message));
    child.on("exit", (code, signal) => (this.exit = signal ? `signal ${signal}` : `exit code ${code}`));
  }

  private read(ending: string): string | undefined {
    return readText(this.assignment.prefix + ending);
  }

  get coverage(): Coverage {
    return JSON.parse(this.read(FILES.coverage) ?? "{}") as Coverage;
  }

  private get hasVerdict(): boolean {
    return (
      this.status !== undefined && this.status.state !== "searching" && this.status.state !== "shrinking"
    );
  }

  /** What is left for a new process, if this one passed and ended early because its heap was full. */
  get remainder(): Assignment | undefined {
    const { assignment, status } = this;
    if (
      this.isStopped ||
      !status?.isFull ||
      status.state !== "passed" ||
      status.elapsed >= assignment.seconds
    )
      return undefined;
    const { cases, branches, elapsed, lastNew } = status;
    return { ...assignment, earlier: { cases, branches, elapsed, lastNew } };
  }

  /** Asks it to finish after the case that is running. One that has not begun has nothing to lose. */
  stop(): void {
    this.isStopped = true;
    writeFileSync(this.assignment.prefix + FILES.stop, "");
    if (this.read(FILES.status) === undefined) this.abandon();
  }

  abandon(): void {
    this.isStopped = true;
    kill(this.child);
    this.status = {
      ...NOT_STARTED,
      ...this.assignment.earlier,
      ...this.status,
      state: this.status?.state === "failed" ? "failed" : "passed",
    };
    this.exit = "stopped";
  }

  /** Looks at its files. True once it is over, and `status` has its verdict. */
  poll(): boolean {
    const { exit } = this;
    if (exit === "stopped") return true;
    const [status, input = ""] = [this.read(FILES.status), this.read(FILES.input)?.split("\n")[0]];
    if (status) this.status = JSON.parse(status) as Status;
    if (input !== this.input || !status) [this.input, this.lastChange] = [input, Date.now()];
    const quiet = Date.now() - this.lastChange;
    if (exit === undefined && quiet < (this.hasVerdict ? CLEAN_UP : LONGEST_CASE)) return false;
    kill(this.child);
    if (!this.hasVerdict)
      this.status = { ...NOT_STARTED, ...this.status, state: "failed", report: this.describeCrash() };
    return true;
  }

  private describeCrash(): string {
    if (this.status === undefined)
      return `The runner ended (${this.exit}) before it came to this property.${tailOf(this.log)}`;
    const isOutOfMemory = /out of memory|ERR_WORKER_OUT_OF_MEMORY/i.test(readText(this.log) ?? "");
    const what = isOutOfMemory
      ? "ran out of memory"
      : this.exit === undefined
        ? `hung: it had not finished after ${LONGEST_CASE / 1000} seconds`
        : `ended its process (the runner gave ${this.exit})`;
    const inputs = decode(this.input.replace(/^\d+ /, "") || "[]") as [string, unknown][];
    return [
      `A case ${what}.`,
      "",
      ...inputs.map(([name, value]) => `  ${name} = ${indent(print(value))}`),
      "",
      ...(this.status.state === "shrinking"
        ? ["That was while another failure was shrunk, which has been stored."]
        : []),
      "This input was neither shrunk nor stored, since it would stop every run. Once it is mended, add it to `examples`." +
        (this.exit === undefined
          ? " With the option `timeout`, a hang is an ordinary failure."
          : isOutOfMemory
            ? ""
            : tailOf(this.log)),
    ].join("\n");
  }
}

const NOT_STARTED = { cases: 0, branches: 0, elapsed: 0, lastNew: 0, memory: 0 };
