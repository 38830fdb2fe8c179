import { expect, test } from "vitest";
import { ScratchStore } from "../../runtime/scratch.js";
import { MemoryProject } from "../memory-project.js";

const SEEING = "((x: 1 | 2) => void seen.push(x))";
const ALL =
  'import { any, arbitrary, check, draw, forAll, just, type Strategy, type TestCase } from "arbitype";';

/** Each runs a property that sees 1 and 2. */
const FOUND: [what: string, imports: string, call: string][] = [
  ["a renamed import", 'import { forAll as holds } from "arbitype";', `holds${SEEING}`],
  ["a namespace import", 'import * as a from "arbitype";', `a.check${SEEING}`],
  ["an element of a namespace", 'import * as a from "arbitype";', `a["forAll"]${SEEING}`],
  ["a required module", 'import a = require("arbitype");', `a.forAll${SEEING}`],
  ["a renamed re-export", 'import { holds } from "./kit";', `holds${SEEING}`],
  ["a re-exported namespace", 'import * as kit from "./kit";', `kit.all.forAll${SEEING}`],
  ["a star re-export", 'import { check } from "./kit";', `check${SEEING}`],
  ["a constant", `${ALL} const holds = forAll;`, `holds${SEEING}`],
  ["destructuring", 'import * as a from "arbitype"; const { forAll: holds } = a;', `holds${SEEING}`],
  ["a named property", `${ALL} function see(x: 1 | 2) { seen.push(x); }`, "forAll(see, { seed: 1 },)"],
  ["a typed constant", `${ALL} const see: (x: 1 | 2) => void = (x) => void seen.push(x);`, "forAll(see)"],
  ["a destructured parameter", ALL, "forAll(({ x }: { x: 1 | 2 }) => void seen.push(x))"],
  ["a rest parameter", ALL, "forAll((...xs: [1, 2]) => void seen.push(...xs))"],
  ["a parameter's tag", ALL, "forAll((/** @maximum 2 */ x: 1 | 2 | 3) => void seen.push(x))"],
  ["a drawn default", ALL, "forAll((x: 1, y = draw(just(x + 1))) => void seen.push(x, y))"],
  ["the running case", ALL, "forAll((t: TestCase) => void seen.push(t.draw(any<1 | 2>())))"],
  [
    "a type from context",
    `${ALL} const s: Strategy<1 | 2> = arbitrary();`,
    "seen.push(...s.sample(30, { seed: 1 }))",
  ],
];

const OWN = [
  "function forAll(...args: unknown[]) { return args.length; } export const count = forAll((x: 1) => x);",
  "function run(forAll: (...args: unknown[]) => number) { return forAll((x: 1) => x); } export const count = run((...args) => args.length);",
  "const mine = { check: (...args: unknown[]) => args.length }; export const count = mine.check((x: 1) => x);",
].map((source) => `import { any } from "arbitype"; any<1>();\n${source}`);

const ERRORS: [source: string, message: string][] = [
  [
    "forAll((x) => true);",
    "2:9 The parameter `x` has no type, so there is nothing to generate.\n  Give it one, as in `x: u8`, or a strategy, as in `x = draw(strategy)`.",
  ],
  [
    "function run<X>() {\n  forAll((ok: 1, xs: { a: X }[]) => true);\n}",
    "3:18 Cannot derive `xs[].a`: `X` is a type parameter, which is unknown at compile time.\n  Use a concrete type here, or take a `Strategy<T>` from the caller and `draw` from it.",
  ],
  [
    "any();",
    "2:1 `any` cannot tell which type to make.\n  Write `any<T>(...)`, or assign it to a `Strategy<T>`.",
  ],
  [
    "forAll(async (x: 1) => true);",
    "2:1 This property is async, but the promise of `forAll` is dropped, so a failure would go unseen.\n  Write `await forAll(...)`, or return it.",
  ],
  [
    "forAll((x = draw(just(1)) + 1) => true);",
    "2:9 The default of `x` must be one call of `draw`, with no other draw in it or around it.\n  Combine strategies inside it, with `map`, `tuple` or `flatMap`.",
  ],
  [
    "declare const f: { (x: 1): void; (x: 2): void };\nforAll(f);",
    "3:8 The property of `forAll` is overloaded.\n  Pass one function with typed parameters, such as `(x: u8) => ...`.",
  ],
  ...[
    "for (const p of [a, b])\nforAll(p);",
    "[a, b].forEach((p) =>\nforAll(p));",
    "for (const [, p] of Object.entries({ a, b }))\nforAll(p);",
    "declare const on: boolean;\nforAll(on ? a : b);",
  ].map((source): [string, string] => [
    `import type { u8 as U, i8 as I } from "arbitype"; const a = (x: U) => true, b = (x: I) => true; ${source}`,
    "3:8 The property of `forAll` may be one of several functions whose parameters differ, such as `b`.\n  Call `forAll` once for each of them.",
  ]),
  [
    "declare const args: [() => void];\ncheck(...args);",
    "3:7 `check` takes at most 2 arguments, and no spread ones.\n  Write each argument out.",
  ],
];

const project = new MemoryProject({
  "kit.ts":
    'export { forAll as holds } from "arbitype"; export * as all from "arbitype"; export * from "arbitype";',
  ...Object.fromEntries([
    ...FOUND.map(([, imports, call], at) => [
      `found${at}.ts`,
      `${imports}\nexport const seen: number[] = [];\n${call};`,
    ]),
    ...OWN.map((source, at) => [`own${at}.ts`, source]),
    ...ERRORS.map(([source], at) => [`error${at}.ts`, `${ALL}\n${source}`]),
  ]),
});

test.for(FOUND.map(([what], at) => ({ what, at })))("a call is found and read through $what", ({ at }) => {
  expect(new Set(project.run<{ seen: number[] }>(`found${at}.ts`).seen)).toEqual(new Set([1, 2]));
});

test.for(OWN.map((_, at) => at))("a user's own function of the same name is left alone (%i)", (at) => {
  expect(project.run(`own${at}.ts`).count).toBe(1);
});

test.for(ERRORS.map(([source, message], at) => ({ source, message, at })))(
  "$source is an error",
  ({ message, at }) => {
    expect(project.errors(`error${at}.ts`)).toEqual([`error${at}.ts:${message}`]);
  },
);

test("a snapshot matcher in a property draws a warning with a way out", () => {
  const { warnings } = new ScratchStore();
  const source = `${ALL} const expect = (_: unknown) => ({ toMatchSnapshot() {} });
    forAll((x: 1 | 2) => { expect(x).toMatchSnapshot(); });`;
  new MemoryProject({ "main.ts": source }).run();
  expect(warnings).toEqual([expect.stringMatching(/takes a snapshot in each case[^]*\.sample\(/)]);
});
