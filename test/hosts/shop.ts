/** The project that the hosts are tried on. Its test reaches `Line` through two type-only imports. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, inject, onTestFinished } from "vitest";
import { repository } from "./packing.js";
import { Project, type Files } from "./project.js";
import type { Toolchain } from "./toolchains.js";

export const SOURCES = {
  "src/line.ts": `export interface Line {
  /** @minimum 1 @maximum 9 @multipleOf 1 */
  count: number;
}
`,
  "src/price.ts": `// @derive Arbitrary
export class Price {
  constructor(readonly cents: 5 | 10) {}
}
`,
  "src/order.ts": `import type { Line } from "./line.js";
import type { Price } from "./price.js";
export interface Order { line: Line; price: Price }
`,
};

export const HEADERS = {
  vitest: 'import { test } from "vitest";',
  node: 'import { test } from "node:test";',
  globals: "declare function it(name: string, body: () => void): void; const test = it;",
  ava: 'import ava from "ava"; const test = (name: string, body: () => void) => ava(name, (t) => { body(); t.pass(); });',
  bun: 'import { test } from "bun:test";',
  deno: "const test = Deno.test;",
  none: "const test = (_name: string, body: () => void) => body();",
};

type Header = keyof typeof HEADERS;

/** Prints the simplest order, which shows the schema that the test was given. */
export function probe(header: Header, order = "../src/order.js"): string {
  return `${HEADERS[header]}
import { check } from "arbitype";
import type { Order } from "${order}";
test("probe", () => {
  const [order] = check((_order: Order) => false, { persist: false }).counterexample as [Order];
  console.log("simplest:", order.line.count + "x" + order.price.constructor.name);
});
`;
}

/** Throws on line 7. */
export function failing(header: Header): string {
  return `${HEADERS[header]}
import { forAll, type u8 } from "arbitype";
interface Parcel {
  weight: u8;
}
test("parcels are light", () => forAll((parcel: Parcel) => {
  if (parcel.weight >= 200) throw new Error("too heavy");
}));
`;
}

export function expectFailure(output: string, file: string): void {
  expect(output).toContain("parcel = { weight: 200 }");
  expect(output, output).toContain(`${file}:7:`);
}

export function simplest(output: string): string[] {
  return [...output.matchAll(/simplest: (\d\w+)/g)].map((match) => match[1]);
}

/** A folder in which the checkout's own build stands for the installed package, for the tests that need no other tool. */
function linkedCheckout(): string {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "arbitype-linked-")));
  onTestFinished(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  const modules = path.join(folder, "node_modules");
  mkdirSync(path.join(modules, ".bin"), { recursive: true });
  symlinkSync(repository, path.join(modules, "arbitype"));
  for (const name of ["@types", "vite", "happy-dom"])
    symlinkSync(path.join(repository, "node_modules", name), path.join(modules, name));
  const script = `#!/bin/sh\nexec node "${path.join(repository, "dist/cli/main.js")}" "$@"\n`;
  writeFileSync(path.join(modules, ".bin/arbitype"), script, { mode: 0o755 });
  return folder;
}

export function folderOf(toolchain: Toolchain | "checkout"): string {
  if (toolchain === "checkout") return linkedCheckout();
  return path.join(inject("toolchains"), toolchain);
}

export function shop(toolchain: Toolchain | "checkout", files: Files, name?: string): Project {
  return new Project(folderOf(toolchain), { "package.json": { type: "module" }, ...SOURCES, ...files }, name);
}

export const raiseMinimum = (project: Project) => project.edit("src/line.ts", "@minimum 1", "@minimum 3");
export const unmarkPrice = (project: Project) =>
  project.edit("src/price.ts", "// @derive Arbitrary", "// plain");
export const markPrice = (project: Project) =>
  project.edit("src/price.ts", "// plain", "// @derive Arbitrary");

/** What every host says once `Price` has lost its mark. */
export const UNMARKED = /Cannot derive `_order\.price`/;

/** Runs `command` on a cold cache, and again after each change to a type that the probe does not import itself. */
export async function expectFreshRuns(project: Project, command: string): Promise<void> {
  expect(simplest(await project.succeed(command))).toEqual(["1xPrice"]);
  raiseMinimum(project);
  expect(simplest(await project.succeed(command))).toEqual(["3xPrice"]);
  unmarkPrice(project);
  expect(await project.fail(command)).toMatch(
    new RegExp(String.raw`probe\.test\.ts\W5\W\d+.*${UNMARKED.source}`),
  );
  markPrice(project);
  expect(simplest(await project.succeed(command))).toEqual(["3xPrice"]);
}

/** The same changes under a watch, which starts with the error. */
export async function expectFreshWatch(project: Project, command: string): Promise<void> {
  unmarkPrice(project);
  const until = project.watch(command);
  await until(UNMARKED);
  markPrice(project);
  expect(simplest(await until(/simplest: \d/))).toContain("1xPrice");
  raiseMinimum(project);
  expect(simplest(await until(/simplest: 3/)).at(-1)).toBe("3xPrice");
  unmarkPrice(project);
  await until(UNMARKED);
}
