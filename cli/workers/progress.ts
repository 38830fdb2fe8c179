/** Shows a command's progress. On a terminal the lines update in place, and otherwise plain lines are appended. */
import type { Output } from "../terminal.js";
import type { GuidedSearch } from "./guided-search.js";

/** In milliseconds. */
const [SHOW_EVERY, LOG_EVERY] = [200, 10_000];

export const grouped = (count: number): string => Math.round(count).toLocaleString("en-US");

export class Progress {
  /** The searches that are under way, each with its name. */
  private readonly running = new Map<GuidedSearch, string>();
  private shown = 0;

  /** If `output` is not a terminal, progress lines go to `log`. */
  constructor(
    private readonly output: Output,
    private readonly seconds: number,
    private readonly log = output,
  ) {
    setInterval(() => this.show(), output.isTTY ? SHOW_EVERY : LOG_EVERY).unref();
  }

  /** Shows `search` for as long as `work` takes. */
  async during(search: GuidedSearch, name: string, work: Promise<unknown>): Promise<void> {
    this.running.set(search, name);
    await work.finally(() => this.running.delete(search));
    this.print("");
  }

  private describe({ counts }: GuidedSearch): string {
    const { isShrinking, cases, branches, elapsed, lastNew, memory } = counts;
    if (isShrinking || cases === 0) return isShrinking ? "shrinking what it found" : "starting";
    return [
      `${Math.max(0, Math.ceil(this.seconds - elapsed))} s left`,
      `${grouped(cases / Math.max(elapsed, 0.1))} cases/s`,
      `${grouped(branches)} branches`,
      `last new ${Math.round(elapsed - lastNew)} s ago`,
      `${grouped(memory / 2 ** 20)} MB`,
    ].join(", ");
  }

  private show(): void {
    const { isTTY, columns } = this.output;
    const lines = [...this.running].map(([search, name]) => {
      const text = this.describe(search);
      // Shorten the line to fit, because erasing assumes that no line has wrapped.
      const room = isTTY ? Math.max(1, (columns || 80) - text.length - 5) : Infinity;
      const line = `  ${name.slice(-room)}: ${text}`;
      return `${isTTY ? line.slice(0, (columns || 80) - 1) : line}\n`;
    });
    if (isTTY) this.print(lines.join(""));
    else if (lines.length > 0) this.log.write(lines.join(""));
    this.shown = isTTY ? lines.length : 0;
  }

  /** Erases the progress lines that are on screen, and writes `text` in their place. */
  print(text: string): void {
    const erasing = this.shown > 0 ? `\x1b[${this.shown}A\x1b[J` : "";
    if (erasing || text) this.output.write(erasing + text);
    this.shown = 0;
  }
}
