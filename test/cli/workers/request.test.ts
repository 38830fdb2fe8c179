import path from "node:path";
import { expect, test } from "vitest";
import { compareRequest } from "../../../cli/compare/request.js";
import { fuzzRequest } from "../../../cli/fuzz/request.js";

const cwd = import.meta.dirname;

test.each([
  [
    fuzzRequest,
    [],
    { seconds: 30, files: [], keepsGoing: false, include: [], corpus: undefined, name: undefined },
  ],
  [
    fuzzRequest,
    [".", "--time=0.5", "--jobs=1", "-t", "a|b"],
    { seconds: 0.5, jobs: 1, files: [cwd], name: /a|b/ },
  ],
  [
    fuzzRequest,
    ["--corpus=c", "--lcov=l", "--keep-going"],
    { corpus: path.join(cwd, "c"), lcov: path.join(cwd, "l"), keepsGoing: true },
  ],
  [compareRequest, [], { seconds: 3, base: "HEAD", pair: undefined, format: "text" }],
  [compareRequest, [".", "--base=main", "--json"], { files: [cwd], base: "main", format: "json" }],
  [compareRequest, ["--old=a", "--new=b"], { pair: ["a", "b"] }],
])("flags are read: %#", (read, args, request) => {
  expect(read(args, cwd)).toMatchObject(request);
});

test.each([
  [fuzzRequest, ["--time=0"], "--time must be"],
  [fuzzRequest, ["--time=Infinity"], "--time must be"],
  [fuzzRequest, ["--jobs=1.5"], "--jobs must be"],
  [fuzzRequest, ["-t", "("], "-t must be a regular expression"],
  [fuzzRequest, ["--corpus="], "--corpus must not be empty"],
  [compareRequest, ["--new=b"], "go together"],
  [compareRequest, ["--old=a", "--new=b", "--base=main"], "take the place of"],
  [compareRequest, ["--old=a", "--new=b", "."], "take the place of"],
  [compareRequest, ["--base="], "--base must not be empty"],
  [compareRequest, ["gone.ts"], "no file or folder 'gone.ts'"],
])("bad flags are refused: %#", (read, args, message) => {
  expect(() => read(args, cwd)).toThrow(message);
});
