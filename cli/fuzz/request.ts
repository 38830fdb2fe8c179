import { existsSync } from "node:fs";
import path from "node:path";
import { parse, UsageError } from "../usage.js";
import { SEARCH_OPTIONS, type SearchRequest, searchRequest } from "../workers/request.js";

/** Which properties to run, and which packages to instrument. All paths are absolute. */
export interface TestSelection {
  files: string[];
  name: RegExp | undefined;
  include: string[];
}

export interface FuzzRequest extends SearchRequest, TestSelection {
  keepsGoing: boolean;
  corpus: string | undefined;
  lcov: string | undefined;
}

function existing(files: readonly string[], cwd: string): string[] {
  const missing = files.find((file) => !existsSync(path.resolve(cwd, file)));
  if (missing !== undefined) throw new UsageError(`There is no file or folder '${missing}'.`);
  return files.map((file) => path.resolve(cwd, file));
}

export function reachRequest(args: string[], cwd: string): TestSelection & { json: boolean } {
  const { values, positionals } = parse({
    args,
    allowPositionals: true,
    options: {
      name: SEARCH_OPTIONS.name,
      include: { type: "string", multiple: true, default: [] },
      json: { type: "boolean", default: false },
    },
  });
  const { name } = searchRequest(values, 1);
  return { files: existing(positionals, cwd), name, include: values.include, json: values.json };
}

export function fuzzRequest(args: string[], cwd: string): FuzzRequest {
  const { values, positionals } = parse({
    args,
    allowPositionals: true,
    options: {
      ...SEARCH_OPTIONS,
      include: { type: "string", multiple: true, default: [] },
      "keep-going": { type: "boolean", default: false },
      corpus: { type: "string" },
      lcov: { type: "string" },
    },
  });
  const resolved = (option: "corpus" | "lcov"): string | undefined => {
    if (values[option] === "") throw new UsageError(`--${option} must not be empty.`);
    return values[option] && path.resolve(cwd, values[option]);
  };
  return {
    files: existing(positionals, cwd),
    ...searchRequest(values, 30),
    keepsGoing: values["keep-going"],
    include: values.include,
    corpus: resolved("corpus"),
    lcov: resolved("lcov"),
  };
}
