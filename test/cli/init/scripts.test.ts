import { expect, test } from "vitest";
import { Project } from "../../../cli/init/project.js";
import { testCommands } from "../../../cli/init/scripts.js";
import { folderWith, manifest } from "../sandbox.js";

test.each([
  [{ test: "vitest", lint: "eslint" }, ["vitest"]],
  [{ pretest: "tsc", test: "mocha", prebuild: "rm" }, ["tsc", "mocha"]],
  [{ test: "npm run unit", unit: "jest", other: "ava" }, ["npm", "jest"]],
  [{ "test:e2e": "ava", testing: "jest" }, ["ava"]],
])("the tests of %j run %j", (scripts, programs) => {
  const project = new Project(folderWith({ "package.json": manifest(scripts) }), "20.19.0");
  expect(testCommands(project).map(({ program }) => program)).toEqual(programs);
});
