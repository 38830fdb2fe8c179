import { expect, test } from "vitest";
import { version } from "../../package.json";
import { sampleRequest } from "../../cli/sample.js";
import { cli } from "./sandbox.js";

test.each([
  ["--help", "Usage: arbitype <command>"],
  ["help init", "Usage: arbitype init"],
  ["init -h", "Usage: arbitype init"],
  ["sample a.ts --help", "Usage: arbitype sample"],
  ["--version", `${version}\n`],
])("%s prints to stdout", async (line, text) => {
  expect(await cli(line.split(" "))).toEqual({ code: 0, stdout: expect.stringContaining(text), stderr: "" });
});

test.each([
  ["", "Give a command: init, tables, sample, reach, fuzz, compare or prune."],
  [
    "innit",
    "Unknown command 'innit'. The commands are init, tables, sample, reach, fuzz, compare and prune.",
  ],
  ["--fast", "Unknown option '--fast'."],
  ["init here", "Unexpected argument 'here'."],
  ["init --host tape", "--host must be one of vitest, jest, mocha, node, ava, bun, deno, tspc, not 'tape'."],
  ["sample a.ts", "Give a file and a type: arbitype sample src/order.ts Order"],
  ["sample a.ts A B", "Unexpected argument 'B'."],
  ["sample a.ts A --count 1.5", "--count must be a whole number, not '1.5'."],
  ["sample a.ts A --count=-1", "--count must be a whole number, not '-1'."],
  ["sample a.ts A --seed=", "--seed must not be empty."],
  ["sample a.ts A --format csv", "--format must be one of source, jsonl, not 'csv'."],
  ["sample a.ts A --json --format source", "--json contradicts --format source."],
])("'%s' is a usage error", async (line, message) => {
  const { code, stdout, stderr } = await cli(line.split(" ").filter(Boolean));
  expect([code, stdout, stderr.split("\n")[0]]).toEqual([2, "", `error: ${message}`]);
});

test.each([
  [true, {}, true],
  [false, {}, false],
  [true, { NO_COLOR: "1" }, false],
  [true, { NO_COLOR: "" }, true],
  [true, { TERM: "dumb" }, false],
  [true, { FORCE_COLOR: "0" }, false],
  [false, { FORCE_COLOR: "1", NO_COLOR: "1" }, true],
])("terminal %s with %o has colour: %s", async (isTTY, env, coloured) => {
  expect((await cli([], { isTTY, env })).stderr.startsWith("\x1b[31m")).toBe(coloured);
});

test.each([
  ["a.ts A", { count: 10, format: "source" }],
  ["--json a.ts A -n 3 --seed 9f3c", { count: 3, seed: "9f3c", format: "jsonl" }],
  ["a.ts A --count=0 --format jsonl", { count: 0, format: "jsonl" }],
])("sample %s", (line, request) => {
  expect(sampleRequest(line.split(" "))).toEqual({ file: "a.ts", type: "A", ...request });
});
