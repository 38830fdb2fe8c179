/** Types that other people declare: packages, the platform and React. */
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { expect, test } from "vitest";
import { ScratchStore } from "../../runtime/scratch.js";
import { MemoryProject, type Settings } from "../memory-project.js";

const KIT = `export declare class Socket { private fd; }
export interface Link { socket: Socket }
export interface Options { retries: 1 | 2; agent?: Socket; nested?: { link: Link }; mode: "auto" | Link; only?: Socket | Link }
export interface Needy { socket: Socket | Link }`;

const projectOf = (source: string, settings?: Settings, files = {}) =>
  new MemoryProject(
    {
      "node_modules/kit/index.d.ts": KIT,
      ...files,
      "main.ts": `import { any, check, draw, forAll, fromClass, integer, register, type AnyDate, type u8 } from "arbitype";\n${source}`,
    },
    settings,
  );
const sampled = <T>(header: string, type: string, settings?: Settings, files = {}) =>
  projectOf(`${header}\nexport const values = any<${type}>().sample(80, { seed: 1 });`, settings, files).run<{
    values: T[];
  }>().values;
const KIT_TYPES = 'import type { Link, Needy, Options, Socket } from "kit";';

test("what a package's type can do without is left out, with one warning", () => {
  const { warnings } = new ScratchStore();
  expect(new Set(sampled(KIT_TYPES, "Options").map((value) => JSON.stringify(value)))).toEqual(
    new Set(['{"retries":1,"mode":"auto"}', '{"retries":2,"mode":"auto"}']),
  );
  expect(warnings).toEqual([
    expect.stringMatching(
      /`Options.agent`: `Socket` is a class.[^]*`Link` in `Options.mode`[^]*`register` a strategy/,
    ),
  ]);
});

test.each(["Needy", "{ agent: Socket }", "null | Link", "[Options, Link]"])("%s stays an error", (type) => {
  expect(projectOf(`${KIT_TYPES} any<${type}>();`).errors().join()).toContain("`Socket` is a class");
});

test("an optional member under a symbol that is not exported is left out", () => {
  const { warnings } = new ScratchStore();
  const files = { "own.ts": "const cache = Symbol(); export interface Own { a: 1; [cache]?: 2 }" };
  expect(sampled('import type { Own } from "./own";', "Own", {}, files)[0]).toStrictEqual({ a: 1 });
  expect(warnings).toEqual([expect.stringContaining("`Own[cache]`: its symbol is not exported")]);
});

test.each<[string, Settings]>([
  ["the DOM", { lib: ["lib.es2023.d.ts", "lib.dom.d.ts"] }],
  ["Node", { types: ["node"] }],
])("the platform's types derive, as %s declares them", async (_, settings) => {
  const classes = [AbortSignal, Blob, File, Headers, FormData, Request, Response];
  const values = sampled<unknown[]>("", `[${classes.map(({ name }) => name).join()}]`, settings);
  expect(values.every((tuple) => tuple.every((value, at) => value instanceof classes[at]))).toBe(true);
  expect(new Set(values.map(([signal]) => (signal as AbortSignal).aborted)).size).toBe(2);
  expect(
    new Set(await Promise.all(values.map((tuple) => (tuple[5] as Request).text()))).size,
  ).toBeGreaterThan(10);
});

test("`AnyDate` may be invalid, and shrinks to that only if it matters", () => {
  const source = `export const found = [check((date: AnyDate) => date.toJSON() !== null), check((date: AnyDate) => +date < 0)].map((result) => +result.counterexample![0]);`;
  expect(projectOf(source).run().found).toEqual([NaN, 0]);
});

test("React's props derive, and render", () => {
  new ScratchStore();
  const header = `import type { ButtonHTMLAttributes, MouseEvent, ReactElement, ReactNode, Ref } from "react";
interface Props extends Pick<ButtonHTMLAttributes<HTMLButtonElement>, "onClick" | "disabled" | "aria-label"> {
  children?: ReactNode; icon: ReactElement; onClose(event: MouseEvent): void; inner?: Ref<HTMLDivElement>;
}`;
  const values = sampled<{ children: never; icon: never }>(header, "Props", {
    lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
  });
  const pages = values.map(({ children, icon }) => renderToString(createElement("p", null, icon, children)));
  expect(new Set(pages).size).toBeGreaterThan(40);
});

test.each(["abstract class", "class", "// @derive Arbitrary\nabstract class"])(
  "%j is made from its marked subclasses",
  (keyword) => {
    const header = `${keyword} Shape<T> { declare tag?: T }
// @derive Arbitrary
class Square<T> extends Shape<T> { constructor(readonly side: u8) { super(); } }
class Round extends Shape<1> {}
// @derive Arbitrary
class Circle extends Round { constructor(readonly radius: u8) { super(); } }
// @derive Arbitrary
class Other extends Shape<2> { constructor(readonly n: u8) { super(); } }`;
    expect(new Set(sampled<object>(header, "Shape<1>").map(({ constructor }) => constructor.name))).toEqual(
      new Set(["Square", "Circle"]),
    );
  },
);

test("`fromClass` makes a package's class, which is printed as that call, and the error suggests it", () => {
  const header = 'import { Decimal } from "decimal.js";';
  expect(projectOf(`${header} any<Decimal>();`).errors().join()).toContain(
    "`register<Decimal>(fromClass(Decimal))`",
  );
  const { warnings } = new ScratchStore();
  const project = projectOf(
    `${header} register<Decimal>(fromClass(Decimal)); forAll((line: { price: Decimal }) => !line.price.gte(5), { seed: 1 });`,
  );
  expect(() => project.run()).toThrow(/line = \{ price: new Decimal\((?:5n?|"5")\) \}/);
  expect(warnings).toEqual([]);
});

test.each([
  ["new Decimal(n)", "/* Decimal */ 0"],
  ["[new (class Day { toJSON() { return { n }; } })()]", "[/* Day */ { n: 0 }]"],
  ["new (class Id { toString() { return `id-${n}`; } })()", '/* Id */ "id-0"'],
  ["new (class Point { x = n })()", "/* Point */ { x: 0 }"],
])("what `map` made of %s prints as it describes itself", (made, text) => {
  const project = projectOf(
    `import { Decimal } from "decimal.js"; forAll((value = draw(integer(0, 9).map((n) => ${made}))) => false);`,
  );
  expect(() => project.run()).toThrow(`value = ${text}`);
});

test("overloads whose results would multiply without end are an error that names the function", () => {
  const overloads = Array.from({ length: 30 }, (_, n) => `(n: ${n}): { a${n}: 1 } | { b${n}: 1 };`).join("");
  expect(projectOf(`interface Many { ${overloads} } any<Many>();`).errors().join()).toContain(
    "no one result suits every overload of `Many`",
  );
});
