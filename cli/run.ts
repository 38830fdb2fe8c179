import { readFileSync } from "node:fs";
import { compareRequest } from "./compare/request.js";
import { fuzzRequest, reachRequest } from "./fuzz/request.js";
import { sample } from "./sample.js";
import { painter, type Terminal } from "./terminal.js";
import { choice, help, hostNames, parse, UsageError } from "./usage.js";

const commands = { init, tables, sample, reach, fuzz, compare, prune };
const names = Object.keys(commands) as (keyof typeof commands)[];
const listed = (last: string): string => `${names.slice(0, -1).join(", ")} ${last} ${names.at(-1)}`;

/** Runs the command line and returns its exit code: 0 for success, 1 for failure, 2 for a usage error. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  const command = names.find((name) => name === args[0]);
  try {
    if (command && !args.includes("--help") && !args.includes("-h")) {
      return await commands[command](args.slice(1), terminal);
    }
    terminal.stdout.write(command ? help[command] : about(args));
    return 0;
  } catch (error) {
    const label = painter(terminal.stderr, terminal.env)("red", "error:");
    terminal.stderr.write(`${label} ${error instanceof Error ? error.message : String(error)}\n`);
    if (!(error instanceof UsageError)) return 1;
    terminal.stderr.write(`Run \`arbitype ${command ? `${command} ` : ""}--help\` for usage.\n`);
    return 2;
  }
}

function about(args: string[]): string {
  if (args[0] === "help") return help[names.find((name) => name === args[1]) ?? "arbitype"];
  if (args[0] && !args[0].startsWith("-")) {
    throw new UsageError(`Unknown command '${args[0]}'. The commands are ${listed("and")}.`);
  }
  const { values } = parse({
    args,
    allowPositionals: true,
    options: { help: { type: "boolean", short: "h" }, version: { type: "boolean", short: "v" } },
  });
  if (values.help) return help.arbitype;
  if (!values.version) throw new UsageError(`Give a command: ${listed("or")}.`);
  return `${JSON.parse(readFileSync(require.resolve("arbitype/package.json"), "utf8")).version}\n`;
}

async function init(args: string[], terminal: Terminal): Promise<number> {
  const { values } = parse({ args, options: { "dry-run": { type: "boolean" }, host: { type: "string" } } });
  const host = values.host === undefined ? undefined : choice("--host", values.host, hostNames);
  // Imported lazily, so that help and usage errors do not wait for the compiler to load.
  const { setUp } = await import("./init/index.js");
  return setUp({ host, dryRun: values["dry-run"] ?? false }, terminal);
}

async function tables(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parse({
    args,
    allowPositionals: true,
    options: { check: { type: "boolean" } },
  });
  return (await import("./tables/index.js")).tables(
    { given: positionals, check: values.check ?? false },
    terminal,
  );
}

async function reach(args: string[], terminal: Terminal): Promise<number> {
  const request = reachRequest(args, terminal.cwd);
  return (await import("./reach/session.js")).reach(request, terminal);
}

async function fuzz(args: string[], terminal: Terminal): Promise<number> {
  const request = fuzzRequest(args, terminal.cwd);
  return (await import("./fuzz/session.js")).fuzz(request, terminal);
}

async function compare(args: string[], terminal: Terminal): Promise<number> {
  const request = compareRequest(args, terminal.cwd);
  return (await import("./compare/session.js")).compare(request, terminal);
}

async function prune(args: string[], terminal: Terminal): Promise<number> {
  const { values } = parse({ args, options: { write: { type: "boolean" }, folder: { type: "string" } } });
  return (await import("./prune.js")).prune(
    { write: values.write ?? false, folder: values.folder },
    terminal,
  );
}
