import { describe, expect, test } from "vitest";
import {
  expectFailure,
  expectFreshRuns,
  expectFreshWatch,
  failing,
  probe,
  shop,
  simplest,
  SOURCES,
} from "./shop.js";

function files(test: object = {}, plugins = "arbitype()") {
  return {
    "vitest.config.mts": `import arbitype from "arbitype/vite";
export default { plugins: [${plugins}], test: ${JSON.stringify({ reporters: ["verbose"], ...test })} };`,
    "test/probe.test.ts": probe("vitest"),
  };
}

test.each([
  ["Vitest 4 on TypeScript 5", "node20"],
  ["Vitest 5 on TypeScript 6", "node22"],
  ["Vitest 5 on TypeScript 7", "typescript7"],
] as const)("init, then npm test, with %s", async (_, toolchain) => {
  const project = shop(toolchain, {
    "package.json": { type: "module", scripts: { test: "vitest run --reporter verbose" } },
    "tsconfig.json": {
      compilerOptions: { module: "nodenext", strict: true, noEmit: true, skipLibCheck: true },
    },
    "test/probe.test.ts": probe("vitest"),
    "test/parcel.test.ts": failing("vitest"),
  });
  await project.succeed("arbitype init");
  const output = await project.fail("npm test");
  expect(simplest(output)).toEqual(["1xPrice"]);
  expectFailure(output, "test/parcel.test.ts");
  expect(output).not.toContain("Caused by");
  expect(await project.succeed("tsc")).toBe("");
});

test("the hosts' declarations pass TypeScript 7 without skipLibCheck", async () => {
  const entries = ["", "/vite", "/jest", "/register", "/rewrite", "/loader"];
  const project = shop("typescript7", {
    "tsconfig.json": {
      compilerOptions: { module: "nodenext", noEmit: true, types: ["node"] },
      files: ["all.ts"],
    },
    "all.ts": entries.map((entry) => `import "arbitype${entry}";`).join("\n"),
  });
  expect(await project.succeed("tsc")).toBe("");
});

describe.each([
  ["Vitest 4", "node20", { experimental: { fsModuleCache: true } }],
  ["Vitest 5", "node22", { fsModuleCache: true }],
] as const)("%s", (_, toolchain, caching) => {
  test("a change to a type gets through the module cache", async () => {
    await expectFreshRuns(shop(toolchain, files(caching)), "vitest run");
  });

  test.each(["the root", "a project"])(
    "watch mode runs a test in %s again when its types change",
    async (place) => {
      const project = shop(toolchain, files(caching));
      if (place === "a project") {
        project.write({
          "vitest.config.mts":
            'export default { test: { reporters: ["verbose"], projects: ["./vitest.unit.config.mts"] } };',
          "vitest.unit.config.mts": files()["vitest.config.mts"],
        });
      }
      await expectFreshWatch(project, "vitest --watch");
    },
  );

  test("init sets up each of `projects`, and each package keeps its own regressions", async () => {
    const member = (name: string) => ({
      [`packages/${name}/package.json`]: { name, type: "module" },
      [`packages/${name}/tsconfig.json`]: {},
      [`packages/${name}/parcel.test.ts`]: failing("vitest"),
    });
    const project = shop(toolchain, {
      "package.json": { type: "module", scripts: { test: "vitest run" } },
      "vitest.config.ts": `export default { test: { projects: [
  { test: { name: "a", root: "packages/a" } },
  { extends: true, test: { name: "b", include: ["packages/b/*.test.ts"] } },
] } };`,
      ...member("a"),
      ...member("b"),
    });
    await project.succeed("arbitype init");
    expect(await project.fail("npm test")).toMatch(/Tests +2 failed \(2\)/);
    for (const name of ["a", "b"])
      expect(project.read(`packages/${name}/arbitype-regressions/parcel.test.ts.txt`)).toContain(
        "weight: 200",
      );
  });

  test("coverage counts the user's lines, with the plugin listed twice", async () => {
    const coverage = { enabled: true, include: ["src/**"], reporter: ["json-summary"] };
    const project = shop(toolchain, {
      ...files({ coverage }, "arbitype(), arbitype()"),
      "src/samples.ts": `import { any } from "arbitype";
import type { Line } from "./line.js";
export const lines = any<Line>().sample(1);
export function unused() {
  return 1;
}`,
      "test/samples.test.ts": `import { test } from "vitest"; import "../src/samples.js"; test("loads", () => {});`,
    });
    expect(simplest(await project.succeed("vitest run"))).toEqual(["1xPrice"]);
    const summary = JSON.parse(project.read("coverage/coverage-summary.json"));
    expect(summary[`${project.root}/src/samples.ts`]).toMatchObject({
      lines: { total: 2, covered: 1 },
      functions: { total: 1, covered: 0 },
    });
  });

  test("browser mode reports a failure from Chromium", async () => {
    const pages = {
      "vitest.config.mts": `import { playwright } from "@vitest/browser-playwright";
import arbitype from "arbitype/vite";
const launchOptions = { executablePath: process.env.CHROMIUM, args: ["--disable-gpu", "--disable-quic"] };
const browser = { enabled: true, headless: true, screenshotFailures: false, instances: [{ browser: "chromium" }] };
export default {
  plugins: [arbitype()],
  test: { reporters: ["verbose"], browser: { ...browser, provider: playwright({ launchOptions }) } },
};`,
      "test/probe.test.ts": probe("vitest"),
      "test/parcel.test.ts": failing("vitest"),
      "test/property.test.ts": `import { any, check, draw, type Scheduler, type u8 } from "arbitype";
import { property } from "arbitype/vitest";
import { expect, test } from "vitest";
test("a scheduler tries both orders, and sees a deadlock", async () => {
  const winners = new Set<string>();
  await check(async (s: Scheduler) => {
    const echo = s.wrap(async (text: string) => text);
    winners.add(await s.run(Promise.race([echo("a"), echo("b")])));
  }).then(({ ok }) => expect([ok, winners.size]).toEqual([true, 2]));
  const { cause } = await check((s: Scheduler) => s.run(new Promise<void>(() => {})));
  expect((cause as Error).name).toBe("Deadlock");
});
property("runs in a page", (x: u8, y = draw(any<u8>())) => x + y <= 510 && typeof document === "object");`,
    };
    // In a browser, Vitest 4 maps no error to its line below a folder whose name has a space.
    const project = shop(toolchain, pages, "page-");
    const output = await project.fail('CHROMIUM="${CHROMIUM:-$(command -v chromium)}" vitest run');
    expect(simplest(output), output).toEqual(["1xPrice"]);
    expectFailure(output, "test/parcel.test.ts");
    expect(output).toMatch(/Tests +1 failed \| 3 passed/);
    expect(output).not.toMatch(/reload|❯ .*arbitype\/dist/i);
  });
});

test("the option `strategies` makes a registration hold everywhere", async () => {
  const project = shop("node22", {
    ...files({}, 'arbitype({ strategies: "test/strategies.ts" })'),
    "src/price.ts": SOURCES["src/price.ts"].replace("// @derive Arbitrary", ""),
    "test/strategies.ts": `import { just, register } from "arbitype";
import { Price } from "../src/price.js";
register<Price>(just(new Price(5)));`,
  });
  expect(simplest(await project.succeed("vitest run"))).toEqual(["1xPrice"]);
});

test("a CommonJS package loads the plugin and `property`, and checks their types", async () => {
  const project = shop("node20", {
    "package.json": { type: "commonjs" },
    "tsconfig.json": {
      compilerOptions: { module: "nodenext", strict: true, noEmit: true, skipLibCheck: true },
    },
    "vitest.config.ts": `import arbitype from "arbitype/vite";
import { defineConfig } from "vitest/config";
export default defineConfig({ plugins: [arbitype()] });`,
    "test/bytes.test.ts": `import type { u8 } from "arbitype";
import { property } from "arbitype/vitest";
property("fits a byte", (x: u8) => x < 256);`,
  });
  expect(await project.succeed("tsc && vitest run")).toMatch(/Tests +1 passed/);
});
