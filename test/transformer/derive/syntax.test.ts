import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const folder = path.join(import.meta.dirname, "../../../transformer/derive/syntax");

test("no reader of syntax imports itself, by any route", () => {
  const importsOf = (name: string) =>
    Array.from(
      readFileSync(path.join(folder, name), "utf8").matchAll(/^import \{[^}]*\} from "\.\/(.*)\.js"/gm),
      ([, other]) => `${other}.ts`,
    );
  const isInCircle = (name: string) => {
    const reached = new Set(importsOf(name));
    for (const one of reached) for (const next of importsOf(one)) reached.add(next);
    return reached.has(name);
  };
  expect(importsOf("follow.ts")).toContain("hints.ts");
  expect(readdirSync(folder).filter(isInCircle)).toEqual([]);
});
