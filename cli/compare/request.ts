import { existsSync } from "node:fs";
import path from "node:path";
import { choice, parse, UsageError } from "../usage.js";
import {
  patternOf,
  SEARCH_OPTIONS,
  type SearchRequest,
  searchRequest,
  secondsOf,
} from "../workers/request.js";

const FORMATS = ["text", "json", "markdown"] as const;
const GATES = ["different", "unproven"] as const;

export interface CompareRequest extends SearchRequest {
  /** Absolute paths of the files and folders whose exports are compared. If empty, the current folder is used. */
  files: string[];
  base: string;
  /** Two files or packages, in place of two revisions. */
  pair: [old: string, now: string] | undefined;
  format: (typeof FORMATS)[number];
  failOn: (typeof GATES)[number] | undefined;
  /** The exports that are meant to differ. */
  expected: RegExp | undefined;
  /** The time limit for the whole command. */
  maxSeconds: number;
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
      format: { type: "string" },
      "fail-on": { type: "string" },
      expect: { type: "string" },
      "max-time": { type: "string" },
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
  if (values.json && (values.format ?? "json") !== "json")
    throw new UsageError("--json is short for --format json, so give only one of them.");
  // An empty pattern, as from an unset shell variable, matches every export, so every difference would be expected.
  if (values.expect === "") throw new UsageError("--expect must not be empty.");
  if (values.base === "") throw new UsageError("--base must not be empty.");
  const missing = positionals.find((file) => !existsSync(path.resolve(cwd, file)));
  if (missing !== undefined) throw new UsageError(`There is no file or folder '${missing}'.`);
  return {
    ...searchRequest(values, 3),
    files: positionals.map((file) => path.resolve(cwd, file)),
    base: values.base ?? "HEAD",
    pair: values.old && values.new ? [values.old, values.new] : undefined,
    format: choice("--format", values.format ?? (values.json ? "json" : "text"), FORMATS),
    failOn: values["fail-on"] === undefined ? undefined : choice("--fail-on", values["fail-on"], GATES),
    expected: values.expect === undefined ? undefined : patternOf("--expect", values.expect),
    maxSeconds: values["max-time"] === undefined ? Infinity : secondsOf("--max-time", values["max-time"]),
  };
}
