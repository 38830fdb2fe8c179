import ts from "typescript";
import { expect, test } from "vitest";
import { hoistMocks } from "../../../transformer/hosts/jest/hoist.js";

const MOCK = 'jest.mock("m");';
const GLOBALS = 'import { jest } from "@jest/globals";';

test.each([
  [
    ['import "m";', MOCK],
    [1, 0],
  ],
  [
    ['import "m";', GLOBALS, MOCK],
    [1, 2, 0],
  ],
  [
    ['import "m";', "const n = 1;", "const f = g();", MOCK],
    [1, 3, 0, 2],
  ],
  [
    ['import "m";', 'jest.spyOn(a, "b");'],
    [0, 1],
  ],
])("%j runs in the order %j", (lines, order) => {
  const { outputText } = ts.transpileModule(lines.join("\n"), {
    compilerOptions: { module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ESNext },
    transformers: { before: [hoistMocks(ts)] },
  });
  expect(outputText.trim().split("\n")).toEqual(order.map((at) => lines[at]));
});
