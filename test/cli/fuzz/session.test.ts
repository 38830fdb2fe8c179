import { readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { filesIn, GATE, linked as project, LOCKED, NODE } from "../../hosts/commands/fuzz-project.js";

vi.setConfig({ testTimeout: 300_000 });

test("a deep bug is found, shrunk and stored, and fails the next ordinary run", async () => {
  const shop = project(NODE, "node", LOCKED);
  const output = await shop.fail("arbitype fuzz --time 60 --jobs 1 --include keys");
  expect(output).toMatch(/code = 219943142\s+key = "sesame"/);
  expect(output).not.toMatch(/dist.cli|AsyncLocalStorage/);
  expect(await shop.fail("npm test")).toContain("Property failed on the failure stored at");
});

test("a case that hangs, runs out of memory or kills its process is shrunk and reported, and the others go on", async () => {
  const tests = `test("hangs", () => forAll((n: u8) => { while (n >= 7); }));
test("grows", () => forAll((n: u8) => { for (const all = []; n === 8; ) all.push(Array(1e5).fill(n)); }));
test("dies", () => forAll((n: u8) => { if (n >= 9) process.kill(process.pid, "SIGKILL"); }));
test("holds", () => forAll((n: u8) => !opens(n, "")));`;
  const shop = project(`NODE_OPTIONS=--max-old-space-size=300 ${NODE}`, "node", tests);
  const output = await shop.fail("arbitype fuzz --time 5 --lcov out/fuzz.info");
  expect(output).toMatch(/A case hung.*\s+n = 7/);
  expect(output).toMatch(/A case ran out of memory.\s+n = 8/);
  expect(output).toMatch(/A case ended its process.*\s+n = 9/);
  expect(output).toMatch(/holds: 256 cases, which is every value/);
  expect(output).toMatch(
    / opens\n +src\/lock.ts:3 +condition never true\n +src\/lock.ts:4 +condition never false\n[^]*3 failed, 1 passed/,
  );
  expect(shop.read("out/fuzz.info")).toMatch(
    /lock\.ts\nFN:2,opens\n[^]*BRDA:3,0,\d+,0\n[^]*DA:3,256\nDA:4,256\nDA:5,0\n/,
  );
});

test("it is guided through a regex that is built, text in bytes and a state's next token, and goes on past a bug", async () => {
  const deep = `const route = new RegExp("^" + ["", "shops", "[a-z]+", "refunds", "\\\\d{4}$"].join("/"));
export function handle(path: string) { if (path === "") throw new RangeError("shallow"); if (route.test(path)) throw new TypeError("route"); }
const word = [..."éhcut"].reverse().join("");
export function read(bytes: Uint8Array) { const text = new TextDecoder().decode(bytes); if (text.startsWith(word + " ") && text.split(" ")[1] === word.repeat(2)) throw new Error("bytes"); }
export class Door { private n = 0; turn(token: number) { if (token === (this.n * 7919 + 13) % 10007) this.n++; } push() { if (this.n >= 10) throw new Error("tokens"); } }`;
  const tests = `import type { Calls } from "arbitype";\nimport { Door, handle, read } from "../src/deep";
test("route", () => { forAll((path: string) => handle(path)); });
test("bytes", () => { forAll((bytes: Uint8Array) => read(bytes)); });
test("door", () => { forAll((calls: Calls<Door>) => { const door = new Door(); for (const call of calls) call.on(door); }); });`;
  const shop = project(NODE, "node", tests, { "src/deep.ts": deep });
  expect(await shop.fail("arbitype fuzz --time 15 --jobs 1 -t route --keep-going")).toMatch(
    /RangeError: shallow[^]*"\/shops\/a\/refunds\/0000"/,
  );
  expect(
    (await shop.fail("arbitype fuzz --time 90 -t 'bytes|door'"))
      .match(/^ {2}Error: \w+/gm)
      ?.map((line) => line.trim())
      .sort(),
  ).toEqual(["Error: bytes", "Error: tokens"]);
});

test("memory that builds up over many cases is not blamed on one of them", async () => {
  const tests = `import { appendFileSync } from "node:fs";
appendFileSync("starts", "x");
test("queues", () => forAll((n: u32) => {
  for (const end = performance.now() + 1; performance.now() < end; );
  process.nextTick(() => {}, Array(12_500).fill(n));
}));`;
  const shop = project(`NODE_OPTIONS=--max-old-space-size=300 ${NODE}`, "node", tests);
  expect(await shop.succeed("arbitype fuzz --time 6 --jobs 1")).toMatch(/^ok +test\/a.test.ts > queues: /m);
  // One process lists the properties, and more than one runs this.
  expect(shop.read("starts").length).toBeGreaterThan(2);
});

test("Ctrl-C keeps the corpus, which outlives a change of type and merges by copying", async () => {
  const property = (parameters: string) =>
    `test("gate", () => forAll((${parameters}) => void opens(code, "")));`;
  const shop = project(NODE, "node", property("code: u32"));
  const stopped = await shop.run(
    "arbitype fuzz --time 600 --corpus one & until grep -rqs 219943142 one; do sleep 0.2; done; kill -TERM $!; wait $!",
  );
  expect([stopped.code, stopped.output]).toEqual([
    130,
    expect.stringMatching(/^ok +test\/a.test.ts > gate/m),
  ]);
  expect(readdirSync(`${shop.root}/one`, { recursive: true }).length).toBeLessThan(20);

  shop.edit(
    "test/a.test.ts",
    property("code: u32"),
    property("flag: boolean, code: number").replace(
      'void opens(code, "")',
      "String(code).slice(2) !== String(9943142)",
    ),
  );
  const output = await shop.fail(
    "mkdir two && cp -r one/* two && arbitype fuzz --time 60 --jobs 1 --corpus two",
  );
  expect(Number(/failed after (\d+) case/.exec(output)?.[1])).toBeLessThan(20);
});

describe("it never passes on a mistake", () => {
  test.each([
    ["--time soon", 2, "--time must be a number of seconds"],
    ["--jobs 0", 2, "--jobs must be a whole number"],
    ["--include nothing", 2, "'nothing', which is no installed package"],
    ["test/gone.ts", 2, "There is no file or folder"],
    ["-t other", 1, "No property matches -t 'other'. There are:\n  test/a.test.ts > locked"],
    ["src/lock.ts", 1, "No property was found in these files"],
  ])("%s", async (flags, code, message) => {
    expect(await project(NODE, "node", LOCKED).run(`arbitype fuzz ${flags}`)).toEqual({
      code,
      output: expect.stringContaining(message),
    });
  });

  test("no runner", async () => {
    expect(await project("tape", "node", LOCKED).fail("arbitype fuzz")).toContain(
      "Found no runner for this command",
    );
  });
});

test("a failure that only the probes cause is neither reported nor stored", async () => {
  const tests = 'test("text", () => { forAll((_n: u32) => !/__co[v]/.test(String(opens))); });';
  const shop = project(NODE, "node", tests);
  expect(await shop.succeed("arbitype fuzz --time 1 --jobs 1")).toContain("the search went on unguided");
  expect(readdirSync(shop.root)).not.toContain("arbitype-regressions");
});

test("a night on which every case ends early deletes no corpus file, and a disk error is not blamed on a case", async () => {
  const shop = project(NODE, "node", GATE);
  await shop.succeed("arbitype fuzz --time 2 --jobs 1 --corpus corpus --include keys");
  const before = filesIn(`${shop.root}/corpus`);
  await shop.succeed("DOWN=1 arbitype fuzz --time 2 --jobs 1 --corpus corpus --include keys");
  expect(before.length).toBeGreaterThan(1);
  expect(filesIn(`${shop.root}/corpus`)).toEqual(expect.arrayContaining(before));

  shop.write({ "blocked/test": "a file where the corpus wants a folder" });
  const output = await shop.fail("arbitype fuzz --time 1 --jobs 1 --corpus blocked");
  expect(output).toContain("arbitype could not use its own files: ENOTDIR");
  expect(output).not.toContain("code =");
});
