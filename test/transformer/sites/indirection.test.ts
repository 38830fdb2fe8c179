import { expect, test } from "vitest";
import { MemoryProject } from "../memory-project.js";

const PRELUDE = `import { check, draw, forAll, integer, type Int, type TestCase, type u8 } from "arbitype";
export const seen = new Set<unknown>();
const see = (n: unknown) => void seen.add(n);
/** @minimum 1 @maximum 2 @multipleOf 1 */ type Few = number;
const logged = <A extends unknown[], R>(f: (...args: A) => R) => (...args: A) => f(...args);
const once = <X>(f: (x: X) => void) => (x: X) => f(x);
const loose = (f: (...args: any[]) => unknown) => (...args: any[]) => f(...args);`;

const HONOURED = [
  "forAll(logged((n = draw(integer(1, 2))) => see(n)));",
  "forAll(logged(logged((n: Few) => see(n))));",
  "forAll(logged((/** @minimum 1 @maximum 2 */ n: u8) => see(n)));",
  "forAll(logged((t: TestCase) => see(t.draw(integer(1, 2)))));",
  "forAll(once((n: Int<1, 2>) => see(n)));",
  "const p: (n: number) => void = (n = draw(integer(1, 2))) => see(n); forAll(p);",
  "const p: (n: number) => void = (n: Few) => see(n); forAll(p);",
  "const p: (n: number) => void = (n: Int<1, 2>) => see(n); forAll(p);",
  "const p: (n: Few) => void = (n: number) => see(n); forAll(p);",
  "const p: (...args: never[]) => unknown = (n: Few) => see(n); forAll(p);",
  "const holds = (f: (n: Few) => void) => forAll(f); holds((n: number) => see(n)); holds((n: Few) => see(n));",
  "for (const p of [(n: Few) => see(n), (m: Few) => see(m)]) forAll(p);",
  "for (const p of [(n = draw(integer(1, 1))) => see(n), (n = draw(integer(2, 2))) => see(n)]) forAll(p);",
  "const all: ((n: Few) => void)[] = [(n) => see(n), (n: number) => see(n)]; all.forEach((p) => forAll(p));",
];

const UNKNOWN = "so its real parameters are unknown";
const SEVERAL = "may be one of several functions whose parameters differ";
const REFUSED = [
  ["function holds<P extends (...args: never[]) => unknown>(f: P) { forAll(f); }", UNKNOWN],
  ["const holds = (f: Parameters<typeof forAll>[0]) => forAll(f);", UNKNOWN],
  ["const holds = (f: (...args: any[]) => void) => forAll(f);", UNKNOWN],
  ["const holds = (f: (...args: any[]) => void) => forAll((...args: any[]) => f(...args));", UNKNOWN],
  ["forAll(loose((n: u8) => see(n)));", UNKNOWN],
  ["forAll(once((n: Few) => see(n)));", "hides the `draw`, tags or wrappers of `n`"],
  [
    "const p = once((n = draw(integer(1, 2))) => see(n)); forAll(p);",
    "hides the `draw`, tags or wrappers of `n`",
  ],
  ["for (const p of [(n: Few) => see(n), (n: number) => see(n)]) forAll(p);", SEVERAL],
  ["for (const p of [(n: number) => see(n), (n = draw(integer(1, 2))) => see(n)]) forAll(p);", SEVERAL],
  ["for (const p of [(n = draw(integer(1, 2))) => see(n), (n: number) => see(n)]) forAll(p);", SEVERAL],
  ["const all: ((n: number) => void)[] = [(n: u8) => see(n)]; for (const p of all) forAll(p);", SEVERAL],
  [
    "const rows = [{ p: (n: Few) => see(n) }, { p: (n: number) => see(n) }]; for (const row of rows) forAll(row.p);",
    SEVERAL,
  ],
  ["function holds(f: (n: number) => void) { forAll(f); } holds((n: Few) => see(n));", SEVERAL],
];

const sources = [...HONOURED, ...REFUSED.map(([source]) => source)];
const project = new MemoryProject(
  Object.fromEntries(sources.map((source, at) => [`${at}.ts`, `${PRELUDE}\n${source}`])),
);
const fileOf = (source: string) => `${sources.indexOf(source)}.ts`;

test.each(HONOURED)("the real parameters are generated in %s", (source) => {
  expect(project.run(fileOf(source)).seen).toEqual(new Set([1, 2]));
});

test.each(REFUSED)("%s is refused", (source, reason) => {
  expect(project.errors(fileOf(source))).toEqual([expect.stringContaining(reason)]);
});
