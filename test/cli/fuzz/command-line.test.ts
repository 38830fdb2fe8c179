import { expect, test } from "vitest";
import { CommandLine } from "../../../cli/fuzz/command-line.js";

test.each([
  ["jest", "-w 2 src", "src", "-w 2"],
  ["jest", "--maxWorkers=2 --ci test/unit", "test/unit", "--maxWorkers=2 --ci"],
  ["jest", "src --projects a b --coverage --env jsdom", "src", "--projects a b --env jsdom"],
  ["jest", "--watch-all --coverage false -t src", "", "-t src"],
  ["vitest", "run --project run --dir src unit", "unit", "--project run --dir src"],
  ["vitest", "-w --coverage.reporter text --globals a.test.ts > out.txt", "a.test.ts", "--globals"],
  [
    "mocha",
    "-g test --recursive test -r ts-node/register",
    "test",
    "-g test --recursive -r ts-node/register",
  ],
  ["vitest", "run --silent passed-only -u none unit", "unit", "--silent passed-only -u none"],
  ["vitest", "--silent --globals all", "all", "--silent --globals"],
  ["mocha", "-s 100 -S test", "test", "-s 100 -S"],
  ["mocha", "--unknown ./setup.ts 'test/**/*.ts'", "'test/**/*.ts'", "--unknown ./setup.ts"],
  [
    "node",
    "--import ./a.mjs --test-name-pattern test --test a.ts",
    "a.ts",
    "--import ./a.mjs --test-name-pattern test --test",
  ],
] as const)("%s %s", (runner, line, places, kept) => {
  const parsed = new CommandLine(runner, line.split(" "));
  const added = new CommandLine(runner, []).flags(false);
  expect([parsed.places.join(" "), parsed.flags(false)]).toEqual([places, [...kept.split(" "), ...added]]);
});

test("a worker does not stop at another test's failure", () => {
  expect(new CommandLine("vitest", ["--bail", "1", "--retry=2"]).flags(true)).toEqual([
    "--retry=2",
    "--run",
    "--coverage.enabled=false",
    "--bail=0",
  ]);
});
