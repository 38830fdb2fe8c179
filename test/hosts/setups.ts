/** Projects that have a compiler of their own. */
import { expect } from "vitest";
import type { Files } from "./project.js";
import { expectFailure, failing, probe, raiseMinimum, shop, simplest, HEADERS } from "./shop.js";
import type { Toolchain } from "./toolchains.js";

interface Setup {
  script: string;
  header: keyof typeof HEADERS;
  /** Passes only under the project's own compiler, or at least shows that it still runs. */
  body?: string;
  type?: "module";
  /** How its imports end. */
  ending?: string;
  files?: Files;
  manifest?: object;
}

const tsconfig = (options: object = {}) => ({
  "tsconfig.json": {
    compilerOptions: {
      module: "commonjs",
      target: "es2022",
      strict: true,
      noUnusedLocals: true,
      skipLibCheck: true,
      types: ["node"],
      ...options,
    },
  },
});
const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true };
const METADATA = `import "reflect-metadata";
import { Status } from "../src/status";
const field: PropertyDecorator = () => {};
class Task { @field status!: Status }
if (Reflect.getMetadata("design:type", Task.prototype, "status") !== String) throw new Error("no metadata");`;
const STATUS = { "src/status.ts": 'export enum Status { Open = "open" }' };
const BABEL = {
  "babel.config.js": `module.exports = {
  presets: [["@babel/preset-env", { targets: { node: "current" } }], "@babel/preset-typescript"],
  plugins: [() => ({ visitor: { StringLiteral(path) { if (path.node.value === "before") path.node.value = "after"; } } })],
};`,
};
const JSON_IMPORT = {
  body: 'import data from "./data.json"; if (data.v !== 1) throw new Error("no data");',
  files: { "test/data.json": { v: 1 } },
};
const jest = (config: string, rest: Partial<Setup> = {}): Setup => ({
  script: "jest --runInBand",
  header: "globals",
  ...rest,
  files: { "jest.config.js": `module.exports = ${config};`, ...rest.files },
});

export const JEST: Record<string, Setup> = {
  "ts-jest": jest('{ preset: "ts-jest" }', { body: METADATA, files: { ...tsconfig(DECORATORS), ...STATUS } }),
  "ts-jest in jsdom, with its own options": jest(
    '{ testEnvironment: "jsdom", transform: { "\\\\.ts$": ["ts-jest", { tsconfig: { esModuleInterop: false } }] } }',
    {
      body: 'import * as assert from "assert"; (assert as unknown as (x: unknown) => void)(document.body);',
      files: tsconfig(),
    },
  ),
  "babel-jest with coverage": jest("{ collectCoverage: true }", {
    body: 'if ("before".length !== 5) throw new Error("no plugin");',
    files: BABEL,
  }),
  "@swc/jest with V8's coverage": jest(
    '{ collectCoverage: true, coverageProvider: "v8", transform: { "\\\\.ts$": "@swc/jest" } }',
  ),
};
const nodeTest = (command: string, rest: Partial<Setup> = {}): Setup => ({
  script: `${command} --test test/*.test.ts`,
  header: "node",
  ...rest,
});
const TS_NODE = { body: METADATA, files: { ...tsconfig(DECORATORS), ...STATUS } };
const ESM = { type: "module", ending: ".js" } as const;
export const LOADERS: Record<string, Setup> = {
  "tsx --test": nodeTest("tsx", { ...JSON_IMPORT, type: "module" }),
  "node --import tsx, CommonJS": nodeTest("node --import tsx", JSON_IMPORT),
  "node -r ts-node/register": nodeTest("node -r ts-node/register", TS_NODE),
  "node --loader ts-node/esm": nodeTest("node --enable-source-maps --loader ts-node/esm", {
    ...ESM,
    files: tsconfig({ module: "nodenext" }),
  }),
  "Mocha with ts-node": {
    script: "mocha 'test/*.test.ts'",
    header: "globals",
    ...TS_NODE,
    manifest: { mocha: { require: "ts-node/register" } },
  },
  "Mocha with tsx": {
    script: "mocha",
    header: "globals",
    type: "module",
    files: { ".mocharc.yml": "require: tsx\nextension: [ts]\n" },
  },
  "AVA with tsx": {
    script: "ava",
    header: "ava",
    type: "module",
    manifest: {
      ava: { extensions: { ts: "module" }, nodeArguments: ["--import=tsx"], workerThreads: false },
    },
  },
  "AVA with ts-node": {
    script: "ava",
    header: "ava",
    files: tsconfig(),
    manifest: { ava: { extensions: ["ts"], require: ["ts-node/register"] } },
  },
  "AVA with no loader": {
    script: "ava",
    header: "ava",
    ...ESM,
    files: { "test/own.test.js": 'import test from "ava"; test("own", (t) => t.pass());' },
  },
};
export const VITEST: Record<string, Setup> = {
  "Vitest with an alias": {
    script: "vitest run",
    header: "vitest",
    type: "module",
    body: 'import one from "virtual:one.ts"; if (one !== 1) throw new Error("no plugin");',
    files: {
      "vitest.config.ts": `const virtual = { name: "virtual", resolveId: (id) => (id === "virtual:one.ts" ? "/virtual/one.ts" : null), load: (id) => (id === "/virtual/one.ts" ? 'import "node:os"; export default 1;' : null) };
export default { plugins: [virtual], resolve: { alias: { "~": decodeURIComponent(new URL("src", import.meta.url).pathname) } } };`,
      "src/order.ts":
        'import type { Line } from "~/line";\nimport type { Price } from "~/price";\nexport interface Order { line: Line; price: Price }',
    },
  },
};
const ERASABLE = {
  "src/price.ts": "// @derive Arbitrary\nexport class Price { constructor(_cents: 5 | 10) {} }",
};
const stripping = { ending: ".ts", type: "module", files: ERASABLE } as const;
export const NEWER: Record<string, Setup> = {
  "next/jest": jest('require("next/jest")({ dir: "./" })({})', {
    body: 'import "./style.css";',
    files: { "app/page.tsx": "export default () => null;", "test/style.css": "a {}" },
  }),
  "ts-jest for ES modules": {
    script: "NODE_OPTIONS=--experimental-vm-modules jest --runInBand",
    header: "globals",
    type: "module",
    files: {
      ...tsconfig({ module: "esnext", moduleResolution: "bundler" }),
      "jest.config.js": 'export default { preset: "ts-jest/presets/default-esm" };',
    },
  },
  "Node's type stripping": nodeTest("node", stripping),
  "Mocha with Node's type stripping": { script: "mocha 'test/*.test.ts'", header: "globals", ...stripping },
  Bun: { script: "bun test", header: "bun", type: "module" },
  Deno: { script: "deno test", header: "deno", ...stripping },
  "Deno, with arbitype from a tarball": {
    script: "deno test",
    header: "deno",
    ...stripping,
    manifest: { devDependencies: { arbitype: "file:../arbitype.tgz" } },
  },
};

export function projectOf(
  toolchain: Toolchain,
  { script, header, body = "", type, ending = "", files = {}, manifest }: Setup,
) {
  const own =
    "test/own.test.js" in files
      ? {}
      : { "test/own.test.ts": `${HEADERS[header]}\n${body}\ntest("own", () => {});\nexport {};` };
  const order = `import type { Line } from "./line${ending}";\nimport type { Price } from "./price${ending}";\nexport interface Order { line: Line; price: Price }`;
  return shop(toolchain, {
    "package.json": { type, scripts: { test: script }, ...manifest },
    "src/order.ts": order,
    ...own,
    ...files,
  });
}

/** Its suite passes before and after `init`, a first property works, and an edit to a type gets through every cache. */
export async function expectJoined(toolchain: Toolchain, setup: Setup): Promise<void> {
  const project = projectOf(toolchain, setup);
  if (setup.header === "deno") await project.succeed("ln -s ../node_modules node_modules");
  await project.succeed("npm test");
  expect(await project.succeed("arbitype init")).toContain(": set up.");
  project.write({ "test/probe.test.ts": probe(setup.header, `../src/order${setup.ending ?? ""}`) });
  expect(simplest(await project.succeed("npm test"))).toEqual(["1xPrice"]);
  raiseMinimum(project);
  project.write({ "test/parcel.test.ts": failing(setup.header) });
  const output = await project.fail("npm test");
  expect(simplest(output), output).toEqual(["3xPrice"]);
  expectFailure(output, "parcel.test.ts");
  expect(project.read("arbitype-regressions/test/parcel.test.ts.txt")).toContain("weight: 200");
}
