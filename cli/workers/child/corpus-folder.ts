/** The corpus of one property on disk. Each case is a file named by a hash of its values, so folders merge by copying. */
import {
  type Case,
  codeOf,
  decodeText,
  formatLine,
  parseFile,
  renameOver,
  type Span,
  storedForm,
  type StoredValues,
} from "../../../runtime/commands.js";
import { createHash } from "node:crypto";
import path from "node:path";
import { fs } from "./job.js";
import type { SearchTask } from "../protocol.js";

/** Past these, the largest cases of a search are not written. */
const MOST_FILES = 1000;
const MOST_BYTES = 100_000;

const NAME = /^[0-9a-f]{16}\.txt$/;
/** A file's comment says how many branches its case reached when it was written. */
const REACHED = / # reached (\d+)\s*$/;

interface CorpusFile {
  name: string;
  text: string;
}

export class CorpusFolder {
  /** The files that have been read or written. */
  private readonly known = new Set<string>();
  /**
   * Those whose case passed here, and did as much as when it was written. Only of those can the search say that
   * another case is better. On a night when a service is down, cases are rejected or end early, and none is among them.
   */
  private readonly judged = new Set<string>();
  private readonly waiting: string[] = [];
  /** The file name and text of each case that the search kept, or `undefined` if the case cannot be written. */
  private readonly entries = new WeakMap<Span, CorpusFile | undefined>();
  private running: { tried: Case; name: string; reached: number } | undefined;
  private readonly folder: string;
  private readonly draft: string;

  constructor(
    { folder, drafts }: NonNullable<SearchTask["corpus"]>,
    private readonly caseOf: (stored: StoredValues) => Case | undefined,
  ) {
    this.folder = folder;
    this.draft = path.join(drafts, String(process.pid));
    for (const one of [folder, drafts]) fs.mkdirSync(one, { recursive: true });
    this.findNew();
  }

  /** Queues the files that other workers have added, and returns the names of all. */
  private findNew(): Set<string> {
    const names = fs.readdirSync(this.folder).filter((name) => NAME.test(name));
    for (const name of names) if (this.known.size < this.known.add(name).size) this.waiting.push(name);
    return new Set(names);
  }

  /** The next case from an earlier run or from another worker. One that no longer fits is passed over. */
  next(): Case | undefined {
    for (let name = this.waiting.pop(); name !== undefined; name = this.waiting.pop()) {
      const text = this.read(name);
      const [line] = parseFile(text).lines;
      const tried = line?.values && this.caseOf(line);
      if (!tried) continue;
      // A file with a key of a later version is never outdone.
      const reached = line.extended ? Infinity : Number(REACHED.exec(text)?.[1] ?? Infinity);
      this.running = { tried, name, reached };
      return tried;
    }
    return undefined;
  }

  private read(name: string): string {
    try {
      return decodeText(fs.readFileSync(path.join(this.folder, name)));
    } catch (thrown) {
      // Another worker may just have removed it.
      if (codeOf(thrown) === "ENOENT") return "";
      throw thrown;
    }
  }

  private entryOf(tried: Case, reached: number): CorpusFile | undefined {
    try {
      const from = { seed: 0, index: 0, edgeBias: 0 };
      const { parameters } = tried.property.identity;
      const line = {
        from,
        owner: { title: "", code: "0", parameters },
        ...storedForm(tried),
        unshrunk: false,
      };
      const values = formatLine(line, "").replace(/ # [^#]*$/, "");
      const name = `${createHash("sha1").update(`${values}\n`).digest("hex").slice(0, 16)}.txt`;
      return values.length > MOST_BYTES ? undefined : { name, text: `${values} # reached ${reached}\n` };
    } catch {
      // It has no stored form, so it serves this run alone.
      return undefined;
    }
  }

  /** Records a case that did not fail and that covered `reached` branches. `kept` is its tree, if the search kept it. */
  observe(tried: Case, kept: Span | undefined, reached: number): void {
    const { running } = this;
    if (running?.tried === tried && tried.outcome === undefined && reached >= running.reached && reached > 0)
      this.judged.add(running.name);
    if (kept && reached > 0) this.entries.set(kept, this.entryOf(tried, reached));
  }

  /** Writes a case that failed. */
  keep(tried: Case): void {
    const entry = this.entryOf(tried, 0);
    if (entry) this.write(entry);
  }

  private write({ name, text }: CorpusFile): void {
    fs.writeFileSync(this.draft, text);
    renameOver(fs, this.draft, path.join(this.folder, name));
    this.known.add(name);
  }

  /** Writes the cases of the search that are new. With `tidies`, it also removes the files of cases that better ones have replaced. */
  save(roots: ReadonlySet<Span>, tidies: boolean): void {
    const all = [...roots].filter((root) => this.entries.has(root));
    const best = all
      .flatMap((root) => this.entries.get(root) ?? [])
      .sort((a, b) => a.text.length - b.text.length)
      .slice(0, MOST_FILES);
    const present = this.findNew();
    for (const entry of best) {
      if (present.has(entry.name) || (this.known.has(entry.name) && !tidies)) continue;
      this.write(entry);
      this.judged.add(entry.name);
    }
    // A file's better may be among the cases that were left out.
    if (!tidies || all.length > best.length) return;
    const names = new Set(best.map(({ name }) => name));
    for (const name of this.judged) {
      if (names.has(name)) continue;
      fs.rmSync(path.join(this.folder, name), { force: true });
      this.judged.delete(name);
      this.known.delete(name);
    }
  }
}
