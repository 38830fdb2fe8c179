import { parseArgs } from "node:util";
import { LIBRARIES } from "./libraries.js";
import type { Plan } from "./suite.js";

const DEFAULT_SUITES = ["bugs", "more-bugs", "shrinking"];

const OPTIONS = {
  only: { type: "string", multiple: true },
  filter: { type: "string" },
  seeds: { type: "string" },
  rounds: { type: "string" },
  scale: { type: "string" },
  write: { type: "boolean" },
} as const;

export class UsageError extends Error {
  constructor(problem: string) {
    const options = "[--only library] [--filter text] [--seeds n] [--rounds n] [--scale n] [--write]";
    super(`${problem}\nUsage: npm run bench -- [suite]... ${options}`);
  }
}

interface Command {
  suites: string[];
  plan: Omit<Plan, "wants">;
  filter: string;
  write: boolean;
  /** The options that repeat this run's figures. */
  flags: string[];
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function pick<T extends string>(kind: string, known: readonly T[], name: string): T {
  const found = known.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  if (!found) throw new UsageError(`There is no ${kind} "${name}". Choose from ${known.join(", ")}.`);
  return found;
}

export function readCommand(args: string[], suiteNames: readonly string[]): Command {
  const { values, positionals } = parse(args);
  if (values.write && (values.only || values.filter)) {
    throw new UsageError("--write needs whole tables, so it cannot go with --only or --filter.");
  }
  const flags: string[] = [];
  const count = (option: "seeds" | "rounds" | "scale", fallback: number): number => {
    const text = values[option];
    if (text === undefined) return fallback;
    if (!/^[1-9]\d*$/.test(text))
      throw new UsageError(`--${option} takes a whole number from 1, not "${text}".`);
    flags.push(`--${option} ${text}`);
    return Number(text);
  };
  const plan = {
    libraries: values.only?.map((name) => pick("library", LIBRARIES, name)) ?? LIBRARIES,
    seeds: Array.from({ length: count("seeds", 100) }, (_, i) => i + 1),
    rounds: count("rounds", 5),
    scale: count("scale", 1),
  };
  const suites =
    positionals.length > 0 ? positionals.map((name) => pick("suite", suiteNames, name)) : DEFAULT_SUITES;
  return { suites, plan, filter: values.filter ?? "", write: values.write ?? false, flags };
}
