import { nodeModule, warn } from "../platform.js";
import type { PropertyName } from "../schema.js";
import { encode } from "./codec.js";
import {
  decodeText,
  FORMAT,
  formatLine,
  HEADER,
  parseFile,
  splitLines,
  type Line,
  type Regression,
} from "./format.js";
import type { Location } from "./location.js";
import { codeOf, updateFile } from "./locked-file.js";
import { claimantsOf, heirsOf } from "./ownership.js";

const cache = new Map<string, { stamp: string; lines: Line[] }>();

function isSameFailure(a: Line, b: Line): boolean {
  return a.unshrunk && b.unshrunk && a.from.seed === b.from.seed && a.from.index === b.from.index;
}

/** Returns `text` with the lines in `gone` removed and the lines in `added` appended. */
export function edited(text: string, gone: ReadonlySet<string>, added: string[] = []): string {
  const old = text.trim() === "" ? HEADER : splitLines(text.trimEnd());
  return [...old.filter((line) => !gone.has(line.trim())), ...added, ""].join(
    text.includes("\r\n") ? "\r\n" : "\n",
  );
}

/** One property's part of a regression file. */
export class Store {
  /** The property's lines as they were when the run began. */
  private found: Line[] = [];

  constructor(
    readonly location: Location,
    private readonly own: PropertyName,
    private readonly all: readonly PropertyName[],
  ) {}

  private owns({ owner }: Regression): boolean {
    return heirsOf(owner, this.all).includes(this.own);
  }

  /** Whether the line is known to be this property's, and is not just replayed on it as a fallback. */
  claims({ owner }: Regression): boolean {
    return claimantsOf(owner, this.all).includes(this.own);
  }

  /** Whether `line` is a partly shrunk version of an earlier line in the file. */
  continuesAnother(line: Line): boolean {
    return this.found.some((other) => other.number < line.number && isSameFailure(other, line));
  }

  warnAt(number: number, message: string): void {
    warn(`${this.location.shown}:${number}: ${message}`);
  }

  private newerFormat(version: number): string {
    return `is in format ${version}, and this arbitype knows format ${FORMAT}. Upgrade arbitype to use it`;
  }

  read(): Line[] {
    const fs = nodeModule("fs") as typeof import("node:fs");
    const { file, shown } = this.location;
    try {
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      if (stats === undefined) return [];
      const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
      if (cache.get(file)?.stamp !== stamp) {
        const { version, lines, problems } = parseFile(decodeText(fs.readFileSync(file)));
        if (version > FORMAT)
          warn(`${shown} ${this.newerFormat(version)}. It is neither replayed nor changed.`);
        for (const { number, reason } of problems)
          this.warnAt(number, `This line is kept but not replayed, because ${reason}.`);
        cache.set(file, { stamp, lines });
      }
      const found = (this.found = (cache.get(file)?.lines ?? []).filter((line) => this.owns(line)));
      const unshrunk = found.filter((line) => line.unshrunk).reverse();
      // Put each failure's latest unshrunk line first, so that shrinking resumes where it stopped.
      const kinOf = (line: Line): Line[] =>
        line.unshrunk ? unshrunk.filter((other) => isSameFailure(line, other)) : [line];
      return [...new Set(found.flatMap(kinOf))];
    } catch (thrown) {
      if (codeOf(thrown) !== "ENOTDIR")
        warn(`${shown} cannot be read, so no stored failure is replayed: ${(thrown as Error).message}`);
      return [];
    }
  }

  /**
   * Adds a failure unless the property has it already, and removes the line `replacing` if that is unshrunk.
   * Returns the text of the line that holds it. Throws if the file cannot be written.
   */
  save(regression: Omit<Regression, "owner">, summary: string, replacing?: string): string {
    const added = formatLine({ ...regression, owner: this.own }, summary);
    const identity = ({ values, draws }: Omit<Regression, "owner">): string => encode([values, draws]);
    const wanted = identity(regression);
    let holder = added;
    updateFile(this.location.file, (bytes) => {
      const text = decodeText(bytes);
      const { version, lines } = parseFile(text);
      if (version > FORMAT) throw new Error(`it ${this.newerFormat(version)}`);
      const isSame = (line: Line): boolean =>
        this.owns(line) && this.claims(line) && identity(line) === wanted;
      const same = lines.filter(isSame);
      const stays = same.find((line) => !line.unshrunk || regression.unshrunk);
      const isReplaced = (line: Line): boolean =>
        line.unshrunk && !line.extended && (line.text === replacing || same.includes(line));
      const gone = new Set(lines.filter(isReplaced).map((line) => line.text));
      gone.delete((holder = stays?.text ?? added));
      return stays && gone.size === 0 ? undefined : edited(text, gone, stays ? [] : [added]);
    });
    return holder;
  }

  /** Removes a line that this run added, if the property already had an unshrunk line. Returns whether it did. */
  withdraw(text: string): boolean {
    if (this.isOld(text) || !this.found.some((line) => line.unshrunk && this.claims(line))) return false;
    try {
      updateFile(this.location.file, (bytes) => edited(decodeText(bytes), new Set([text])));
      return true;
    } catch {
      return false;
    }
  }

  /** Whether the line was there before this run. */
  isOld(text: string | undefined): boolean {
    return this.found.some((line) => line.text === text);
  }
}
