/** The shapes that real projects have, in each host that reads a tsconfig itself. */
import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Files } from "./project.js";
import { expectFailure, failing, HEADERS, probe, shop, simplest, SOURCES } from "./shop.js";

const HOSTS = {
  vitest: { header: "vitest", command: "vitest run --reporter verbose" },
  register: { header: "globals", command: "mocha -n import=arbitype/register */test/*.test.*" },
  jest: { header: "globals", command: "jest --runInBand" },
} as const;

const CONFIGS = {
  "vitest.config.mts": 'import arbitype from "arbitype/vite"; export default { plugins: [arbitype()] };',
  "jest.config.json": { transform: { "\\.[cm]?tsx?$": "arbitype/jest" } },
};

const asWindowsSavesIt = (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
const under = (folder: string, files: Files) =>
  Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content] as const);

/** Each is a folder of one project, so that a host starts only once. */
function shapes(header: keyof typeof HEADERS): Record<string, Files> {
  const plain = probe(header);
  const aliased = probe(header, "@/order");
  return {
    "no tsconfig": { "test/a.test.ts": plain },
    "comments and extends": {
      "tsconfig.json":
        '// The base has the paths.\n{ "extends": "./config/base.json", /* empty */ "compilerOptions": {}, }',
      "config/base.json": { compilerOptions: { paths: { "@/*": ["../src/*"] } } },
      "test/a.test.ts": aliased,
    },
    "empty root": {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": {
        compilerOptions: { composite: true, paths: { "@/*": ["./src/*"] } },
        include: ["src", "test"],
      },
      "test/a.test.ts": aliased,
    },
    "outside include": {
      "tsconfig.json": {
        compilerOptions: { rootDir: "src", baseUrl: ".", paths: { "@/*": ["src/*"] } },
        include: ["src"],
      },
      "test/a.test.ts": aliased,
    },
    verbatim: {
      "tsconfig.json": { compilerOptions: { verbatimModuleSyntax: true, module: "nodenext" } },
      "test/a.test.ts": plain,
    },
    "not strict": {
      "tsconfig.json": { compilerOptions: { strict: false, target: "es5", module: "commonjs" } },
      "test/a.test.ts": `${plain}test("keeps null", () => {
  if (check((x: 1 | null) => x !== null, { persist: false }).ok) throw new Error("null was dropped");
});`,
    },
    windows: {
      "tsconfig.json": asWindowsSavesIt('{\n"compilerOptions": { "paths": { "@/*": ["./src/*"] } }\n}'),
      ...Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [name, asWindowsSavesIt(text)])),
      "test/a.test.ts": asWindowsSavesIt(aliased),
    },
    extensions: { "test/a.test.tsx": plain, "test/b.test.mts": plain, "test/c.test.cts": plain },
  };
}

describe.each(Object.entries(HOSTS))("%s", (name, { header, command }) => {
  test("reads every shape of project", async () => {
    const files = Object.entries(shapes(header)).flatMap(([folder, own]) =>
      under(folder, { ...SOURCES, ...own }),
    );
    const project = shop("node22", { ...CONFIGS, "package.json": {}, ...Object.fromEntries(files) });
    // Vitest refuses `import` in a .cts file before any plugin sees it.
    if (name === "vitest") rmSync(`${project.root}/extensions/test/c.test.cts`);
    const count = name === "vitest" ? 9 : 10;
    expect(simplest(await project.succeed(command))).toEqual(Array(count).fill("1xPrice"));
  });
});

test("tspc compiles .tsx, .mts and .cts with a byte-order mark and CRLF, with no `strict`", async () => {
  const options = {
    module: "nodenext",
    jsx: "react",
    strict: false,
    skipLibCheck: true,
    types: [],
    rootDir: ".",
    outDir: "out",
  };
  const text = asWindowsSavesIt(shapes("none")["not strict"]["test/a.test.ts"] as string);
  const project = shop("node22", {
    "package.json": {},
    "base.json": { compilerOptions: { plugins: [{ transform: "arbitype/transformer" }] } },
    "tsconfig.json": { extends: "./base.json", compilerOptions: options },
    "test/a.tsx": text,
    "test/b.mts": text,
    "test/c.cts": text,
  });
  const output = await project.succeed("tspc && cd out/test && node a.js && node b.mjs && node c.cjs");
  expect(simplest(output)).toEqual(Array(3).fill("1xPrice"));
});

test("every host replays the same regression file, from any folder", async () => {
  const options = {
    module: "nodenext",
    skipLibCheck: true,
    types: [],
    rootDir: ".",
    outDir: "out",
    sourceMap: true,
  };
  const project = shop("node22", {
    ...CONFIGS,
    "package.json": {},
    "tsconfig.json": { compilerOptions: { ...options, plugins: [{ transform: "arbitype/transformer" }] } },
    "test/parcel.test.ts": asWindowsSavesIt(failing("globals")),
    "it.cjs": "globalThis.it = (_name, body) => body();",
  });
  const file = "arbitype-regressions/test/parcel.test.ts.txt";
  expect(await project.fail("vitest run --globals")).toContain(`Saved to ${file}`);
  const saved = project.read(file);
  for (const command of [
    "cd src && vitest run --globals --root ..",
    "cd test && mocha -n import=arbitype/register parcel.test.ts",
    "cd src && jest --rootDir ..",
    'tspc && here="$PWD" && cd .. && node --enable-source-maps -r "$here/it.cjs" "$here/out/test/parcel.test.js"',
  ]) {
    const output = await project.fail(command);
    expectFailure(output, "parcel.test.ts");
    expect(output, command).toMatch(/Property failed on .*regression/);
    expect(project.read(file)).toBe(saved);
  }
});
