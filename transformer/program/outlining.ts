import type { DiskCache } from "./cache.js";
import type { Graph } from "./graph.js";
import { augmentedBy } from "./internals.js";
import { type LazyProgram, Sources } from "./lazy-program.js";
import { lacksOutline, type Outline, outlineOf } from "./outline.js";
import { canRecordLookups, keepCompiledCode, recordingLookups } from "./typescript.js";

/**
 * Reads a project's installed packages through the outline that an earlier process cached, and caches an outline for
 * the next process.
 */
export class Outlining {
  private current: Sources | undefined;
  /** The names that the analyses have looked up. */
  private readonly lookedUp = new Set<string>();
  /** The most recently cached outline, which the next process will use. */
  private next: Outline | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly cache: DiskCache,
    private readonly key: string,
  ) {}

  get sources(): Sources {
    if (this.current) return this.current;
    this.next = canRecordLookups ? this.cache.read<Outline>(this.key) : undefined;
    return (this.current = new Sources(this.graph, this.next));
  }

  get hasOutline(): boolean {
    return this.sources.outline !== undefined;
  }

  get hasOutgrownOutline(): boolean {
    return this.lacksName(this.sources.outline);
  }

  private lacksName(outline: Outline | undefined): boolean {
    return outline?.omitted.some((name) => this.lookedUp.has(name)) ?? false;
  }

  /** Switches to reading whole files. Returns true if an outline was in use. */
  dropOutline(): boolean {
    if (!this.hasOutline) return false;
    this.current = new Sources(this.graph, undefined);
    return true;
  }

  /** Runs `analyse`, and records the names that the compiler looks up meanwhile. */
  recording<T>({ loaded }: LazyProgram, analyse: () => T): T {
    // Records each name that a `declare module "name"` augments. The checker looked those names up when it was created,
    // before the recording began.
    for (const file of loaded.values())
      for (const { text } of file ? augmentedBy(file) : []) this.lookedUp.add(`"${text}"`);
    return recordingLookups(this.lookedUp, analyse);
  }

  prepareNextRun({ loaded }: LazyProgram): void {
    keepCompiledCode();
    const { sources, next } = this;
    const whole = [...loaded.values()].flatMap((file) => (file && lacksOutline(file) ? file : []));
    const base = this.lacksName(next) ? undefined : next;
    const files = whole.filter(({ fileName }) => base?.files[fileName]?.hash !== sources.hashOf(fileName));
    if (files.length === 0 || !canRecordLookups) return;
    const used = new Set([...(next?.used ?? []), ...this.lookedUp]);
    const outline = (this.next = outlineOf(files, used, (file) => sources.hashOf(file), base));
    this.cache.writeSoon(this.key, () => outline);
  }
}
