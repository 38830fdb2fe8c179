const model = (n: number): string => `import type { i32, u8, u32 } from "arbitype";
import type { Customer } from "./customer.js";

export interface Line { sku: string; count: u8; price${n}: u32 }
export interface Order { customer: Customer; status: "open" | "paid" | "held${n}"; note?: string; lines: Line[] }
export type Change = { kind: "add"; line: Line } | { kind: "drop${n}"; index: u8 };
export type Sum = i32 | { left: Sum; right${n}: Sum };

export const cost = (line: Line): number => line.count * line.price${n};
export const total = (order: Order): number => order.lines.reduce((sum, line) => sum + cost(line), 0);
export const apply = (lines: Line[], change: Change): Line[] =>
  change.kind === "add" ? [...lines, change.line] : lines.filter((_, i) => i !== change.index);
export const value = (sum: Sum): number => (typeof sum === "number" ? sum : value(sum.left) + value(sum.right${n}));
export const larger = (a: number, b: number): number => Math.max(a, b, -${1000 + n});
`;

const arbitraries = (n: number): string => `const u8 = fc.nat(255);
const u32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const i32 = fc.integer();
const Line = fc.record({ sku: fc.string(), count: u8, price${n}: u32 });
const Lines = fc.array(Line);
const customer = fc.record({ id: u32, name: fc.string(), member: fc.boolean() });
const Order = fc.record(
  { customer, status: fc.constantFrom("open", "paid", "held${n}"), note: fc.string(), lines: Lines },
  { requiredKeys: ["customer", "status", "lines"] },
);
const Change = fc.oneof(
  fc.record({ kind: fc.constant("add"), line: Line }),
  fc.record({ kind: fc.constant("drop${n}"), index: u8 }),
);
const { Sum } = fc.letrec((tie) => ({
  Sum: fc.oneof({ depthSize: "small" }, i32, fc.record({ left: tie("Sum"), right${n}: tie("Sum") })),
}));
`;

/** Each parameter's type has a fast-check arbitrary of the same name. */
const PROPERTIES: [title: string, parameters: Record<string, string>, body: string][] = [
  ["larger", { a: "i32", b: "i32" }, "expect(larger(a, b)).toBe(larger(b, a))"],
  ["cost", { line: "Line" }, "expect(cost(line)).toBeGreaterThanOrEqual(0)"],
  ["total", { order: "Order" }, "expect(total(order)).toBeGreaterThanOrEqual(0)"],
  [
    "apply",
    { lines: "Lines", change: "Change" },
    "expect(apply(lines, change).length).toBeLessThan(lines.length + 2)",
  ],
  ["value", { sum: "Sum" }, "expect(Number.isInteger(value(sum))).toBe(true)"],
];

function testFile(
  n: number,
  preamble: string,
  call: (parameters: Record<string, string>, body: string) => string,
): string {
  const tests = PROPERTIES.map(
    ([title, parameters, body]) => `test("${title}", () => { ${call(parameters, body)}; });`,
  );
  return `import { expect, test } from "vitest";
import { apply, cost, larger, total, value } from "../src/model${n}.js";
${preamble}
${tests.join("\n")}
`;
}

const arbitypeTest = (n: number): string =>
  testFile(
    n,
    `import { forAll, type i32 } from "arbitype";
import type { Change, Line, Order, Sum } from "../src/model${n}.js";
type Lines = Line[];`,
    (parameters, body) =>
      `forAll((${Object.entries(parameters).map((pair) => pair.join(": "))}) => { ${body}; })`,
  );

const fastCheckTest = (n: number): string =>
  testFile(
    n,
    `import fc from "fast-check";\n${arbitraries(n)}`,
    (parameters, body) =>
      `fc.assert(fc.property(${Object.values(parameters)}, (${Object.keys(parameters)}) => { ${body}; }), { numRuns: 256 })`,
  );

function tsconfig(include: string[], plugin: boolean): string {
  const plugins = plugin ? [{ transform: "arbitype/transformer" }] : [];
  const options = { target: "es2022", module: "nodenext", strict: true, skipLibCheck: true, types: ["node"] };
  return JSON.stringify({ compilerOptions: { ...options, rootDir: ".", outDir: "out", plugins }, include });
}

const vitestConfig = (folder: string, imports: string, plugins: string): string =>
  `${imports}\nexport default { plugins: [${plugins}], test: { include: ["${folder}/*.test.ts"], testTimeout: 60_000, maxWorkers: "100%" } };\n`;

/** The project's files by path. No two modules have the same types, so none is derived for free. */
export function projectFiles(modules: number): Record<string, string> {
  const files: Record<string, string> = {
    "package.json": JSON.stringify({
      name: "generated",
      private: true,
      type: "module",
      arbitype: { edition: 2 },
    }),
    "tsconfig.json": tsconfig(["src", "test"], true),
    "tsconfig.plain.json": tsconfig(["src", "test"], false),
    "tsconfig.webhook.json": tsconfig(["webhook/derived.ts"], true),
    "tsconfig.webhook-plain.json": tsconfig(["webhook/imported.ts"], false),
    "vitest.arbitype.mjs": vitestConfig("test", 'import arbitype from "arbitype/vite";', "arbitype()"),
    "vitest.fast-check.mjs": vitestConfig("peer", "", ""),
    "webhook/imported.ts": `import type { WebhookEvent } from "@octokit/webhooks-types";
export const events: WebhookEvent[] = [];`,
    "webhook/derived.ts": `import type { WebhookEvent } from "@octokit/webhooks-types";
import { any } from "arbitype";
export const events = any<WebhookEvent>();`,
    "src/customer.ts": `import type { u32 } from "arbitype";
export interface Customer { id: u32; name: string; member: boolean }`,
  };
  for (let n = 0; n < modules; n++) {
    files[`src/model${n}.ts`] = model(n);
    files[`test/model${n}.test.ts`] = arbitypeTest(n);
    files[`peer/model${n}.test.ts`] = fastCheckTest(n);
  }
  return files;
}
