/** Each way of loading gets a module with one thing that Node's `require` could not load. */
import { expect, test, vi } from "vitest";
import { expectLoaded, LOADED, repository, resultsOf } from "../repository.js";

vi.setConfig({ testTimeout: 300_000 });

test("with no runner", async () => {
  const project = await repository(LOADED.before, LOADED.after);
  expect(await resultsOf(project, "--jobs 1")).toEqual(LOADED.results);
});

test("with Vitest's aliases, plugins, DOM and set-up files", () => expectLoaded("checkout"));

test("a load error is shown whole, with the set-up file that failed before it", async () => {
  const source = (n: number) => ({
    "a.ts": `if (!("MODE" in globalThis)) throw new Error("Missing:\\nMODE");\nexport const one = () => ${n};`,
  });
  const project = await repository(
    {
      ...source(1),
      "vitest.config.mjs": 'export default { test: { setupFiles: "./setup.ts" } };',
      "setup.ts": 'throw new RangeError("no runner");',
    },
    source(2),
  );
  expect(await project.fail("arbitype compare")).toMatch(
    /Missing:\s+MODE\s+in a.ts\s+Before that, setup.ts failed: RangeError: no runner/,
  );
});
