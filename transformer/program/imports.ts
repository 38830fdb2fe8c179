import { isInstalledPath, memo } from "../compiler/compiler.js";
import type { FileLiterals, Literal } from "../sites/literals.js";
import type { Import, Imports } from "../sites/reach.js";
import type { DiskCache } from "./cache.js";
import { type Graph, isImport, type Module } from "./graph.js";

/** A literal as it is cached. JSON has no bigints, so `12n` is stored as `["12"]`. */
type StoredLiteral = Exclude<Literal, bigint> | [string];

/**
 * Implements `Imports` from the graph and the disk cache, so that no file is parsed just for its imports or literals.
 */
export class GraphImports implements Imports {
  /** The files whose literals were asked for. */
  readonly read = new Set<string>();
  /** The files from which `all` began its search. It is empty until `all` is called. */
  searched: readonly string[] = [];
  private readonly imports = new Map<string, Import[]>();
  private readonly literals = new Map<string, Literal[] | undefined>();

  constructor(
    private readonly graph: Graph,
    private readonly cache: DiskCache,
    private readonly isCaller: (module: Module) => boolean,
    private readonly everything: () => { roots: readonly string[]; files: string[] },
  ) {}

  of(file: string): Import[] {
    // Sorts `import()` calls after the other imports, to match the compiler's order.
    return memo(this.imports, file, () =>
      this.graph
        .edgesFrom(file)
        .filter(isImport)
        .sort((a, b) => Number(a.kind === "dynamic") - Number(b.kind === "dynamic")),
    );
  }

  mayCall(file: string): boolean {
    const module = this.graph.moduleAt(file);
    return module !== undefined && this.isCaller(module);
  }

  mayProvide(file: string): boolean {
    return this.graph.moduleAt(file)?.hasMarks || this.mayCall(file);
  }

  all(): string[] {
    const { roots, files } = this.everything();
    this.searched = roots;
    return files.filter((file) => !isInstalledPath(file));
  }

  literalsOf(file: string, read: () => FileLiterals | undefined): Literal[] | undefined {
    this.read.add(file);
    return memo(this.literals, file, () => {
      const key = `literals ${file}`;
      const known = this.cache.read<{ hash: string; literals: StoredLiteral[] }>(key);
      if (known && known.hash === this.graph.moduleAt(file)?.hash)
        return known.literals.map((one) => (Array.isArray(one) ? BigInt(one[0]) : one));
      const { literals, isAlone } = read() ?? {};
      const stored = literals?.map((one) => (typeof one === "bigint" ? [String(one)] : one));
      if (isAlone) this.cache.write(key, { hash: this.graph.moduleAt(file)?.hash, literals: stored });
      return literals;
    });
  }
}
