import { cpSync, existsSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, inject, test } from "vitest";
import { repository } from "./packing.js";
import { Project, succeed } from "./project.js";
import { folderOf, probe, shop, simplest, SOURCES } from "./shop.js";

const tarball = inject("tarball");

test("publint finds nothing", async () => {
  expect(await succeed(`publint run --strict --level warning "${tarball}"`, folderOf("packaging"))).toContain(
    "All good",
  );
});

test("it has the manual, and none of the caches that running the examples leaves", async () => {
  const files = await succeed(`tar -tzf "${tarball}"`, folderOf("packaging"));
  expect(files).toContain("package/docs/quick.md");
  expect(files).not.toContain("node_modules");
});

test("the types resolve for each way of importing", async () => {
  expect(await succeed(`attw "${tarball}"`, folderOf("packaging"))).toContain("No problems found");
});

test.each(["node20", "node22"] as const)(
  "import and require give one runtime, and no compiler, on %s",
  async (toolchain) => {
    const project = shop(toolchain, {
      "main.mjs": `import { createRequire } from "node:module";
import * as imported from "arbitype";
const require = createRequire(import.meta.url);
const required = require("arbitype");
console.log(Object.keys(required).filter((name) => imported[name] !== required[name]), typeof imported.forAll);
console.log(Object.keys(require.cache).filter((file) => /transformer|ts-morph|typescript/.test(file)));
console.log(typeof require("arbitype/transformer"), typeof (await import("arbitype/jest")).default.createTransformer, typeof require("arbitype/vite"));`,
    });
    expect(await project.succeed("node main.mjs")).toBe("[] function\n[]\nfunction function function\n");
  },
);

test("the runtime bundles for a browser, and runs with nothing of Node's", async () => {
  const project = shop("packaging", {
    "main.ts": probe("none", "./src/order.js"),
    "vite.config.mjs": `import arbitype from "arbitype/vite";
export default { plugins: [arbitype()], build: { minify: false, lib: { entry: "main.ts", name: "main", fileName: "main", formats: ["iife"] } } };`,
    "page.cjs": `const code = require("node:fs").readFileSync("dist/main.iife.js", "utf8");
require("node:vm").runInNewContext(code, { console, performance, setTimeout, clearTimeout, URL, TextEncoder, TextDecoder });`,
  });
  expect(await project.succeed("vite build")).not.toContain("externalized");
  expect(simplest(await project.succeed("node page.cjs"))).toEqual(["1xPrice"]);
});

/** A repository of the working tree, as it would be if it were committed now. */
async function gitUrl(project: Project): Promise<string> {
  const folder = path.join(project.root, ".repository");
  for (const name of (
    await succeed("git ls-files -z --cached --others --exclude-standard", repository)
  ).split("\0")) {
    const file = path.join(repository, name);
    if (name !== "" && existsSync(file)) cpSync(file, path.join(folder, name));
  }
  await succeed(
    "git init -q && git add . && git -c user.name=test -c user.email=test@example.com commit -qm all",
    folder,
  );
  return `git+${pathToFileURL(folder)}#${(await succeed("git rev-parse HEAD", folder)).trim()}`;
}

test.each([
  ["npm", "a git URL"],
  ["pnpm", "a tarball"],
  ["pnpm", "a git URL"],
])("%s installs it from %s", { timeout: 300_000 }, async (manager, from) => {
  // It lies beside the toolchains, so it can reach no package that it does not install.
  const project = new Project(inject("toolchains"), {
    ...SOURCES,
    "package.json": { scripts: { test: "node --test" } },
    "test/probe.test.ts": probe("node"),
  });
  const source = from === "a tarball" ? tarball : await gitUrl(project);
  // pnpm asks before it lets a git dependency build itself.
  if (manager === "pnpm" && source !== tarball)
    project.write({ "pnpm-workspace.yaml": `onlyBuiltDependencies: ["arbitype@${source}"]` });
  const program = manager === "npm" ? "npm" : `"${folderOf("packaging")}/node_modules/.bin/pnpm"`;
  await project.succeed(`${program} add -D --prefer-offline "${source}" && ${program} exec arbitype init`);
  expect(simplest(await project.succeed(`${program} test`))).toEqual(["1xPrice"]);
});

test("under Yarn's Plug'n'Play, packages' types, @types and a shared tsconfig are found", async () => {
  const project = new Project(inject("toolchains"), {
    "package.json": { type: "module", scripts: { test: "vitest run" } },
    "yarn.lock": "",
    "tsconfig.json": { extends: "@tsconfig/node22/tsconfig.json" },
    "a.test.ts": `import { forAll } from "arbitype"; import { test } from "vitest";
import type { Point } from "geojson"; import type { UrlObject } from "node:url";
test("a", () => forAll((point: Point, _: UrlObject) => point.coordinates.length < 1, { persist: false }));`,
  });
  const bin = `${folderOf("node22")}/node_modules/.bin`;
  const settings = 'YARN_NPM_REGISTRY_SERVER="$(npm config get registry)" YARN_ENABLE_IMMUTABLE_INSTALLS=0';
  const yarn = `PATH="${bin}:$PATH" ${settings} "${folderOf("packaging")}/node_modules/.bin/yarn"`;
  const packages = "vite@8 vitest@4 @types/node@22 @types/geojson @tsconfig/node22";
  await project.succeed(`${yarn} add -D "arbitype@file:${tarball}" ${packages} && ${yarn} arbitype init`);
  expect(await project.fail(`${yarn} test`)).toContain("coordinates: [0]");
});

test.each([
  [4, "node20"],
  [5, "node22"],
] as const)("values shrink both ways across the bridge to fast-check %i", async (_, toolchain) => {
  const text = `import * as fc from "fast-check";
import { any, check, draw, type u8 } from "arbitype";
import { fromFastCheck, toFastCheck } from "arbitype/fast-check";
const exported: fc.Arbitrary<u8[]> = toFastCheck(any<u8[]>());
const ours = check((x = draw(fromFastCheck(fc.nat(1000)))) => x < 300, { persist: false });
const small = fc.asyncProperty(exported, async (xs) => xs.every((x) => x < 200));
fc.assert(small, { seed: 1 }).catch((error) => console.log(/Counterexample: (.*)/.exec(error.message)?.[1], ours.counterexample));`;
  const project = shop(toolchain, {
    "tsconfig.json": { compilerOptions: { module: "nodenext", strict: true, noEmit: true, types: [] } },
    "main.mts": text,
    "main.cts": text,
  });
  for (const file of ["main.mts", "main.cts"])
    expect(await project.succeed(`node --import arbitype/register ${file}`)).toBe("[[200]] [ 300 ]\n");
  expect(await project.succeed("tsc")).toBe("");
});
