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

export function project(
  script: string,
  header: keyof typeof HEADERS,
  tests: string,
  files: Files = {},
  manifest = {},
) {
  return shop("older", {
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

export const NODE = "node --import arbitype/register --test test/*.test.ts";
