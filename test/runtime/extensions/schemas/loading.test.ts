import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

function run(script) {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
  const header = 'const { fromSchema, integer, tuple } = require("./dist/runtime/index.js");\n';
  return execFileSync(process.execPath, ["-e", header + script], { encoding: "utf8", env });
}

test("the built package loads the readers of schemas only once it meets one", () => {
  const script = `const isLoaded = () => Object.keys(require.cache).some((file) => /schemas.on-demand\\.js$/.test(file));
integer(0, 9).sample(1);
const before = isLoaded();
console.log(before, fromSchema(require("zod").z.literal(7)).sample(1)[0], isLoaded());`;
  expect(run(script)).toBe("false 7 true\n");
});

test("they join the runtime that is in use, although the modules were reset after it had loaded", () => {
  const script = `for (const file of Object.keys(require.cache)) delete require.cache[file];
console.log(tuple(fromSchema(require("zod").z.literal(7))).sample(1)[0]);`;
  expect(run(script)).toBe("[ 7 ]\n");
});
