import { expect, test } from "vitest";
import { expectGuarded, expectLoaded, repository, resultsOf } from "../../cli/compare/repository.js";

test.each(["node20", "node22", "typescript7"] as const)(
  "%s: an export that reaches outside is skipped, even if it catches the error",
  (toolchain) => expectGuarded(toolchain),
);

test.each(["older", "node22"] as const)("%s: modules load through the project's Vite", (toolchain) =>
  expectLoaded(toolchain),
);

test("modules load with Jest's DOM, set-up files and mapped names", async () => {
  const source = (n: number) => ({
    "a.ts": `import { one } from "~/one";\nconst start = document.title.length + (globalThis as any).ONE;\nexport const shown = () => start * one * ${n};`,
  });
  const jest = {
    testEnvironment: "jsdom",
    setupFiles: ["./setup.js"],
    moduleNameMapper: { "^~/(.*)": "<rootDir>/lib/$1" },
  };
  const project = await repository(
    {
      ...source(1),
      "package.json": { name: "shop", jest },
      "lib/one.ts": "export const one = 1;",
      "setup.js": "window.ONE = jest.fn(() => 1)();",
    },
    source(2),
    "older",
  );
  expect(await resultsOf(project)).toEqual({ shown: ["shown()", "1", "2"] });
});
