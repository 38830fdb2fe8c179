import { readdirSync } from "node:fs";
import path from "node:path";
import type { Files } from "../project.js";
import { HEADERS, shop } from "../shop.js";

/** No blind search finds its bug: the numbers are computed, and a package holds one of the tests. */
const LOCK = {
  "src/lock.ts": `import { isKey } from "keys";
export function opens(code: number, key: string): boolean {
  if (code === -1) return false;
  if (code !== 70001 * Math.ceil(Math.PI * 1000)) return false;
  return isKey(key);
}`,
  "node_modules/keys/package.json": { name: "keys", version: "1.0.0" },
  "node_modules/keys/index.js": 'exports.isKey = (key) => key === [..."emases"].reverse().join("");',
  "node_modules/keys/index.d.ts": "export function isKey(key: string): boolean;",
};

function projectOn(
  toolchain: Parameters<typeof shop>[0],
  script: string,
  header: keyof typeof HEADERS,
  tests: string,
  files: Files = {},
  manifest = {},
) {
  return shop(toolchain, {
    "package.json": { name: "shop", scripts: { test: script }, ...manifest },
    "tsconfig.json": {
      compilerOptions: {
        module: "commonjs",
        target: "es2022",
        strict: true,
        skipLibCheck: true,
        types: ["node"],
      },
    },
    "test/a.test.ts": `${HEADERS[header]}\nimport { check, forAll, type u8, type u32 } from "arbitype";\nimport { opens } from "../src/lock";\n${tests}`,
    ...LOCK,
    ...files,
  });
}

export const project = projectOn.bind(undefined, "older");

export const NODE = "node --import arbitype/register --test test/*.test.ts";

/** With Node's own runner, on the checkout's build. */
export const linked = projectOn.bind(undefined, "checkout");

export const LOCKED = `test("locked", async () => {
  await forAll(async (code: u32, key: string) => {
    if (opens(code, key)) throw new Error("open");
  }, { cases: 20 });
});`;

export const GATE = `test("gate", () => { forAll((code: u32, key: string) => { if (!process.env.DOWN) opens(code, key); }); });`;

export const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath, entry.name))
    .sort();
