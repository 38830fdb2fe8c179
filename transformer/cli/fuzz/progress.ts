import { indent } from "../../../runtime/values/print.js";
import { type Paint, painter, type Terminal } from "../terminal.js";
import type { Status, Target } from "../../../runtime/fuzz/protocol.js";

/** What the command prints while it works. A terminal gets lines that change in place, and a log gets plain ones. */

/** In milliseconds. */
const LOG_EVERY = 10_000;

const grouped = (count: number): string => Math.round(count).toLocaleString("en-US");

export function nameOf({ path, title }: Target): string {
  return title ? `${path} > ${title.trim()}` : path;
}

/** The statuses of a property's workers as one. */
export function combined(statuses: readonly Status[]): Status {
  const most = (key: "branches" | "elapsed" | "lastNew" | "memory"): number =>
    Math.max(0, ...statuses.map((one) => one[key]));
  const leading = ["failed", "shrinking", "exhausted", "searching"].flatMap((state) =>
    statuses.filter((one) => one.state === state),
  );
  return {
    state: leading[0]?.state ?? "passed",
    report: leading[0]?.report,
    cases: statuses.reduce((sum, { cases }) => sum + cases, 0),
    branches: most("branches"),
    elapsed: most("elapsed"),
    lastNew: most("lastNew"),
    memory: most("memory"),
  };
}

export class Progress {
  private shown = 0;
  private lastLogged = Date.now();
  private readonly paint: Paint;

  constructor(
    private readonly terminal: Terminal,
    private readonly seconds: number,
  ) {
    this.paint = painter(terminal.stdout, terminal.env);
  }

  private describe(statuses: readonly Status[]): string {
    if (statuses.length === 0) return "starting";
    const { state, cases, branches, elapsed, lastNew, memory } = combined(statuses);
    if (state === "shrinking") return "failed, shrinking";
    return [
      `${Math.max(0, Math.ceil(this.seconds - elapsed))} s left`,
      `${grouped(cases / Math.max(elapsed, 0.1))} cases/s`,
      `${grouped(branches)} branches`,
      `last new ${Math.round(elapsed - lastNew)} s ago`,
      `${grouped(memory / 2 ** 20)} MB`,
    ].join(", ");
  }

  show(running: readonly (readonly [Target, Status[]])[]): void {
    const { stdout } = this.terminal;
    if (!stdout.isTTY && Date.now() - this.lastLogged < LOG_EVERY) return;
    this.lastLogged = Date.now();
    const lines = running.map(([target, statuses]) => {
      const text = this.describe(statuses);
      // A line that wrapped could not be taken back.
      const room = stdout.isTTY ? Math.max(1, (stdout.columns || 80) - text.length - 5) : Infinity;
      const line = `  ${nameOf(target).slice(-room)}: ${text}`;
      return `${stdout.isTTY ? line.slice(0, (stdout.columns || 80) - 1) : line}\n`;
    });
    this.print(lines.join(""));
    this.shown = stdout.isTTY ? lines.length : 0;
  }

  /** Writes in place of the live lines. */
  print(text: string): void {
    this.terminal.stdout.write((this.shown > 0 ? `\x1b[${this.shown}A\x1b[J` : "") + text);
    this.shown = 0;
  }

  verdict(target: Target, { state, cases, branches, elapsed, report }: Status): void {
    const mark = state === "failed" ? this.paint("red", "FAIL") : this.paint("green", "ok  ");
    const whole = state === "exhausted" ? ", which is every value," : "";
    const totals = `${grouped(cases)} ${cases === 1 ? "case" : "cases"}${whole} in ${elapsed.toFixed(1)} s, ${grouped(branches)} branches`;
    this.print(
      `${mark} ${nameOf(target)}: ${totals}\n${report ? `\n  ${indent(report).replace(/^ +$/gm, "")}\n\n` : ""}`,
    );
  }
}
