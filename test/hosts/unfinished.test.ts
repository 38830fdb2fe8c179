/** What only a real runner or a real process can show. */
import { describe, expect, test } from "vitest";
import { HEADERS, shop } from "./shop.js";

const RUNNERS = [
  ["node20", "vitest", "vitest run --reporter verbose"],
  ["node22", "vitest", "vitest run --reporter verbose"],
  ["node20", "globals", "jest --verbose"],
  ["older", "globals", "jest --verbose"],
  ["node20", "globals", "mocha -n import=arbitype/register a.test.ts"],
  ["node20", "node", "node --import arbitype/register --test --test-reporter spec a.test.ts"],
  ["node22", "node", "node --import arbitype/register --test --test-reporter spec a.test.ts"],
] as const;

const CONFIGS = {
  "package.json": { name: "shop", arbitype: { edition: 2, persist: false } },
  "vitest.config.mts": 'import arbitype from "arbitype/vite"; export default { plugins: [arbitype()] };',
  "jest.config.json": { transform: { "\\.ts$": "arbitype/jest" } },
};

test.each(RUNNERS)(
  "a dropped promise fails its own test (%s, %s, %s)",
  async (toolchain, header, command) => {
    const source = `${HEADERS[header]}
import { forAll, type u8 } from "arbitype";
const holds = () => forAll(async (_n: u8) => void (await new Promise((done) => setTimeout(done, 1))));
test("drops", () => { holds(); });
test("awaits", async () => { await holds(); });`;
    const output = await shop(toolchain, { ...CONFIGS, "a.test.ts": source }).fail(command);
    expect(output).toContain("still running when its test ended");
    expect(output).toMatch(/[✓✔] .*awaits/);
    expect(output).toMatch(/(?:[×✕✖]|1\)) .*drops/);
  },
);

const TIMED = { vitest: "body, 1000", node: "{ timeout: 1000 }, body", globals: "body, 1000" };

test.each(RUNNERS)(
  "a time-out during shrinking shows the failure (%s, %s, %s)",
  async (toolchain, header, command) => {
    const source = `${HEADERS[header]}
import { forAll, type Clock, type Size, type u8 } from "arbitype";
const [{ now }, pause] = [Date, setTimeout];
const body = () => forAll(async (_bytes: Size<u8[], 40, 50>, _clock: Clock) => {
  await new Promise((done) => pause(done, 300));
  throw new Error(["checksum", "mismatch"].join("-"));
}, { maxShrinks: 20 });
test("slow", ${TIMED[header]});
test("has the real clock", () => { if (Date.now !== now) throw new Error(["fake", "clock"].join("-")); });`;
    const output = await shop(toolchain, { ...CONFIGS, "a.test.ts": source }).fail(command);
    expect(output).toContain("checksum-mismatch");
    expect(output).toContain("Shrinking stopped early, when its test ended");
    expect(output).not.toContain("fake-clock");
  },
);

test.each(["older", "newer", "node20", "node22"] as const)(
  "`expect.soft`, `skip` and `onTestFinished` work in a property, with the Vitest of %s",
  async (toolchain) => {
    const project = shop(toolchain, {
      ...CONFIGS,
      "package.json": { name: "shop", arbitype: { edition: 2 } },
      "a.test.ts": `import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { forAll, type u8 } from "arbitype";
import { property } from "arbitype/vitest";
let open = 0;
const hold = () => { open++; onTestFinished(() => void open--); };
test("soft", () => forAll((n: u8) => void expect.soft(n).toBeLessThan(77)));
test("skips", ({ skip }) => forAll((_n: u8) => skip()));
test("cleans", () => forAll((_n: u8) => (hold(), open === 1)));
test("cleans later", () => forAll(async (_n: u8) => (hold(), open === 1)));
describe("skipped", () => { beforeEach(({ skip }) => skip()); property("hook", (_n: u8) => false); });
describe("cleaned", () => { beforeEach(hold); property("hook", (_n: u8) => open === 1); });`,
    });
    const output = await project.fail("vitest run");
    expect(output).toContain("1 failed | 3 passed | 2 skipped");
    expect(project.read("arbitype-regressions/a.test.ts.txt").match(/@v=\S+/g)).toEqual(["@v=[77]"]);
  },
);

test.each([
  [1, "1 passed"],
  [2, "which may be why this one failed"],
])(
  "a resource that the cases share and `onTestFinished` closes, in edition %i",
  async (edition, expected) => {
    const { output } = await shop("node20", {
      ...CONFIGS,
      "package.json": { name: "shop", arbitype: { edition } },
      "a.test.ts": `import { onTestFinished, test } from "vitest";
import { forAll, type u8 } from "arbitype";
let file: { isOpen: boolean } | undefined;
const open = () => (onTestFinished(() => void (file!.isOpen = false)), { isOpen: true });
test("shares", () => forAll((_n: u8) => (file ??= open()).isOpen));`,
    }).run("vitest run");
    expect(output).toContain(expected);
  },
);

test("a run takes no error that is not its own, and fails no bystander", async () => {
  const output = await shop("node20", {
    ...CONFIGS,
    "a.test.ts": `import { expect, onTestFinished, test } from "vitest";
import { forAll, type u8 } from "arbitype";
const pause = (ms: number) => new Promise<void>((done) => setTimeout(done, ms));
test("side by side", () => Promise.all([
  forAll(async (first: u8) => (await pause(0), first < 100)),
  forAll(async (_second: u8) => pause(0)),
]));
test("in a clean-up", () => forAll((n: u8) => onTestFinished(() => void expect.soft(n).toBeLessThan(77))));
let [tries, open] = [0, 0];
test("is tried again", { retry: 1, timeout: 1000 }, () =>
  tries++ === 0 ? pause(1100) : forAll((_on: boolean) => (onTestFinished(() => void open--), ++open === 1)));
test.concurrent("times out", () => forAll(async (slow: u8) => (await pause(300), slow < 0)), 500);
test.concurrent("looks on", () => pause(1500));`,
  }).fail("vitest run");
  for (const text of ["first = 100", "n = 77", "slow = ", "3 failed | 2 passed"])
    expect(output).toContain(text);
});

describe.each(["node20", "node22"] as const)("under Vitest on %s", (toolchain) => {
  const run = (source: string) =>
    shop(toolchain, {
      ...CONFIGS,
      "a.test.ts": `import { afterEach, beforeEach, expect, test } from "vitest";
import { forAll, type u8 } from "arbitype";
import { property } from "arbitype/vitest";
${source}`,
    }).run("vitest run");

  test("hooks run around each case of a property, a run stops with its test, and a diff is shown once", async () => {
    const { output } = await run(`let log = "", calls = 0;
const pause = (ms: number) => new Promise<void>((done) => setTimeout(done, ms));
beforeEach(() => void (log += "("));
property("hooks", (_flag: boolean) => void (log += "c"));
afterEach(() => void (log += ")"));
test("has run them", () => expect(log).toBe("(c)(c)("));
test("times out", () => forAll((_n: u8) => (calls++, pause(20))), 50);
test("has stopped", async () => { const before = calls; await pause(200); expect(calls).toBe(before); });
property("differs", (n: u8) => expect({ n, side: "left" }).toEqual({ n, side: n > 9 ? "right" : "left" }));`);
    expect(output).toContain("2 failed | 3 passed");
    expect(output.match(/^- +"side": "right"/gm), output).toHaveLength(1);
    expect(output).not.toMatch(/arbitype\/dist/);
  });
});

test("`trace` shows the input that killed the process", async () => {
  const source =
    'import { forAll, type u8 } from "arbitype"; forAll((n: u8) => n !== 77 || process.kill(process.pid, "SIGKILL"));';
  const output = await shop("node20", { ...CONFIGS, "a.ts": source }).fail(
    "ARBITYPE_TRACE=1 node --import arbitype/register a.ts",
  );
  expect(output.match(/n = \d+/g)?.at(-1)).toBe("n = 77");
});
