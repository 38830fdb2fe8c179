import { expect, test } from "vitest";
import { expectJoined, JEST, NEWER, projectOf } from "./setups.js";
import { probe } from "./shop.js";

test.each(Object.entries(JEST))("Jest 29 keeps %s", (_, setup) => expectJoined("older", setup));
test.each(Object.entries(JEST))("Jest 30 keeps %s", (_, setup) => expectJoined("newer", setup));

test("ts-jest still reports a type error in a file with a property, at its place", async () => {
  const project = projectOf("newer", JEST["ts-jest"]);
  await project.succeed("arbitype init");
  project.write({
    "test/probe.test.ts": `${probe("globals", "../src/order")}export const wrong: string = 1;`,
  });
  const output = await project.fail("jest probe");
  expect(output.match(/probe\.test\.ts:\d+:\d+ - error TS\d+/g)).toEqual([
    "probe.test.ts:8:14 - error TS2322",
  ]);
});

test("an inline snapshot after a call is written in its place", async () => {
  const project = projectOf("newer", JEST["@swc/jest with V8's coverage"]);
  await project.succeed("arbitype init");
  project.write({
    "test/a.test.ts":
      'import { check } from "arbitype";\nit("a", () => { expect(check((b: boolean) => true).cases).toMatchInlineSnapshot(); });',
  });
  await project.succeed("jest a.test --ci=false");
  expect(project.read("test/a.test.ts")).toContain("toMatchInlineSnapshot(`2`)");
});

/** Keeps what each transformer hands to Jest, whichever way it was reached. */
const SPY = `const vm = require("node:vm"), fs = require("node:fs");
const keep = (code, { filename }) => /test\\/own|src\\/status/.test(filename) && fs.appendFileSync(process.env.OUT, code);
const { compileFunction, Script } = vm;
vm.compileFunction = (code, names, options) => (keep(code, options), compileFunction(code, names, options));
vm.Script = class extends Script { constructor(code, options = {}) { keep(code, options); super(code, options); } };`;

test.each([...Object.entries(JEST), ["next/jest", NEWER["next/jest"]] as const])(
  "a file with no call comes out of %s byte for byte as before",
  async (_, setup) => {
    const project = projectOf("newer", { ...setup, files: { ...setup.files, "spy.cjs": SPY } });
    const compiled = async (name: string) => {
      await project.succeed(`OUT=${name} NODE_OPTIONS="-r ./spy.cjs" jest --runInBand --no-cache`);
      return project.read(name);
    };
    const before = await compiled("before.txt");
    await project.succeed("arbitype init");
    expect(before).toContain("own");
    expect(await compiled("after.txt")).toBe(before);
  },
);
