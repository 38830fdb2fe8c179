/** The corpus of one property on disk. Each case has a file that its content names, so folders merge by copying. */
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { caseOfLine, storedForm } from "../run/known-cases.js";
import { decodeText, formatLine, parseFile } from "../regressions/format.js";
import { Case } from "../run/case.js";
import { Property } from "../run/property.js";
import type { Span } from "../choices/span.js";

/** Past these, the largest cases are left out. */
const MOST_FILES = 1000;
const MOST_BYTES = 100_000;

const NAME = /^[0-9a-f]{16}\.txt$/;

export class CorpusFolder {
  /** The files that have been run or written. */
  private readonly known = new Set<string>();
  private readonly waiting: string[] = [];
  private readonly texts = new WeakMap<Span, string>();

  constructor(
    private readonly folder: string,
    private readonly property: Property,
  ) {
    mkdirSync(folder, { recursive: true });
    this.findNew();
  }

  private list(): string[] {
    return readdirSync(this.folder).filter((name) => NAME.test(name));
  }

  findNew(): void {
    for (const name of this.list())
      if (!this.known.has(name) && !this.waiting.includes(name)) this.waiting.push(name);
  }

  /** The next case from an earlier run or from another worker. One that no longer fits is passed over. */
  next(): Case | undefined {
    for (let name = this.waiting.pop(); name !== undefined; name = this.waiting.pop()) {
      this.known.add(name);
      const [line] = parseFile(this.read(name)).lines;
      const tried = line?.values && caseOfLine(this.property, line);
      if (tried instanceof Case) return tried;
    }
    return undefined;
  }

  private read(name: string): string {
    try {
      return decodeText(readFileSync(path.join(this.folder, name)));
    } catch {
      // Another worker has just replaced it.
      return "";
    }
  }

  /** Takes the value of a case that has joined the corpus. */
  remember(root: Span, tried: Case): void {
    const from = { seed: 0, index: 0, edgeBias: 0 };
    const { parameters } = this.property.identity;
    const line = { from, owner: { title: "", code: "0", parameters }, ...storedForm(tried), unshrunk: false };
    this.texts.set(root, `${formatLine(line, "").replace(/ # [^#]*$/, "")}\n`);
  }

  /** Writes the cases that are new. If it `tidies`, it also removes the files that have been outdone. */
  save(roots: Iterable<Span>, tidies: boolean): void {
    const texts = [...roots]
      .flatMap((root) => this.texts.get(root) ?? [])
      .filter(({ length }) => length <= MOST_BYTES)
      .sort((a, b) => a.length - b.length)
      .slice(0, MOST_FILES);
    const kept = new Map(
      texts.map((text) => [`${createHash("sha1").update(text).digest("hex").slice(0, 16)}.txt`, text]),
    );
    const present = new Set(this.list());
    for (const [name, text] of kept) {
      if (present.has(name) || (this.known.has(name) && !tidies)) continue;
      const partial = path.join(this.folder, `${name}.${process.pid}`);
      writeFileSync(partial, text);
      renameSync(partial, path.join(this.folder, name));
      present.add(name);
    }
    for (const name of this.known) {
      if (kept.has(name)) continue;
      if (tidies) rmSync(path.join(this.folder, name), { force: true });
      if (tidies || !present.has(name)) this.known.delete(name);
    }
    for (const name of kept.keys()) this.known.add(name);
  }
}
