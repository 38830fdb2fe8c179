/** Many small modules in one project, each of which declares a type `T` to derive. */
import { print } from "../../runtime/values/print.js";
import type { CheckResult } from "../../runtime/index.js";
import { MemoryProject, type Settings } from "./memory-project.js";

const NAMES =
  "AnyString Between Calls char Duration Email Even f32 f64 Finite i8 i32 i64 Index Int Json Matching Max Min MultipleOf " +
  "Negative NonEmpty NonNegative NonZero Odd Positive Size Sorted Strategy SumTo u8 u16 u32 u64 Unique Uuid WithParams " +
  "any anyWith check draw forAll integer just oneOf register tuple";

const IMPORTS = `import { ${NAMES.replaceAll(" ", ", ")} } from "arbitype";`;

const PROBE = `export const run = (property: (value: T) => boolean, options: object) => check((value: T) => property(value), options);`;

interface Probe {
  run(property: (value: unknown) => boolean, options: object): CheckResult;
}

/** `tsc` gives up on a literal that nests about a hundred levels deep. */
const MAX_DEPTH = 40;

function depthOf(value: unknown): number {
  return typeof value === "object" && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
}

/**
 * Under an index signature, `tsc` reads a key such as `constructor` with the type of the member that objects
 * inherit, and so widens `"a"` to `string`. The literal has such keys renamed.
 */
const INHERITED_KEY = new RegExp(
  `(?<=[{,] )(?:${Object.getOwnPropertyNames(Object.prototype).join("|")})(?=: )`,
  "g",
);

/** How a generated function prints. */
const FUNCTION = /(?<=^|[[ ])generated(?=$|[,\]]| \})/g;

function literalsOf(values: readonly unknown[]): string[] {
  const shallow = values.filter((value) => depthOf(value) <= MAX_DEPTH);
  const literals = shallow.map((value) =>
    print(value, Infinity).replace(INHERITED_KEY, "$&$$").replace(FUNCTION, "() => { throw 0; }"),
  );
  return [...new Set(literals)];
}

export class Subjects {
  private readonly files = new Map<string, string>();
  private built: MemoryProject | undefined;

  /** `others` are further files, which the sources may import. */
  constructor(
    sources: readonly string[],
    private readonly settings: Settings = {},
    private readonly others: Record<string, string> = {},
  ) {
    for (const source of sources) this.files.set(source, this.files.get(source) ?? `t${this.files.size}.ts`);
  }

  private projectWith(ending: (source: string) => string): MemoryProject {
    const files = [...this.files].map(([source, name]) => [name, `${IMPORTS}\n${source}\n${ending(source)}`]);
    return new MemoryProject({ ...this.others, ...Object.fromEntries(files) }, this.settings);
  }

  private get project(): MemoryProject {
    return (this.built ??= this.projectWith(() => PROBE));
  }

  private probe(source: string): Probe {
    return this.project.run<Probe>(this.files.get(source));
  }

  /** Each starts with its `line:column` in the source, unless it is shown at the property's parameter. */
  errors(source: string): string[] {
    const lines = source.split("\n").length;
    return this.project
      .errors(this.files.get(source))
      .map((error) =>
        error.replace(/^t\d+\.ts:(\d+):(\d+) /, (_, line, column) =>
          line - 1 > lines ? "" : `${line - 1}:${column} `,
        ),
      );
  }

  /** The values that a passing run sees. */
  samples<T = unknown>(source: string, cases = 300): T[] {
    const values: T[] = [];
    const { ok, cause } = this.probe(source).run((value) => values.push(value as T) > 0, { cases, seed: 1 });
    if (!ok) throw cause;
    return values;
  }

  /** The simplest value of which `fails` is true. */
  minimum<T = unknown>(source: string, fails: (value: T) => boolean = () => true): T | undefined {
    return this.probe(source).run((value) => !fails(value as T), { seed: 1 }).counterexample?.[0] as T;
  }

  /** The values that the shrinker tries, for a property that fails on about two in three from its tenth case on. */
  shrunk(source: string, maxShrinks = 20): unknown[] {
    const values: unknown[] = [];
    const passes = (value: unknown): boolean => values.push(value) < 10 || print(value).length % 3 === 0;
    this.probe(source).run(passes, { cases: 30, seed: 2, maxShrinks });
    return values.slice(9);
  }

  /** What plain `tsc` says of each source's values, once they are written out as literals of its type. */
  judge(valuesOf: (source: string) => unknown[]): (source: string) => string[] {
    const project = this.projectWith((source) =>
      literalsOf(valuesOf(source))
        .map((literal, at) => `const value${at}: T = ${literal};`)
        .join("\n"),
    );
    return (source) => project.typeErrors(this.files.get(source));
  }
}
