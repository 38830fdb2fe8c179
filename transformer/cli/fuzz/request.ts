import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { parse, UsageError } from "../usage.js";

export interface FuzzRequest {
  /** All paths are absolute. */
  files: string[];
  seconds: number;
  jobs: number;
  keepsGoing: boolean;
  include: string[];
  corpus: string | undefined;
  lcov: string | undefined;
  name: RegExp | undefined;
}

function patternOf(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch {
    throw new UsageError(`-t must be a regular expression, not '${text}'.`);
  }
}

export function fuzzRequest(args: string[], cwd: string): FuzzRequest {
  const { values, positionals } = parse({
    args,
    allowPositionals: true,
    options: {
      time: { type: "string", default: "30" },
      jobs: { type: "string", default: String(availableParallelism()) },
      include: { type: "string", multiple: true, default: [] },
      "keep-going": { type: "boolean", default: false },
      corpus: { type: "string" },
      lcov: { type: "string" },
      name: { type: "string", short: "t" },
    },
  });
  const [seconds, jobs] = [Number(values.time), Number(values.jobs)];
  if (!(seconds > 0 && seconds < Infinity))
    throw new UsageError(`--time must be a number of seconds above 0, not '${values.time}'.`);
  if (!Number.isInteger(jobs) || jobs < 1)
    throw new UsageError(`--jobs must be a whole number of 1 or more, not '${values.jobs}'.`);
  const missing = positionals.find((file) => !existsSync(path.resolve(cwd, file)));
  if (missing !== undefined) throw new UsageError(`There is no file or folder '${missing}'.`);
  const resolved = (option: "corpus" | "lcov"): string | undefined => {
    if (values[option] === "") throw new UsageError(`--${option} must not be empty.`);
    return values[option] && path.resolve(cwd, values[option]);
  };
  return {
    files: positionals.map((file) => path.resolve(cwd, file)),
    seconds,
    jobs,
    keepsGoing: values["keep-going"],
    include: values.include,
    corpus: resolved("corpus"),
    lcov: resolved("lcov"),
    name: values.name === undefined ? undefined : patternOf(values.name),
  };
}
