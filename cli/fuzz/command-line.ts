/** Parses a test runner's arguments, so that the files can be replaced while every flag keeps its value. */
import { takesValue } from "../init/hosts/node.js";
import { unquote } from "../init/scripts.js";

export const RUNNERS = ["vitest", "jest", "mocha", "node"] as const;
export type RunnerName = (typeof RUNNERS)[number];

type Flags = Pick<RegExp, "test">;

interface Syntax {
  /**
   * Whether a flag takes the next word as its value. An unknown flag is assumed to take one. If that is wrong, the word
   * is a test file that stays on the command line, so at worst an extra file is run.
   */
  takesValue(flag: string): boolean;
  /** The flags that take all the words up to the next flag. */
  lists?: Flags;
  /** Matches the values other than `true` and `false` that a boolean flag accepts, as in `--silent=passed-only`. */
  choices?: RegExp;
  /**
   * Turns off watching, running only changed files, and coverage. `dropped` matches the user's flags to remove, and
   * `added` lists the flags that override the runner's configuration file.
   */
  never: [dropped: Flags, added: string[]];
  /**
   * Like `never`, but for workers only. Turns off anything that would stop a worker early or let it change a snapshot.
   */
  inWorkers: [dropped: Flags, added: string[]];
}

/**
 * Builds a matcher from space-separated flag names. It ignores case, except in one-letter flags such as Mocha's `-s`
 * and `-S`.
 */
function flags(names: string): Flags {
  const source = `^--?(?:${names.replaceAll(" ", "|")})$`;
  return { test: (flag) => new RegExp(source, /^-\w$/.test(flag) ? "" : "i").test(flag) };
}
const unless =
  (switches: string): Syntax["takesValue"] =>
  (flag) =>
    !flags(`no-.* ${switches}`).test(flag);

/**
 * The flags of each runner. A flag's name is matched without its inner dashes, since the runners accept both
 * `--watch-all` and `--watchAll`.
 */
const SYNTAX: Record<RunnerName, Syntax> = {
  vitest: {
    takesValue: unless(
      "w u run watch ui open update globals dom isolate coverage typecheck silent hideSkippedTests passWithNoTests logHeapUsage allowOnly fileParallelism disableConsoleIntercept expandSnapshotDiff clearScreen color",
    ),
    choices: /^(?:--silent=passed-only|(?:-u|--update)=(?:new|all|none))$/,
    never: [
      flags("w run watch ui open changed coverage(?:\\..*)? no-(?:watch|coverage)"),
      ["--run", "--coverage.enabled=false"],
    ],
    inWorkers: [flags("u update bail shard"), ["--bail=0"]],
  },
  jest: {
    takesValue: unless(
      "i o u e f ci runInBand watch(?:All|man)? (?:collect)?coverage silent verbose passWithNoTests forceExit detect\\w+ colors? cache json (?:clear|reset|restore)Mocks resetModules only\\w+ lastCommit updateSnapshot expand logHeapUsage noStackTrace errorOnDeprecated randomize showSeed useStderr runTestsByPath",
    ),
    lists: flags(
      "\\w*projects roots reporters setupFiles\\w* testMatch testRegex \\w+Patterns? module(?:Directories|FileExtensions|Paths) snapshotSerializers coverageReporters",
    ),
    never: [
      flags("o f watch(?:All)? only\\w+ lastCommit changedSince (?:collect)?coverage no-coverage"),
      ["--coverage=false", "--watchAll=false"],
    ],
    inWorkers: [
      flags("b u bail updateSnapshot shard ci no-cache cacheDirectory transform transformIgnorePatterns"),
      ["--bail=0", "--ci"],
    ],
  },
  mocha: {
    takesValue: unless(
      "w b p A c C S i watch bail parallel recursive exit sort invert colors? diff asyncOnly checkLeaks forbid\\w+ fullTrace inlineDiffs allowUncaught dryRun posixExitCodes delay failZero enableSourceMaps",
    ),
    never: [flags("w watch"), ["--no-watch"]],
    inWorkers: [flags("b bail parallel t timeouts?"), ["--no-parallel", "--no-bail", "--timeout=0"]],
  },
  node: {
    takesValue: () => false,
    never: [flags("watch.* experimentalTestCoverage testCoverage.*"), []],
    inWorkers: [flags("testTimeout testShard testUpdateSnapshots"), []],
  },
};

export class CommandLine {
  /** Each flag with its values. All words keep their quotes. */
  private readonly options: { name: string; words: string[] }[] = [];
  /** The arguments that are not flags: test files and patterns. */
  readonly places: string[] = [];
  private readonly syntax: Syntax;

  constructor(runner: RunnerName, args: readonly string[]) {
    const syntax = (this.syntax = SYNTAX[runner]);
    let wanted = 0;
    for (const [at, word] of args.entries()) {
      const text = unquote(word);
      // Drop redirections such as `> out.txt`, since redirected output would be missing from the log.
      if (/^\d?[<>]/.test(word) || /^\d?[<>]+$/.test(args[at - 1] ?? "") || text === "--") continue;
      if (runner === "vitest" && wanted === 0 && this.places.length === 0 && /^(?:run|watch|dev)$/.test(text))
        continue;
      if (/^-\D/.test(text)) {
        const [flag] = text.split("=");
        const name = flag.replace(/(?<!^-?|^--no)-/g, "");
        this.options.push({ name, words: [word] });
        const hasValue =
          runner === "node" ? takesValue.test(flag) || flag === "--tsconfig" : syntax.takesValue(name);
        wanted = syntax.lists?.test(name) ? Infinity : Number(hasValue && flag === text);
      } else if (wanted > 0 || (runner !== "node" && this.isValueOfSwitch(text))) {
        this.options.at(-1)?.words.push(word);
        wanted = Math.max(0, wanted - 1);
      } else this.places.push(word);
    }
  }

  private isValueOfSwitch(word: string): boolean {
    const last = this.options.at(-1);
    if (last === undefined) return false;
    return /^(?:true|false)$/.test(word) || this.syntax.choices?.test(`${last.name}=${word}`) === true;
  }

  /** Returns the user's flags, adjusted so that the runner runs once and exits. */
  flags(isWorker: boolean): string[] {
    const changes = isWorker ? [this.syntax.never, this.syntax.inWorkers] : [this.syntax.never];
    const kept = this.options.filter(({ name }) => !changes.some(([dropped]) => dropped.test(name)));
    return [...kept.flatMap(({ words }) => words), ...changes.flatMap(([, added]) => added)];
  }
}
