import { existsSync } from "node:fs";
import path from "node:path";
import { parse, UsageError } from "../usage.js";
import { SEARCH_OPTIONS, type SearchRequest, searchRequest } from "../workers/request.js";

export interface FuzzRequest extends SearchRequest {
  /** All paths are absolute. */
  files: string[];
  keepsGoing: boolean;
  include: string[];
  corpus: string | undefined;
  lcov: string | undefined;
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
  const missing = positionals.find((file) => !existsSync(path.resolve(cwd, file)));
  if (missing !== undefined) throw new UsageError(`There is no file or folder '${missing}'.`);
  const resolved = (option: "corpus" | "lcov"): string | undefined => {
    if (values[option] === "") throw new UsageError(`--${option} must not be empty.`);
    return values[option] && path.resolve(cwd, values[option]);
  };
  return {
    files: positionals.map((file) => path.resolve(cwd, file)),
    ...searchRequest(values, 30),
    keepsGoing: values["keep-going"],
    include: values.include,
    corpus: resolved("corpus"),
    lcov: resolved("lcov"),
  };
}
