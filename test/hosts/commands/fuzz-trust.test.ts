/** What a nightly job relies on: the verdict is the runner's, and a kill loses nothing and leaves nothing. */
import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { globSync } from "tinyglobby";
import { describe, expect, test, vi } from "vitest";
import { parseFile } from "../../../runtime/regressions/format.js";
import { filesIn, GATE, NODE, project } from "./fuzz-project.js";
import { folderOf } from "../shop.js";

const TRUE = 'test("true", () => { forAll((n: u32) => n >= 0); });';
const FALSE = "forAll((n: u8) => n < 200, { persist: false })";

/** Each suite, with its exit code. They share a file where the result is green, since one red test would show. */
const SUITES: [name: string, tests: string, code: number][] = [
  [
    "asserted results, an expected failure, counted cases and a nested property",
    `const assert = require("node:assert");
test("exhausts", () => { assert.deepEqual([check((n: u8) => n < 256).cases, check((b: boolean) => b || !b).exhausted], [256, true]); });
test("finds", () => { assert.deepEqual(check((n: u8) => n < 200, { persist: false }).counterexample, [200]); });
test("throws", () => { assert.throws(() => ${FALSE}); });
test("counts", () => { let calls = 0; forAll((_n: u32) => void calls++, { cases: 50 }); assert.equal(calls, 50); });
test("nests", () => forAll(async (a: boolean) => { await 0; forAll((b: boolean) => a || b || !b); }));`,
    0,
  ],
  ["a plain test that fails", `${TRUE}\ntest("plain", () => { throw new Error("no"); });`, 1],
  [
    "a test that fails after its property",
    'test("after", () => { forAll((n: u8) => n < 256); throw new Error("no"); });',
    1,
  ],
  ["a file that fails as it loads", `${TRUE}\nif (Date.now() > 0) throw new Error("no");`, 1],
  [
    "a false property after an await",
    `test("nests", () => forAll(async (_a: boolean) => { await 0; ${FALSE}; }, { persist: false }));`,
    1,
  ],
];

describe.each([
  ["vitest run", "vitest", 'test.fails("known", () => FALSE);'],
  ["jest -w 2", "globals", 'it.failing("known", () => FALSE);'],
  ["mocha test/*.test.ts", "globals", ""],
  [NODE, "node", ""],
] as const)("%s", (script, header, expected) => {
  test.each(SUITES)("gives the same verdict plainly and under fuzz: %s", async (_, tests, code) => {
    const shop = project(
      script,
      header,
      code === 0 ? `${tests}\n${expected.replace("FALSE", FALSE)}` : tests,
    );
    await shop.succeed("arbitype init");
    const [plain, fuzzed] = [await shop.run("CI=1 npm test"), await shop.run("arbitype fuzz --time 0.3")];
    expect([Math.sign(plain.code), fuzzed.code], plain.output + fuzzed.output).toEqual([code, code]);
    expect(fuzzed.output).not.toContain("unguided");
  });
});

test.each([
  ["vitest run", "vitest", 'import { afterEach } from "vitest";', ", 200"],
  [NODE, "node", 'import { afterEach } from "node:test";', ""],
] as const)(
  "%s: a hook that only a deep case trips fails the run",
  async (script, header, imports, limit) => {
    const tests = `${imports}\nlet isOpen = false;
afterEach(() => { if (isOpen) throw new Error("left open"); });
test("opens", () => { forAll((code: u32) => void (isOpen ||= opens(code, "sesame"))); }${limit});`;
    const shop = project(script, header, tests);
    await shop.succeed("arbitype init && CI=1 npm test");
    expect(await shop.fail("arbitype fuzz --time 3 --jobs 1")).toMatch(
      /the runner failed the test[^]*left open/,
    );
  },
);

/** The processes that have `mark` in their environment. */
const processesWith = (mark: string) =>
  readdirSync("/proc").filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/environ`, "utf8").includes(mark);
    } catch {
      return false;
    }
  });

test.runIf(process.platform === "linux")(
  "a kill at any moment leaves whole files, and no process or temporary folder",
  async () => {
    const locked = 'test("locked", () => { forAll((code: u32, key: string) => !opens(code, key)); });';
    const shop = project(NODE, "node", `${GATE}\n${locked}`);
    const [temporary, corpus, store] = ["tmp", "corpus", "arbitype-regressions"].map((name) =>
      path.join(shop.root, name),
    );
    for (const folder of [temporary, corpus, store]) mkdirSync(folder);
    const main = path.join(folderOf("older"), "node_modules/arbitype/dist/cli/main.js");
    const storedLines = () =>
      filesIn(store)
        .filter((file) => file.endsWith(".txt"))
        .map((file) => parseFile(readFileSync(file, "utf8")));
    const isSearching = () => globSync("*/*/status", { cwd: temporary }).length > 0;
    let [stored, random] = [0, 12345];
    for (let round = 0; round < 12; round++) {
      const args = [main, "fuzz", "--time", "20", "--corpus", "corpus", "--include", "keys", "--keep-going"];
      const env = { PATH: process.env.PATH, TMPDIR: temporary };
      const child = spawn(process.execPath, args, { cwd: shop.root, env, detached: true, stdio: "ignore" });
      // How soon a search starts depends on the machine, so the later kills are timed from that.
      if (round >= 5) await vi.waitUntil(isSearching, 60_000);
      if (round === 11) await vi.waitUntil(() => filesIn(corpus).length > 1, 60_000);
      random = (random * 48271) % 2147483647;
      await sleep((random % 700) + 400 * (round % 5));
      process.kill(round % 2 ? child.pid : -child.pid, round % 3 ? "SIGKILL" : "SIGQUIT");
      await vi.waitFor(
        () => expect([processesWith(temporary), readdirSync(temporary)]).toEqual([[], []]),
        10_000,
      );
      for (const file of filesIn(corpus))
        expect([path.extname(file), parseFile(readFileSync(file, "utf8")).lines.length]).toEqual([".txt", 1]);
      expect(storedLines().flatMap(({ problems }) => problems)).toEqual([]);
      const count = storedLines().flatMap(({ lines }) => lines).length;
      expect(Math.sign(count)).toBeGreaterThanOrEqual(stored);
      stored = Math.sign(count);
    }
  },
  360_000,
);

test("prune keeps a line that only the Vite configuration explains", async () => {
  const shop = project("vitest run", "vitest", "", {
    "vitest.config.mjs": `import arbitype from "arbitype/vite";
export default { plugins: [arbitype()], resolve: { alias: { "@support": import.meta.dirname + "/support.ts" } } };`,
    "support.ts": 'export { forAll, type u8 } from "arbitype";',
    "test/a.test.ts": `import { test } from "vitest";\nimport { forAll, type u8 } from "@support";\ntest("small", () => forAll((n: u8) => n < 5));`,
  });
  await shop.fail("npm test");
  expect(await shop.succeed("arbitype prune --write")).toBe("No stale lines.\n");
  shop.edit("test/a.test.ts", "(n: u8) => n < 5", "(n: string) => n === n");
  expect(await shop.succeed("arbitype prune --write")).toContain("Removed 1 stale line.");
});
