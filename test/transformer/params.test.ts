import { expect, test } from "vitest";
import { MemoryProject } from "./memory-project.js";

/** A type, parameters that suit it, and parameters that do not. */
const PARAMS: [type: string, right: string[], wrong: string[]][] = [
  ["number", ["{}", "{ min: 1, max: 2 }"], ["{ size: 1 }", "{ min: 1n }"]],
  ["a.u8", ["{ min: 1 }"], ["{ pattern: 'a' }"]],
  ["a.u64", ["{ max: 5n }"], ["{ max: 5 }"]],
  ["number & { brand: 1 }", ["{ min: 1 }"], ["{ brand: 1 }"]],
  [
    "string",
    ["{ pattern: /a+/, size: { min: 1, max: 3 } }", "{ size: 2 }"],
    ["{ min: 1 }", "{ ranges: ['a'] }", "{ size: { least: 1 } }"],
  ],
  ["`id-${string}`", ["{ size: 5 }"], ["{ min: 1 }"]],
  ["a.Email", ["{ size: { max: 30 } }"], ["{ ranges: ['a'] }"]],
  ["a.char", ["{ ranges: [['a', 'z'], '_'], preferred: ['a'], special: 'z' }"], ["{ size: 1 }"]],
  ["boolean", ["{ probability: 0.1 }"], ["{ min: 0 }"]],
  ["true", ["{}"], ["{ probability: 0.1 }"]],
  ["5n", ["{}"], ["{ min: 1n }"]],
  ["[1, 2?]", ["{}"], ["{ size: 1 }"]],
  ["Error", ["{}"], ["{ message: {} }"]],
  ["a.NonEmpty<Record<string, a.char>>", ["{ item: { ranges: ['a'] } }"], ["{ item: { size: 1 } }"]],
  ["5", ["{}"], ["{ min: 1 }"]],
  ["'a'", ["{}"], ["{ size: 1 }"]],
  ["'a' | 'b'", ["{}"], ["{ size: 1 }", "{ probability: 0.5 }"]],
  ["string | number", ["{}"], ["{ min: 1 }"]],
  ["number | null", ["{ probability: 0.9, min: 1 }"], ["{ size: 1 }"]],
  ["'a' | 'b' | undefined", ["{ probability: 0.9 }"], ["{ size: 1 }"]],
  ["unknown", ["{}"], ["{ size: 1 }"]],
  [
    "a.u8[]",
    ["{ size: 2, item: { max: 3 } }", "{ item: a.just(1) }"],
    ["{ min: 1 }", "{ item: { size: 1 } }", "{ item: a.just('a') }"],
  ],
  ["a.NonEmpty<readonly string[]>", ["{ size: { max: 2 }, item: { size: 1 } }"], ["{ key: {} }"]],
  ["[number, string]", ["[{ min: 1 }, a.just('a')]", "{ 1: { size: 1 } }"], ["[{ size: 1 }]", "{ size: 2 }"]],
  ["a.Size<[number, string], 2>", ["[{ min: 1 }]"], ["{ size: 2 }"]],
  ["[string, ...number[]]", ["[{ size: 1 }, { size: 2, item: { min: 1 } }]"], ["{ size: 2 }"]],
  ["Set<number>", ["{ size: 1, item: { min: 1 } }"], ["{ key: {} }"]],
  ["Map<string, number>", ["{ size: 1, key: { size: 1 }, item: { min: 1 } }"], ["{ key: { min: 1 } }"]],
  ["Record<string, number>", ["{ size: 1, key: { size: 1 }, item: { min: 1 } }"], ["{ other: {} }"]],
  ["Record<number, string>", ["{ size: 1, item: { size: 1 } }"], ["{ item: { min: 1 } }"]],
  ["{ id: number; [key: string]: number }", ["{ id: { min: 1 }, size: 1 }"], ["{ other: {} }"]],
  ["Uint8Array", ["{ size: 4, item: { max: 9 } }"], ["{ max: 9 }"]],
  ["BigInt64Array", ["{ item: { max: 9n } }"], ["{ item: { max: 9 } }"]],
  ["ArrayBuffer", ["{ size: 4 }"], ["{ min: 4 }"]],
  ["Iterable<number>", ["{ size: 4, item: { min: 1 } }"], ["{ min: 4 }"]],
  ["Date", ["{ min: new Date(0) }"], ["{ min: 0 }"]],
  ["RegExp", ["{}"], ["{ source: {} }"]],
  ["a.Duration", ["{}"], ["{ secs: {} }"]],
  ["() => number", ["{}"], ["{ min: 1 }"]],
  ["a.Calls<Set<1>, 'add'>", ["{ size: 3 }"], ["{ item: {} }"]],
  [
    "{ n: number; s?: string; inner: { on: boolean } }",
    ["{ n: a.just(1), s: { probability: 1, size: 2 }, inner: { on: { probability: 1 } } }"],
    ["{ m: {} }", "{ n: { size: 1 } }", "{ n: a.just('a') }", "{ inner: { off: {} } }"],
  ],
  ["{ name: string; message: string }", ["{ name: { size: 1 } }"], ["{ other: {} }"]],
  ["Tree", ["{ kids: { size: 1, item: { kids: { size: 0 } } } }"], ["{ kids: { item: { kid: {} } } }"]],
];

const fileOf = (type: string, list: string[]): string =>
  `import * as a from "arbitype"; interface Tree { kids: Tree[] }\n` +
  list.map((params) => `a.anyWith<${type}>(${params}).sample(1, { seed: 1 });`).join("\n");

const project = new MemoryProject(
  Object.fromEntries(
    PARAMS.flatMap(([type, right, wrong], at) => [
      [`right${at}.ts`, fileOf(type, right)],
      [`wrong${at}.ts`, fileOf(type, wrong)],
    ]),
  ),
);

test.for(PARAMS.map(([type, , wrong], at) => ({ type, wrong, at })))(
  "the parameters of $type are precise",
  ({ wrong, at }) => {
    expect(project.typeErrors(`right${at}.ts`)).toEqual([]);
    expect(() => project.run(`right${at}.ts`)).not.toThrow();
    const refused = project
      .typeErrors(`wrong${at}.ts`)
      .map((error) => wrong[Number(error.split(":")[1]) - 2]);
    expect(refused).toEqual(wrong);
  },
);
