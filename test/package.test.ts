/** The main job, on the packed package. The other hosts and versions are in `hosts/`, behind `npm run test:hosts`. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { install, manifest, pack } from "./hosts/packing.js";
import { Project } from "./hosts/project.js";

const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "arbitype-package-")));

beforeAll(async () => {
  const tools = ["typescript", "ts-patch", "vitest", "@types/node"];
  await install(folder, [
    await pack(folder),
    ...tools.map((name) => `${name}@${manifest.devDependencies[name]}`),
  ]);
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true }), 120_000);

const FILES = {
  "package.json": { type: "module" },
  "tsconfig.json": {
    compilerOptions: {
      module: "nodenext",
      rootDir: ".",
      outDir: "out",
      sourceMap: true,
      skipLibCheck: true,
      types: ["node"],
      plugins: [{ transform: "arbitype/transformer" }],
    },
    include: ["src", "test"],
  },
  "vitest.config.mts": 'import arbitype from "arbitype/vite";\nexport default { plugins: [arbitype()] };',
  "src/order.ts": `import type { u32 } from "arbitype";
// @derive Arbitrary
export interface Order { id: u32; state: "open" | "paid"; note?: string }
export class Socket { close() {} }
`,
};

/** The assertion that fails is on line 9. */
function properties(header: string, assertion: string): string {
  return `${header}
import { forAll, type Duration, type Even, type u8 } from "arbitype";
import type { Order } from "../src/order.js";
test("passes", () => {
  forAll((x: u8, d: Duration) => x < 256 && d.nanos < 1e9);
  forAll((order: Order, n: Even<number>) => order.id >= 0 && n % 2 === 0);
});
test("fails", () => forAll((x: u8) => {
  ${assertion};
}));
`;
}

const UNDERIVABLE = `import { forAll } from "arbitype";
import type { Socket } from "../src/order.js";
forAll((peer: { socket: Socket }) => {});
`;

describe.each([
  {
    host: "tspc",
    command: "tspc && node --enable-source-maps --test-reporter tap out/test/order.test.js",
    text: properties(
      'import assert from "node:assert"; import { test } from "node:test";',
      "assert(x < 200)",
    ),
    report: /# pass 1\n# fail 1/,
    place: "test/peer.test.ts(3,9): error",
  },
  {
    host: "Vitest",
    command: "vitest run",
    text: properties(
      'import { expect, test } from "vitest";',
      "expect({ small: x < 200 }).toEqual({ small: true })",
    ),
    report: /- +"small": true,\n\+ +"small": false,[^]*1 failed \| 1 passed/,
    place: "test/peer.test.ts:3:9 - error",
  },
])("$host", ({ command, text, report, place }) => {
  test("passes one property, and shrinks, locates and stores the failure of another", async () => {
    const project = new Project(folder, { ...FILES, "test/order.test.ts": text });
    const output = await project.fail(command);
    expect(output).toMatch(report);
    expect(output).toContain("x = 200");
    expect(output).toContain("test/order.test.ts:9:");
    expect(project.read("arbitype-regressions/test/order.test.ts.txt")).toMatch(
      /^cc .* # shrinks to x = 200$/m,
    );
  });

  test("fails on a type that cannot be derived, with its place and the way out", async () => {
    const output = await new Project(folder, { ...FILES, "test/peer.test.ts": UNDERIVABLE }).fail(command);
    expect(output).toContain(place);
    expect(output).toMatch(/Cannot derive `peer\.socket`.*\n.*@derive Arbitrary/);
  });
});
