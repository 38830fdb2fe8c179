import ts from "typescript";
import { expect, test } from "vitest";
import { brokenInternals, checkVersion } from "../../../transformer/compiler/canary.js";
import { loadToolchain } from "../../../transformer/program/typescript.js";

test("each undeclared part works in the compiler that the runners use", () => {
  expect(brokenInternals(loadToolchain().ts)).toEqual([]);
});

test("an unknown version is refused only if one of them has changed", () => {
  const later = { ...ts, version: "6.9.0", versionMajorMinor: "6.9" };
  expect(() => checkVersion(later)).not.toThrow();
  const createProgram = (...args) => {
    const program = ts.createProgram(...args);
    delete program.getTypeChecker().getUnionType;
    return program;
  };
  expect(() => checkVersion({ ...later, createProgram })).toThrow(
    /6\.9\.0, in which unionOfTypes would not work/,
  );
});
