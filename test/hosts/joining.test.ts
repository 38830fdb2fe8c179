import { expect, test } from "vitest";
import { expectJoined, LOADERS, NEWER, VITEST } from "./setups.js";
import { shop } from "./shop.js";

// Node 22 has other hooks than Node 20, so the loaders that use them differently are tried on both.
const onBoth = Object.entries(LOADERS).filter(([name]) =>
  /^(?:tsx|node --loader|Mocha with ts-node|AVA with no)/.test(name),
);

test.each([...Object.entries(LOADERS), ...Object.entries(VITEST)])("Node 20, Vitest 2: %s", (_, setup) =>
  expectJoined("older", setup),
);
test.each([...onBoth, ...Object.entries({ ...VITEST, ...NEWER })])("Node 22, Vitest 3: %s", (_, setup) =>
  expectJoined("newer", setup),
);

test.each(["older", "newer"] as const)(
  "`property` runs hooks for each case under the %s Vitest",
  async (toolchain) => {
    const project = shop(toolchain, {
      "package.json": { type: "module", scripts: { test: "vitest run" } },
      "vitest.workspace.ts": 'export default [{ test: { name: "unit" } }];',
    });
    await project.succeed("arbitype init");
    project.write({
      "a.test.ts": `import { beforeEach, expect, test } from "vitest";
import { property } from "arbitype/vitest";
let log = "";
beforeEach(() => void (log += "("));
property("hooks", (_flag: boolean) => void (log += "c"));
test("has run them", () => expect(log).toBe("(c(c("));`,
    });
    expect(await project.succeed("npm test")).toContain("2 passed");
  },
);

test.each([
  ["no set-up", "node --import tsx a.ts", "This command did not load arbitype"],
  [
    "the wrong order",
    "node --import tsx --import arbitype/rewrite a.ts",
    "name `arbitype/rewrite` before that loader",
  ],
  ["JavaScript", "node --import arbitype/register a.js", "It is in JavaScript"],
])("a call that was not transformed is explained: %s", async (_, command, message) => {
  const call = 'import { forAll } from "arbitype"; forAll(() => true);';
  expect(await shop("older", { "a.ts": call, "a.js": call }).fail(command)).toContain(message);
});
