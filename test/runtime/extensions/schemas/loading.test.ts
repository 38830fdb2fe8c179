import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("the built package loads the readers of schemas only once it meets one", () => {
  const script = `const { fromSchema, integer } = require("./dist/runtime/index.js");
const isLoaded = () => Object.keys(require.cache).some((file) => file.endsWith("schemas.js") && !file.includes("node_modules"));
integer(0, 9).sample(1);
const before = isLoaded();
console.log(before, fromSchema(require("zod").z.literal(7)).sample(1)[0], isLoaded());`;
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
  expect(execFileSync(process.execPath, ["-e", script], { encoding: "utf8", env })).toBe("false 7 true\n");
});
