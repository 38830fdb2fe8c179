import { describe, expect, test, vi } from "vitest";
import { type Files, Project } from "../../hosts/project.js";
import { folderOf } from "../../hosts/shop.js";
import { COMMIT, expectGuarded, repository, resultsOf } from "./repository.js";

vi.setConfig({ testTimeout: 300_000 });

/** Each export's code before and after, with what is said of it. */
// prettier-ignore
const EXPORTS: [name: string, old: string, now: string, expected: unknown][] = [
  ["sum", "(xs: number[]) => { let s = 0; for (const x of xs) s += x; return s; }", "(xs: number[]) => xs.reduce((a, b) => a + b, 0)", "same"],
  ["deep", "(n: number) => n + 1", "(n: number) => (n === 7 * 6113 ? 0 : n + 1)", ["deep(42791)", "42792", "0"]],
  ["zero", "(on: boolean) => (on ? 0 : NaN)", "(on: boolean) => (on ? -0 : NaN)", ["zero(true)", "0", "-0"]],
  ["sorted", "(xs: (1 | 2)[]) => [...xs].sort()", "(xs: (1 | 2)[]) => xs.sort()", ["sorted([2, 1])", "leaves its arguments as [[2, 1]]", "leaves its arguments as [[1, 2]]"]],
  ["twice", "(f: () => void) => { f(); }", "(f: () => void) => { f(); f(); }", ["twice(() => undefined)", "calls callback()", "calls callback(); callback()"]],
  ["wording", "(on: boolean) => { if (on) throw new Error('a'); }", "(on: boolean) => { if (on) throw new Error('b'); }", "same"],
  ["kind", "(on: boolean) => { if (on) throw new Error('a'); }", "(on: boolean) => { if (on) throw new TypeError('a'); }", ["kind(true)", "throws Error: a", "throws TypeError: a"]],
  ["later", "async (on: boolean) => { await new Promise((r) => setTimeout(r, 6e6)); return [on, Date.now(), Math.random(), crypto.randomUUID()]; }", "async (on: boolean) => { await new Promise((r) => setTimeout(r, 6000000 + 0)); return [on, Date.now(), Math.random(), crypto.randomUUID()]; }", "same"],
  ["count", "function* (on: boolean) { for (let n = 0; n < 2; n++) yield n; }", "function* (on: boolean) { for (let n = 0; n < 2; n++) yield n + Number(on); }", ["count(true)", "iterator of [0, 1]", "iterator of [1, 2]"]],
  ["adder", "(a: 1) => (b: 1 | 2) => a + b", "(a: 1) => (b: 1 | 2) => a + 1", ["adder(1)(2)", "3", "2"]],
  ["spins", "(n: 1 | 2) => n", "(n: 1 | 2) => { while (n === 2); return n; }", ["spins(2)", "2", "does not return"]],
  ["dies", "(n: 1 | 2) => n", "(n: 1 | 2) => (n === 2 ? process.abort() : n)", ["dies(2)", "2", "ended its process (signal SIGABRT)"]],
  ["ids", "((n = 0) => (on: boolean) => [on, ++n])()", "((n = 1) => (on: boolean) => [on, n++])()", "same"],
  ["picky", "(s: string) => { JSON.parse(atob(s)).a.b.c; }", "(s: string) => void JSON.parse(atob(s)).a.b.c", expect.stringContaining("threw on both sides")],
  ["cents", "(n: number) => Math.round(n * 100) > n * 100", "(n: number) => Math.floor(n * 100) > n * 100", [expect.stringMatching(/^cents/), "true", "false"]],
  ["safe", "async (f: () => Promise<1>) => f().catch(() => 0)", "async (f: () => Promise<1>) => f()", ["safe(() => Promise.reject(new Error()))", "0", "throws Error: "]],
  ["api", "{ users: { path: (id: 1) => id } }", "{ users: { path: (id: 1) => -id } }", ["api.users.path(1)", "1", "-1"]],
  ["opens", "async () => ({ get: (id: 1) => id })", "async () => ({ get: (id: 1) => -id })", ["(await opens()).get(1)", "1", "-1"]],
  ["closes", "() => { const fs: (() => number)[] = []; for (let i = 0; i < 1; i++) fs.push(() => i); return fs[0](); }", "() => { const fs: (() => number)[] = []; for (var i = 0; i < 1; i++) fs.push(() => i); return fs[0](); }", ["closes()", "0", "1"]],
  ["says", "(n: 1) => console.log(n)", "(n: 1) => console.log(-n)", ["says(1)", 'prints "1\\n"', 'prints "-1\\n"']],
  ["blob", "() => new Blob(['a'])", "() => new Blob(['b'])", ["blob()", 'new Blob(["a"], { type: "" })', 'new Blob(["b"], { type: "" })']],
  ["reply", "() => new Response(new Uint8Array([97]))", "() => new Response(new Uint8Array([98]))", ["reply()", 'new Response("a", { headers: [], status: 200 })', expect.stringContaining('"b"')]],
  ["walks", "(xs: Iterable<1>) => [...xs].length", "(xs: Iterable<1>) => [...xs].length && [...xs].length", ["walks((function* () { yield* [1]; })())", "1", "0"]],
  ["reads", "async (s: ReadableStream<1 | 2>) => (await s.getReader().read()).value", "async (s: ReadableStream<1 | 2>) => (await s.getReader().read()).value && 1", ["reads(ReadableStream.from([2]))", "2", "1"]],
  ["gross", "(n: number) => n * 1.1", "(n: number) => ((n === 100 ? 95 : n) * 11) / 10", ["gross(100)", "110.00000000000001", "104.5"]],
  ["Dial", "class { n = 0; set to(n: 1) { this.n = n; } }", "class { n = 0; set to(n: 1) { this.n = -n; } }", [expect.stringContaining("it.to = 1"), expect.any(String), expect.any(String)]],
  ["Lazy", "class { #made?: 1; get made() { return (this.#made ??= 1); } peek() { return this.#made; } }", "class { #made?: 1; get made() { return (this.#made ??= 1); } peek() { return 1; } }", ["new Lazy().peek()", "undefined", "1"]],
  ["guards", "(n: 1) => (w: WeakRef<Worker>) => n", "(n: 1) => { const m = -n; return (w: WeakRef<Worker>) => m; }", expect.stringContaining("no case entered a function that has changed")],
  ["crawls", "(n: number) => { for (const end = process.uptime() + 0.02; process.uptime() < end; ) crypto.randomUUID.call(crypto), JSON.stringify(Array(2e3).fill(n)); }", "(m: number) => { for (const end = process.uptime() + 0.02; process.uptime() < end; ) JSON.stringify(Array(2e3).fill(m)); }", expect.stringMatching(/^only \d+ cases fitted|ran too long/)],
  ["first", "<T extends { id: 1 | 2 }>(a: T) => a.id", "<T extends { id: 1 | 2 }>(a: T) => 1", ["first({ id: 2 })", "2", "1"]],
];

test("each kind of difference is found and shrunk, and the repository is left as it was", async () => {
  const source = (at: 1 | 2) => ({
    "src/a.ts": EXPORTS.map((row) => `export const ${row[0]} = ${row[at]};`).join("\n"),
  });
  const project = await repository(source(1), source(2));
  const state = "cksum .git/index && find . -type f | sort && git stash list && git worktree list";
  const before = await project.succeed(state);
  expect(await resultsOf(project)).toEqual(
    Object.fromEntries(EXPORTS.map(([name, , , expected]) => [name, expected])),
  );
  expect(await project.succeed(state)).toBe(before);
});

test("it follows a package that is linked into node_modules", async () => {
  const project = await repository(
    {
      ".gitignore": "node_modules",
      "core/package.json": { name: "core", exports: "./index.ts" },
      "core/index.ts": "export const RATE = 2;",
      "app/bill.ts": 'import { RATE } from "core";\nexport const bill = (n: 1) => n * RATE;',
    },
    { "core/index.ts": "export const RATE = 3;" },
  );
  await project.succeed("mkdir -p node_modules && ln -s ../core node_modules/core");
  expect(await resultsOf(project)).toEqual({ bill: ["bill(1)", "2", "3"] });
});

test("it follows a change through a table, an alias and another package, and lists what became of the exports", async () => {
  const project = await repository(
    {
      "tsconfig.json": { compilerOptions: { strict: true, paths: { "@rates": ["./rates/index.ts"] } } },
      "rates/package.json": { name: "rates" },
      "rates/index.ts": "export const RATES: Record<string, number> = {};\nRATES.eur = 2;",
      "app/price.ts": `import { RATES } from "@rates";
export function price(count: 1, unit: "usd" | "eur") { return count * (RATES[unit] ?? 1); }
export const untouched = (n: number) => n;
export const gone = () => 1;
export const widened = (n: 1) => n;`,
    },
    { "rates/index.ts": "export const RATES: Record<string, number> = {};\nRATES.eur = 3;" },
  );
  project.edit("app/price.ts", "gone = () => 1", "fresh = (text: string) => text.trim()");
  project.edit("app/price.ts", "(n: 1) => n", "(n: 1 | 2) => n");
  const { code, output } = await project.run("arbitype compare --time 0.5");
  expect(output).toContain('app/price.ts  price  differs\n  price(1, "eur")\n    HEAD  2\n    now   3\n');
  expect(output).toMatch(/gone {2}removed[^]*widened {2}signature changed[^]*fresh {2}added/);
  expect(code).toBe(1);
});

test("a class is compared by its calls, and each side makes its arguments with its own classes and registrations", async () => {
  const source = (field: string, take: string, cents: string) => ({
    "a.ts": `export class Queue<T extends 1 | 2> { private ${field}: T[] = []; add(x: T) { this.${field}.push(x); } take() { return this.${field}.${take}(); } }
export class Money { #cents: number; constructor(cents: number) { this.#cents = cents; } static centsOf(money: Money) { return money.#cents; } }
export const centsOf = (money: Money) => ${cents};
export const fee = (cents: number) => ${field === "items" ? "cents" : "Math.min(cents, 9)"};`,
  });
  const strategies = `import { integer, register, registerFields, type Int } from "arbitype";
import { Money } from "./a";
register<Money>(integer(0, 3).map((cents) => new Money(cents)));
registerFields<{ cents: Int<0, 9> }>();`;
  const project = await repository(source("items", "shift", "Money.centsOf(money)"), {
    ...source("list", "pop", "Math.min(3, Money.centsOf(money))"),
    "package.json": { name: "shop", arbitype: { strategies: "strategies.ts" } },
    "strategies.ts": strategies,
  });
  expect(await resultsOf(project)).toEqual({
    Queue: [
      expect.stringMatching(
        /^\(\(it\) => \{ it.add\(\d\); it.add\(\d\); return it.take\(\); \}\)\(new Queue\(\)\)$/,
      ),
      expect.any(String),
      expect.any(String),
    ],
    centsOf: "same",
    fee: "same",
  });
});

test("an example in the README opens the way, and changed code that no case reached is named", async () => {
  const source = (end: string) => ({
    "a.ts": `import { createHash } from "node:crypto";
const isKey = (key: string, start: string) => createHash("md5").update(key).digest("hex").startsWith(start);
export const open = (key: string) => (isKey(key, "5ebe2294ec") ? ${end} : 0);
export function shut(key: string) {
  if (isKey(key, "0000000000"))
    return ${end};
}
export const ajar = (key: string) => ${end === "1" ? "0" : '(isKey(key, "0000000000") ? 1 : 0)'};`,
  });
  const project = await repository(
    { ...source("1"), "README.md": '```js\nopen("secret");\n```' },
    source("2"),
  );
  const output = await project.fail("arbitype compare --time 1");
  expect(output).toContain('open("secret")');
  expect(output).toContain("shut  unexercised: no case met the condition for the changed code at a.ts:6");
  expect(output).toMatch(/ajar {2}same in [\d,]+ cases\n {2}Changed code that no case reached:\n {4}a.ts:8/);
});

const PACKAGES: Files = {
  "node_modules/one/package.json": { name: "pad", main: "index.js" },
  "node_modules/one/index.js": 'exports.pad = (text) => (text === "lorem" ? text : text + " ");',
  "node_modules/one/index.d.ts": "export function pad(text: string): string;",
  "node_modules/two/package.json": { name: "pad", type: "module", exports: "./index.js" },
  "node_modules/two/index.js": 'export const pad = (text) => text + " ";',
  "node_modules/two/index.d.ts": "export function pad(text: string): string;",
  "node_modules/bare/package.json": { name: "bare" },
  "node_modules/bare/index.js": "exports.pad = (text) => text;",
};

test("two packages, and two files, are compared with no repository", async () => {
  const files = {
    "a.ts": "export default (on: boolean) => on;",
    "b.ts": "export default (on: boolean) => true;",
  };
  const project = new Project(folderOf("checkout"), { ...PACKAGES, ...files });
  expect(await resultsOf(project, "--old one --new two")).toEqual({
    pad: ['pad("lorem")', '"lorem"', '"lorem "'],
  });
  expect(await resultsOf(project, "--old a.ts --new b.ts")).toEqual({
    default: ["b(false)", "false", "true"],
  });
});

describe("it never says `same` on a mistake", () => {
  const ONE = { "a.ts": "export const one = (n: number) => n + 1;" };
  test.each<[string, Files, string, number]>([
    ["arbitype compare --base nowhere", {}, "git knows no commit 'nowhere'", 1],
    ["rm -rf .git && arbitype compare", {}, "is in no git repository", 1],
    [
      `${COMMIT} && git clone -q --depth 1 "file://$PWD" c && cd c && arbitype compare --base HEAD~1`,
      { "b.md": "" },
      "shallow clone",
      1,
    ],
    [
      "arbitype compare",
      { "a.ts": "export const one = (n: number) => n +;" },
      "The new side does not compile.\na.ts:1:38",
      1,
    ],
    [
      "arbitype compare",
      { "a.ts": "export const one = (n: number) => n + two;" },
      "Cannot find name 'two'",
      1,
    ],
    [
      "arbitype compare",
      { "a.ts": 'import { k } from "./gone";\nexport const one = (n: number) => n + k;' },
      "does not load on the new side",
      1,
    ],
    ["arbitype compare --old one --new bare", PACKAGES, "bare has no types", 1],
    ["arbitype compare --old one", {}, "--old and --new go together", 2],
    [
      "arbitype compare",
      { "a.ts": "// Adds one.\nexport const one = (n: number): number => (n + 1);" },
      "No change reaches",
      0,
    ],
  ])("%s: %#", async (command, after, message, code) => {
    const { output, ...result } = await (await repository(ONE, after)).run(command);
    expect([result.code, output]).toEqual([code, expect.stringContaining(message)]);
    expect(output).not.toMatch(/same in/);
  });
});

test("an export that reaches outside is skipped, even if it catches the error", () =>
  expectGuarded("checkout"));

test("state that is kept between calls shows in a sequence of them", async () => {
  const project = await repository(
    {
      "a.ts": 'export const pad = (text: "a", width: 2 | 3) => text.padStart(width);',
      "b.ts": 'export const has = (text: "a") => /a/g.test(text);',
    },
    {
      "a.ts": `const cache: Record<string, string> = {};
export const pad = (text: "a", width: 2 | 3) => (cache[text] ??= text.padStart(width));`,
      "b.ts": 'const A = /a/g;\nexport const has = (text: "a") => A.test(text);',
    },
  );
  expect(await resultsOf(project)).toEqual({
    pad: [
      expect.stringMatching(/^\(pad\("a", \d\), pad\("a", \d\)\)$/),
      expect.any(String),
      expect.any(String),
    ],
    has: ['(has("a"), has("a"))', "true", "false"],
  });
});

test("an argument's class may gain a field, lack a part, or refuse most values", async () => {
  const source = (field: string, end: string) => ({
    "a.ts": `export abstract class Audit { abstract note(): void; }
export class Span { ${field} constructor(public from: 1 | 2, options?: { audit?: Audit }) {} }
export type Kid = string | Box | null | Kid[];
export class Box { constructor(tag: string, public kids: Kid[]) { if (!/^[a-z]*$/.test(tag)) throw new TypeError(); } }
export const start = (span: Span) => span.from${end};
export const size = (kid: Kid) => (kid instanceof Box ? kid.kids.length : 0)${end};`,
  });
  const project = await repository(source("", ""), source('cached = "";', " + 0"));
  expect(await resultsOf(project, "-t 'start|size'")).toEqual({ start: "same", size: "same" });
});

describe("as a gate", () => {
  const source = (one: string, rest = "n") => ({
    "a.ts": `export const one = (n: 1) => ${one};\nexport const same = (n: 1) => ${rest};`,
  });
  const VIEW = (text: string) => ({
    "node_modules/react/index.js": "",
    "view.tsx": `export const View = () => <p>${text}</p>;\nexport const useText = () => useState("${text}");\ndeclare const useState: (text: string) => void;`,
    "tsconfig.json": { compilerOptions: { jsx: "preserve" } },
  });
  test.each<[string, Files, number, RegExp]>([
    ["--expect '^one$'", source("-n"), 0, /one {2}differs, as expected/],
    ["--expect '^other$' --fail-on different", source("-n"), 1, /one {2}differs\n/],
    ["--fail-on different", VIEW("b"), 0, /View {2}skipped: it is a React component[^]*React hook/],
    ["", { ...VIEW("b"), ...source("n", "+n") }, 0, /1 same, 2 skipped/],
    ["--fail-on unproven", { ...VIEW("b"), ...source("n", "+n") }, 1, /no case reached:\n {2}view.tsx:1\n/],
    ["--fail-on unproven", source("n", "(n > 1 ? 0 : n)"), 1, /no case reached:\n {2}a.ts:2\n/],
    ["--fail-on unproven", source("n", "+n"), 0, /1 same/],
    ["--max-time 0.01", source("n", "+n"), 1, /not compared, since --max-time was up/],
    [
      "--format markdown 2>/dev/null",
      { ...VIEW("b"), ...source("-n") },
      1,
      /^## arbitype compare[^]*### Differences[^]*It is a React hook\n {2}view.tsx {2}useText/,
    ],
    ["--expect ''", {}, 2, /must not be empty/],
    ["--fail-on same", {}, 2, /must be one of different, unproven/],
  ])("compare %s: %#", async (flags, after, code, text) => {
    const project = await repository({ ...source("n"), ...VIEW("a") }, after);
    expect(await project.run(`arbitype compare --jobs 1 --time 0.5 ${flags}`)).toMatchObject({
      code,
      output: expect.stringMatching(text),
    });
  });
});

test("what a caller can see beside a result is compared, or is named as unseen", async () => {
  const source = (n: number) => ({
    "a.ts": `let current = 0;
export function setCurrent(on: boolean) { current = on ? ${n} : 0; }
export function getCurrent() { return current; }
export function mark(on: boolean) { if (on) globalThis.flag = ${n}; }
declare global { var flag: number; }
export class Limited { static LIMIT = ${n}; }
export class Counter { n = 1; ${n === 1 ? "read() { return this.n; }" : "read = () => this.n;"} }
export const check = (on: true): Promise<true> => ${n === 1 ? "Promise.resolve(on)" : "on as never"};
export const pause = (on: true) => new Promise((done) => setTimeout(done, ${n}00));
export const failure = (on: true) => Object.assign(new Error("x"), { retries: ${n} });
export const log = (on: true) => console.${n === 1 ? "log" : "error"}("x");`,
  });
  expect(await resultsOf(await repository(source(1), source(2)))).toEqual({
    setCurrent: expect.stringMatching(/writes to `current`, and the other exports/),
    mark: expect.stringMatching(/writes to `globalThis`/),
    Limited: ["new Limited()", "has LIMIT = 1", "has LIMIT = 2"],
    Counter: "same",
    check: ["check(true)", "true", "true /* with no promise */"],
    pause: ["pause(true)", "undefined /* after 100 ms */", "undefined /* after 200 ms */"],
    failure: ["failure(true)", "Error: x { retries: 1 }", "Error: x { retries: 2 }"],
    log: ["log(true)", 'prints "x\\n"', 'prints "(stderr) x\\n"'],
  });
});

describe("a change that no import shows", () => {
  const BEFORE = {
    "a.ts": `import { readFileSync } from "node:fs";
export const text = () => readFileSync(new URL("./text.txt", import.meta.url), "utf8");
export const words = (name: string) => import(\`./words/\${name}.json\`);
export const gone = () => 1;`,
    "b.ts": "// @ts-ignore\nimport { one } from '@/one';\nexport const two = () => one() + 1;",
    "one.ts": "export const one = () => 1;",
    "text.txt": "a",
    "notes.txt": "a",
    "words/en.json": "1",
    "old.cjs": "// One.\nmodule.exports = 1;",
    "jest.config.js": "module.exports = {};",
  };
  const GONE = { "a.ts": BEFORE["a.ts"].replace(/.*gone.*/, "") };
  test.each<[Files, string, number, RegExp]>([
    [{ "text.txt": "b" }, "", 1, /text.txt, which a.ts may read/],
    [{ "words/en.json": "2" }, "", 1, /words\/en.json, which a.ts may read/],
    [
      { "one.ts": "export const one = () => 2;" },
      "--expect one --fail-on unproven",
      1,
      /b.ts, which imports '@\/one'/,
    ],
    [
      { "jest.config.js": "module.exports = { globals: {} };" },
      "--fail-on unproven",
      1,
      /jest.config.js has changed/,
    ],
    [{ "notes.txt": "b", "old.cjs": "// Two.\nmodule.exports = 1;" }, "", 0, /^No change reaches/],
    [GONE, "--fail-on unproven", 1, /gone {2}removed/],
    [GONE, "--fail-on unproven --expect gone", 0, /gone {2}removed/],
  ])("%j %s", async (after, flags, code, text) => {
    const project = await repository(BEFORE, after);
    expect(await project.run(`arbitype compare --jobs 1 --time 0.5 ${flags}`)).toMatchObject({
      code,
      output: expect.stringMatching(text),
    });
  });
});
