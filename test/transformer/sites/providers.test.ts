import { describe, expect, test } from "vitest";
import { MemoryProject } from "../memory-project.js";
import { Subjects } from "../subjects.js";

const MARK = "// @derive Arbitrary\n";
const BRAND = "type T = string & { readonly brand: 1 };\n";

/** Each with its simplest value as JSON, after the name of its class. */
const MADE: [what: string, source: string, simplest: string][] = [
  [
    "parameter properties",
    `${MARK}class T { constructor(readonly a: Min<u8, 3>, private b?: 1, ...r: 1[]) {} }`,
    'T {"a":3}',
  ],
  [
    "a generic class",
    `${MARK}class Box<X> { constructor(readonly v: X) {} } type T = Box<5>;`,
    'Box {"v":5}',
  ],
  [
    "an inherited constructor",
    `class B<X> { constructor(readonly v: X) {} }\n${MARK}class C<Y> extends B<[Y]> {} type T = C<1>;`,
    'C {"v":[1]}',
  ],
  [
    "overloads",
    `${MARK}class T { constructor(a: 1); constructor(a: 2, b: 3); constructor(readonly a: number) {} }`,
    'T {"a":1}',
  ],
  [
    "a constructor that throws",
    `${MARK}class T { constructor(readonly a: u8) { if (a < 9) throw new Error(); } }`,
    'T {"a":9}',
  ],
  [
    "a field's tags",
    `${MARK}class T { /** @minimum 4 */ a: u8; constructor(a: u8) { this.a = a; } }`,
    'T {"a":4}',
  ],
  ["no constructor", `${MARK}class T { id!: Min<u8, 2>; kind = "k"; }`, 'T {"id":2,"kind":"k"}'],
  [
    "a class expression",
    `${MARK}const C = class { constructor(readonly a: 1) {} }; type T = InstanceType<typeof C>;`,
    'C {"a":1}',
  ],
  ["a class in a namespace", `namespace N {\n${MARK}export class C { a = 1 } } type T = N.C;`, 'C {"a":1}'],
  ["a JSDoc mark", "/** A point. @derive Arbitrary */ export default class T { a = 1 }", 'T {"a":1}'],
  ["a view of a class", `${MARK}class C { #p = 1; a = 1 } type T = Readonly<C>;`, 'C {"a":1}'],
  [
    "a class made from its view",
    `${MARK}class T { a: 1; constructor(from: Readonly<T>) { this.a = from.a; } }`,
    'T {"a":1}',
  ],
  [
    "an interface over a class",
    `${MARK}class C { private p = 1 } interface T extends C { x: 2 }`,
    'C {"p":1,"x":2}',
  ],
  ["a factory", `${BRAND}${MARK}export function make(n: u8): T { return ("id" + n) as T; }`, 'String "id0"'],
  [
    "an arrow that may refuse",
    `${BRAND}${MARK}export const make = (n: u8) => (n < 7 ? undefined : (("id" + n) as T));`,
    'String "id7"',
  ],
  [
    "a factory that may return an error",
    `${BRAND}${MARK}export const make = (n: u8): T | RangeError => (n < 7 ? new RangeError() : (("id" + n) as T));`,
    'String "id7"',
  ],
  [
    "a static factory",
    `class T { private constructor(readonly v: 1) {}\n${MARK}static of(v: 1): T { return new this(v); } }`,
    'T {"v":1}',
  ],
  [
    "a factory's own type parameter",
    `interface T { a: number }\n${MARK}export function make<K extends 6>(a: K): T { return { a }; }`,
    'Object {"a":6}',
  ],
  [
    "a generic factory",
    `type Id<N> = string & { of: N };\n${MARK}export function make<N>(n: 1): Id<N> { return ("id" + n) as Id<N>; } type T = Id<"user">;`,
    'String "id1"',
  ],
  [
    "a registration",
    "interface O { a: u8 } register<O>(just({ a: 9 })); type T = [O, Readonly<O>, { a: u8 }];",
    'Array [{"a":9},{"a":9},{"a":0}]',
  ],
  [
    "a registration on its own type",
    "interface T { a: u8 } register<T>(any<T>().map(({ a }) => ({ a: a + 1 })));",
    'Object {"a":1}',
  ],
  ["a later registration", `${BRAND}register<T>(just("a" as T)); register(just("b" as T));`, 'String "b"'],
  ["a registered enum", "enum E { A, B } register<E>(just(E.B)); type T = [E, E | 7, E.A];", "Array [1,7,0]"],
  [
    "a registered built-in",
    "register<Date>(just(new Date(5))); type T = Date;",
    'Date "1970-01-01T00:00:00.005Z"',
  ],
  ["a registered `Email`", 'register<Email>(just("a@b.c")); type T = Email;', 'String "a@b.c"'],
  [
    "a generic registration",
    "type List<X> = { all: X[] }; type Twos = List<2>; type T = [List<1>, Twos];\n" +
      "register(<X>(item: Strategy<X>): Strategy<List<X>> => item.map((x) => ({ all: [x, x] })));",
    'Array [{"all":[1,1]},{"all":[2,2]}]',
  ],
  [
    "a generic union inside another",
    "type Result<X> = { bad: 1 } | { ok: X }; type T = Required<{ a?: Result<3> }>;\n" +
      "register(<X>(item: Strategy<X>): Strategy<Result<X>> => item.map((ok) => ({ ok })));",
    'Object {"a":{"ok":3}}',
  ],
];

const FACTORY = (name: string): string =>
  `Mark a function or static method that returns it with \`// @derive Arbitrary\`, or give it a strategy with \`register<${name}>(...)\`.`;
const UNDERSTOOD = "is not understood.\n  Write `// @derive Arbitrary`.";
const bare = (name: string, actual: string, brandable = actual): string =>
  `\`${name}\` is only another name for \`${actual}\`, so a strategy for it would apply to every \`${actual}\`.\n  Brand it: \`type ${name} = ${brandable} & { readonly __brand: "${name}" }\`.`;

const ERRORS: [source: string, message: string][] = [
  ["// @derive Arbitary\ntype T = 1;", `1:4 \`@derive Arbitary\` ${UNDERSTOOD}`],
  ["// @derives Arbitrary\ntype T = 1;", `1:4 \`@derives Arbitrary\` ${UNDERSTOOD}`],
  ["// derive Arbitrary\ntype T = 1;", `1:4 \`derive Arbitrary\` ${UNDERSTOOD}`],
  ["// #[derive(Arbitrary)]\ntype T = 1;", `1:4 \`#[derive(Arbitrary)]\` ${UNDERSTOOD}`],
  [
    `interface T {\n${MARK}a: 1 }`,
    "2:4 `@derive Arbitrary` has no effect here.\n  Put it directly above an interface, alias, enum or class, or an exported function or static method.",
  ],
  [
    `${MARK}const n = 1; type T = 1;`,
    "2:7 `@derive Arbitrary` has no effect on a value that is no function or class.\n  Put it above a type, a class or a factory.",
  ],
  [
    `${MARK}interface Unused<X> { x: X; e: AggregateError } type T = 1;`,
    `2:11 Cannot derive \`Unused.e\`: \`AggregateError\` is a class.\n  ${FACTORY("AggregateError")}`,
  ],
  [
    `${MARK}type Unused = Negative<u8>; type T = 1;`,
    "2:6 Cannot derive `Unused`: no integer fits its bounds.\n  Change its wrappers or tags so that some value fits.",
  ],
  [
    `${MARK}abstract class A {} type T = 1;`,
    `2:16 Cannot derive \`A\`: \`A\` is abstract, and no marked subclass is in reach.\n  Import one where the property is. ${FACTORY("A").replace("Mark", "Or mark")}`,
  ],
  [
    `${MARK}class A { private constructor() {} } type T = 1;`,
    `2:7 Cannot derive \`A\`: the constructor of \`A\` is not public.\n  ${FACTORY("A")}`,
  ],
  [
    `${BRAND}${MARK}export async function make(): Promise<T> { return "" as T; }`,
    "3:23 A marked factory has to return the value that it makes, and not nothing or a promise.\n  Mark a function that does.",
  ],
  [
    `class A {\n${MARK}private static make(): A { return new A(); } } type T = 1;`,
    "3:16 A marked factory cannot be private or protected.\n  Make it public.",
  ],
  ["type Id = string; type T = 1;\nregister<Id>(just('a'));", `2:10 ${bare("Id", "string")}`],
  ["type Age = u8; type T = 1;\nregister<Age>(just(1));", `2:10 ${bare("Age", "u8")}`],
  [
    "type Name = NonEmpty<string>; type T = 1;\nregister<Name>(just('a'));",
    `2:10 ${bare("Name", "NonEmpty<string>")}`,
  ],
  [
    "type Id = string | number; type T = 1;\nregister<Id>(just(1));",
    `2:10 ${bare("Id", "string | number", "(string | number)")}`,
  ],
  [
    "type T = 1;\nregister(<X>(): Strategy<X[]> => just([]));",
    "2:1 A generic strategy needs one for each of its type parameters.\n  Write `register(<T>(item: Strategy<T>): Strategy<List<T>> => ...)`.",
  ],
  [
    "type Prime = number & { p: 1 }; register<Prime>(just(7 as Prime)); type T = [Odd<Prime>];",
    "Cannot derive `value[0]`: `Odd<Prime>` narrows `Prime`, which has a strategy of its own.\n  Give the narrower type one too, with `register`.",
  ],
];

const HARMLESS = [
  "/** Finds `// @derive Arbitrary`.\n * @example\n * // @derive Arbitrary\n */\nconst n = 1; type T = 1;",
  "const text = `\n// @derive Arbitary\n`; type T = 1;",
  "// derive the total from the lines\n// @derive(Debug)\n/** @format */ type T = 1;",
  `${MARK}type U<X extends 1[], O> = { a: [1, ...X]; b: Partial<O>; c: NonEmpty<X>; d: Calls<O>; e: keyof O }; type T = 1;`,
  `${MARK}enum T { A }`,
];

const subjects = new Subjects([
  ...MADE.map(([, source]) => source),
  ...ERRORS.map(([source]) => source),
  ...HARMLESS,
]);

test.each(MADE)("a value is made through %s", (_, source, simplest) => {
  const value = subjects.minimum(source) as object;
  expect(`${value.constructor.name} ${JSON.stringify(value)}`).toBe(simplest);
});

test.each(ERRORS)("%j is an error", (source, message) => {
  expect(subjects.errors(source)).toEqual([message]);
});

test.each(HARMLESS)("%j is no error", (source) => {
  expect(subjects.errors(source)).toEqual([]);
});

describe("across files", () => {
  const IMPORTS = 'import { any, anyWith, integer, just, register, type WithParams } from "arbitype";\n';
  const firstOf = (type: string, imports: string): string =>
    `${IMPORTS}${imports}\nexport const value = any<${type}>().sample(1, { seed: 1 })[0];`;
  const MODEL = 'import type { Id, Money, Hidden } from "./model";';
  const files = {
    "model.ts": `export type Id = { id: 1 | 2 | 3 };\n${MARK}export class Money { constructor(readonly cents: 5) {} }\n${MARK}class Secret {} export type Hidden = Secret;`,
    "ids.ts": `${IMPORTS}${MODEL} register<Id>(just({ id: 9 as 1 }));`,
    "setup.ts": 'import "./ids";',
    "importing.ts": firstOf("Id", `${MODEL} import "./setup";`),
    "type-only.ts": firstOf("Id", `${MODEL} import type {} from "./ids";`),
    "apart.ts": firstOf("Id", MODEL),
    "class.ts": firstOf("Money", MODEL),
    "hidden.ts": firstOf("Hidden", MODEL),
    "local.ts": `${IMPORTS}export function make() {\n${MARK}class Local { constructor(readonly a: 1) {} }\nreturn any<Local>().sample(1)[0] instanceof Local; }`,
    "params.ts":
      `${IMPORTS}type Die = WithParams<{ pips: number }, { top: number }>;\n` +
      "register<Die>(({ top = 6 }) => integer({ min: top, max: top }).map((pips) => ({ pips })));\n" +
      "export const value = [any<Die>(), anyWith<Die>({ top: 20 })].map((die) => die.sample(1)[0].pips);",
  };
  const project = new MemoryProject(files);
  const isRegistered = (from: MemoryProject, file: string): boolean =>
    from.run<{ value: { id: number } }>(file).value.id === 9;

  test("a registration holds where its file is imported, by any chain and any kind of import", () => {
    const holds = ["type-only.ts", "importing.ts", "apart.ts"].map((file) => isRegistered(project, file));
    expect(holds).toEqual([true, true, false]);
  });

  test("a registration holds everywhere if `strategies` lists its file", () => {
    expect(isRegistered(new MemoryProject(files, { strategies: ["ids.ts"] }), "apart.ts")).toBe(true);
  });

  test("a file that `strategies` lists has to exist", () => {
    const [error] = new MemoryProject(files, { strategies: ["gone.ts"] }).errors("apart.ts");
    expect(error).toMatch(
      /^apart.ts:3:22 The option `strategies` lists .*gone.ts, which is not part of the program/,
    );
  });

  test("a registration takes the parameters that `WithParams` declares", () => {
    expect([project.run("params.ts").value, project.typeErrors("params.ts")]).toEqual([[6, 20], []]);
  });

  test("a class that is imported only as a type is still reached, and its module gains no import", () => {
    expect(project.run("class.ts").value).toBeInstanceOf(project.run("model.ts").Money);
    expect(project.emit("model.ts")).not.toContain("require(");
  });

  test("a local class is the one of the running call", () => {
    const { make } = project.run<{ make(): boolean }>("local.ts");
    expect([make(), make()]).toEqual([true, true]);
  });

  test("a class that is not exported is an error", () => {
    expect(project.errors("hidden.ts")).toEqual([
      "hidden.ts:3:22 `Secret` is needed to make this value, but is not exported from model.ts.\n  Export it, or give the type a strategy with `register`.",
    ]);
  });
});
