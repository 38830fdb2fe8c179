/** One property's corpus on disk. Each case is a file named by a hash of its values, so folders merge by copying. */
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

/**
 * A search writes at most this many cases, shortest first, and skips any case whose text is longer than `MOST_BYTES`.
 */
const MOST_FILES = 1000;
const MOST_BYTES = 100_000;

const NAME = /^[0-9a-f]{16}\.txt$/;
/** Matches the comment at the end of a file, which records how many branches its case reached when it was written. */
const REACHED = / # reached (\d+)\s*$/;

interface CorpusFile {
  name: string;
  text: string;
}

export class CorpusFolder {
  /** The files that have been read or written. */
  private readonly known = new Set<string>();
  /**
   * The files that `save` may delete once better cases replace them. This process either wrote each file, or saw its
   * case pass and reach at least as many branches as the file records. If a service that the test needs is down, cases
   * are rejected or end early, so their files stay out of this set and are not lost.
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

  /** Queues the files that this process has not seen yet, and returns the names of all the files in the folder. */
  private findNew(): Set<string> {
    const names = fs.readdirSync(this.folder).filter((name) => NAME.test(name));
    for (const name of names) if (this.known.size < this.known.add(name).size) this.waiting.push(name);
    return new Set(names);
  }

  /** Returns the next case from an earlier run or another worker. Skips cases that do not fit the property's types. */
  next(): Case | undefined {
    for (let name = this.waiting.pop(); name !== undefined; name = this.waiting.pop()) {
      const text = this.read(name);
      const [line] = parseFile(text).lines;
      const tried = line?.values && this.caseOf(line);
      if (!tried) continue;
      // If the line has a field that only a later arbitype version knows, use `Infinity`. No case reaches that many
      // branches, so the file is never deleted.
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
      // Another worker may just have removed the file.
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
      // The case has no stored form, so it is used in this run but not saved.
      return undefined;
    }
  }

  /** Records a case that did not fail and covered `reached` branches. `kept` is its tree, if the search kept it. */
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

  /**
   * Writes the search's new cases. If `tidies` is true, also deletes the files of cases that better cases have
   * replaced.
   */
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
    // Delete nothing if some of the search's cases could not be written, since a file may have been superseded by one
    // of those cases.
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
