import { existsSync } from "node:fs";
import path from "node:path";
import { parse, UsageError } from "../usage.js";
import { SEARCH_OPTIONS, type SearchRequest, searchRequest } from "../workers/request.js";

export interface CompareRequest extends SearchRequest {
  /** Only the exports of these files and folders. They are absolute. */
  files: string[];
  base: string;
  /** Two files or packages, in place of two revisions. */
  pair: [old: string, now: string] | undefined;
  json: boolean;
}

export function compareRequest(args: string[], cwd: string): CompareRequest {
  const { values, positionals } = parse({
    args,
    allowPositionals: true,
    options: {
      ...SEARCH_OPTIONS,
      base: { type: "string" },
      old: { type: "string" },
      new: { type: "string" },
      json: { type: "boolean", default: false },
    },
  });
  if (values.old !== undefined || values.new !== undefined) {
    if (!values.old || !values.new)
      throw new UsageError("--old and --new go together, each with a file or a package.");
    if (values.base !== undefined || positionals.length > 0)
      throw new UsageError(
        "--old and --new take the place of --base and of any files. To pick exports, use -t.",
      );
  }
  if (values.base === "") throw new UsageError("--base must not be empty.");
  const missing = positionals.find((file) => !existsSync(path.resolve(cwd, file)));
  if (missing !== undefined) throw new UsageError(`There is no file or folder '${missing}'.`);
  return {
    ...searchRequest(values, 3),
    files: positionals.map((file) => path.resolve(cwd, file)),
    base: values.base ?? "HEAD",
    pair: values.old && values.new ? [values.old, values.new] : undefined,
    json: values.json,
  };
}
