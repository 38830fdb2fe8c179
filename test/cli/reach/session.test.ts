import { expect, test, vi } from "vitest";
import { filesIn, linked as project, NODE } from "../../hosts/commands/fuzz-project.js";

vi.setConfig({ testTimeout: 300_000 });

const DESK = `const KEY = [..."ksed"].reverse().join("");
function tidy(text: string) {
  if (text.length > 1e6) return "";
  return text.trim();
}
export async function book(key: string, nights: number) {
  if (nights < 0) nights = 0;
  await null;
  if (
    tidy(key) !== KEY.repeat(3)
  ) {
    return 400;
  }
  const price = nights * 80;
  if (price > 1000) return 402;
  return 201;
}
export const sign = (n: number) => (n % 2 ? "odd" : "even");
export const rare = (n: number) => (n < 3 ? "few" : "many");`;

const TESTS = `import { book, rare, sign } from "../src/desk";
test("books", () => forAll(async (key: string, nights: u8) => (await book(key, nights)) < 500, { observe: true }));
test("signs", () => forAll((n: u8) => sign(n) !== ""));
test("counts", () => forAll((n: u8) => rare(n) !== ""));
test("idles", () => forAll((n: u8) => n >= 0));`;

test("the guard comes first, each property has its own answer, and no file changes", async () => {
  const shop = project(NODE, "node", TESTS, { "src/desk.ts": DESK });
  const files = () => filesIn(shop.root).filter((file) => !file.includes("node_modules"));
  const before = files();
  expect(await shop.succeed("arbitype reach")).toBe(`test/a.test.ts > books: 256 cases
  src/desk.ts:9 book: condition never false, before 4 statements | if ( tidy(key) !== KEY.repeat(3) ) {
  src/desk.ts:7 book: condition never true | if (nights < 0) nights = 0;
  src/desk.ts:3 tidy: condition never true | if (text.length > 1e6) return "";

test/a.test.ts > signs: 256 cases often took every branch of the functions that they entered.

test/a.test.ts > counts: 256 cases
  src/desk.ts:19 rare: condition true in 3 cases | export const rare = (n: number) => (n < 3 ? "few" : "many");

test/a.test.ts > idles: no answer, since it entered no code outside the test files. To follow a package's code, name it with --include.
`);
  expect(files()).toEqual(before);
  expect(JSON.parse(await shop.succeed("arbitype reach test/a.test.ts --json -t counts"))).toMatchObject({
    file: "test/a.test.ts",
    title: "counts",
    cases: 256,
    branches: [{ file: "src/desk.ts", line: 19, function: "rare", kind: "then", cases: 3 }],
  });
  expect(await shop.fail("arbitype reach -t nothing")).toContain("No property matches");
});

test("where it cannot tell it says so, and it stores no failure", async () => {
  const tests = `import { book } from "../src/desk";
test("fails", () => forAll((n: u8) => !opens(n, "") && n < 9));
test("two", async () => void (await Promise.all([1, 2].map(() => forAll(async (n: u8) => (await book("", n)) > 0)))));
test("dies", () => forAll((n: u8) => { if (n === 9) process.exit(3); }));`;
  const shop = project(NODE, "node", tests, { "src/desk.ts": DESK });
  const output = await shop.fail("arbitype reach");
  expect(output).toContain("fails: no answer, since it does not pass. Run the tests with ARBITYPE_SEED=");
  expect(output.match(/ran at the same time as another/g)).toHaveLength(2);
  expect(output).toContain("dies: no answer, since a case ended its process");
  expect(filesIn(shop.root).filter((file) => file.includes("arbitype-regressions"))).toEqual([]);
});
