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

const cache = new Map<string, { stamp: string; lines: Line[] }>();

function sameNames(a: readonly string[] | undefined, b: readonly string[]): boolean {
  return a?.length === b.length && a.every((name) => b.includes(name));
}

/** A rename keeps the code and an edit keeps the title. The parameters' names are the last resort. */
function likeness(owner: Partial<PropertyName>, { title, code, parameters }: PropertyName): number {
  return (
    (owner.title === title ? 3 : 0) +
    (owner.code === code ? 3 : 0) +
    (sameNames(owner.parameters, parameters) ? 1 : 0)
  );
}

/** One property's part of a regression file. */
export class Store {
  constructor(
    readonly location: Location,
    private readonly own: PropertyName,
    private readonly all: readonly PropertyName[],
  ) {}

  /** A line is for the properties most like its owner, and for all of them if none is like it at all. */
  private owns({ owner }: Regression): boolean {
    const own = likeness(owner, this.own);
    return this.all.every((other) => likeness(owner, other) <= own);
  }

  /** Whether the line is known to be this property's, and not just tried on it for want of a better one. */
  claims({ owner }: Regression): boolean {
    return likeness(owner, this.own) > 0 || this.all.length === 1;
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
      return (cache.get(file)?.lines ?? []).filter((line) => this.owns(line));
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
      const old = text.trim() === "" ? HEADER : splitLines(text.trimEnd());
      const kept = old.filter((line) => !gone.has(line.trim()));
      if (stays && kept.length === old.length) return undefined;
      return [...kept, ...(stays ? [] : [added]), ""].join(text.includes("\r\n") ? "\r\n" : "\n");
    });
    return holder;
  }
}
