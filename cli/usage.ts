import { parseArgs, type ParseArgsConfig } from "node:util";

export const hostNames = ["vitest", "jest", "mocha", "node", "ava", "bun", "deno", "tspc"] as const;
export type HostName = (typeof hostNames)[number];

export const help = {
  arbitype: `Property testing for TypeScript in which the types are the generators.

Usage: arbitype <command> [options]

Commands:
  init                  Set up this project's test runner
  tables [schema...]    Turn a Prisma or Drizzle schema into types
  sample <file> <Type>  Print values of a type
  reach [files...]      Show the branches that each property's cases miss
  fuzz [files...]       Run the properties with feedback from the code
  compare [files...]    Show inputs on which a change altered behaviour
  prune                 List stored failures that no property can replay

Options:
  -h, --help            Show help, for a command too
  -v, --version         Show the version
`,
  init: `Finds the test runner of the nearest package and adds arbitype to its configuration.
Comments and layout are kept, and a second run changes nothing.

Usage: arbitype init [options]

Options:
  --dry-run      Show the changes without making them
  --host <name>  Set up this one: ${hostNames.join(", ")}
  -h, --help     Show this help
`,
  tables: `Turns a Prisma or Drizzle schema into types. It writes arbitype.tables.ts beside package.json,
after which a row type holds only what its columns can store.

Usage: arbitype tables [schema...] [options]

Options:
  --check     Change nothing, and exit with 1 if the file is out of date
  -h, --help  Show this help

Example:
  arbitype tables src/db/schema.ts
`,
  reach: `Runs the project's tests once, and shows for each property the branches of the code under test
that no case took, or under 5% of the cases. It changes no file.

Usage: arbitype reach [files...] [options]

Options:
  --include <package>  Follow this package's code too. It may be repeated
  --json               Print a line of JSON for each property
  -t, --name <regex>   Only the properties whose title matches
  -h, --help           Show this help

Example:
  arbitype reach test/booking.test.ts -t "never crashes"
`,
  fuzz: `Runs the project's properties with its own test runner, guided by the code that they reach.

Usage: arbitype fuzz [files...] [options]

Options:
  --time <seconds>     How long each property runs (default 30)
  --jobs <n>           How many processes run at once (default: one for each core)
  --keep-going         Go on after a failure, and report each distinct bug
  --include <package>  Follow this package's code too. It may be repeated
  --corpus <folder>    Where to keep the cases that were worth keeping
                       (default node_modules/.cache/arbitype/corpus)
  --lcov <file>        Write the branches that were reached, for a coverage viewer
  -t, --name <regex>   Only the properties whose title matches
  -h, --help           Show this help

Example:
  arbitype fuzz test/codec.test.ts --time 300 --include yaml
`,
  compare: `Runs the old and the new version of each export that a change can reach, and shows the
simplest input on which they differ. It needs no test.

Usage: arbitype compare [files...] [options]

Options:
  --base <ref>        The revision to compare the working tree with (default HEAD)
  --old <a> --new <b> Compare two files or two installed packages instead
  --time <seconds>    How long each export is searched (default 3)
  --jobs <n>          How many processes run at once (default: one for each core)
  --max-time <s>      A limit for the whole command. Exports whose own code changed go first
  --fail-on <what>    different: exit with 1 only for a difference
                      unproven: also for any changed code that no case reached
  --expect <regex>    These exports are meant to differ, and do not fail the command
  --format <format>   text (default), markdown for a pull request, or json for a line for each export
  --json              Short for --format json
  -t, --name <regex>  Only the exports whose name matches
  -h, --help          Show this help

Example:
  arbitype compare --base origin/main src/price.ts
`,
  prune: `Lists the stored failures of the nearest package whose property is gone, or that no longer fit it.

Usage: arbitype prune [options]

Options:
  --write          Remove them
  --folder <path>  Where they are, if not where \`persist\` in package.json or the default says
  -h, --help       Show this help
`,
  sample: `Prints values of a type that a TypeScript file declares.

Usage: arbitype sample <file> <Type> [options]

Options:
  -n, --count <n>    How many values (default 10)
  --seed <seed>      Print the same values every time
  --format <format>  source (default), or jsonl for JSON Lines
  --json             Short for --format jsonl
  -h, --help         Show this help

Example:
  arbitype sample src/order.ts Order --count 100 --seed 1 --json > orders.jsonl
`,
};

/** The command was typed wrongly: exit code 2. */
export class UsageError extends Error {}

export function parse<T extends ParseArgsConfig>(config: T): ReturnType<typeof parseArgs<T>> {
  try {
    return parseArgs(config);
  } catch (error) {
    // Keep only the first sentence of Node's message. The rest is about `--`, which is seldom what went wrong.
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0]}.`);
  }
}

export function choice<T extends string>(option: string, value: string, allowed: readonly T[]): T {
  const found = allowed.find((name) => name === value);
  if (!found) throw new UsageError(`${option} must be one of ${allowed.join(", ")}, not '${value}'.`);
  return found;
}
