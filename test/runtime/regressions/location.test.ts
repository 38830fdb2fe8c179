import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { locate } from "../../../runtime/regressions/location.js";
import { scratchFolder } from "../scratch.js";

const SOURCE = "test/cart.test.ts";

function monorepo(): (file: string) => string {
  const root = scratchFolder();
  for (const file of [
    "package.json",
    SOURCE,
    "shop/package.json",
    `shop/${SOURCE}`,
    "shop/out/package.json",
  ]) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), "");
  }
  return (file) => path.join(root, file);
}

const locationOf = (source: string, location: string | undefined, folder = "arbitype-regressions") =>
  locate({ path: source, location, schemas: [], literals: {}, properties: [] }, folder);

test.each<[string, string, (at: (file: string) => string) => string | undefined]>([
  ["its source", "", (at) => at(`shop/${SOURCE}`)],
  ["its URL", "..", (at) => pathToFileURL(at(`shop/${SOURCE}`)).href],
  ["output below a package.json of its own", "", (at) => at("shop/out/test/cart.test.js")],
  ["a host that gives no location", "shop/test", () => undefined],
])("a test that runs from %s stores in its own package", (_, cwd, location) => {
  const at = monorepo();
  const spy = vi.spyOn(process, "cwd").mockReturnValue(at(cwd));
  onTestFinished(() => spy.mockRestore());
  expect(locationOf(SOURCE, location(at))).toEqual({
    file: at(`shop/arbitype-regressions/${SOURCE}.txt`),
    shown: `arbitype-regressions/${SOURCE}.txt`,
  });
});

test.each([
  ["../../up.ts", "__/__/up.ts.txt"],
  ["/rooted/a.ts", "rooted/a.ts.txt"],
  ["C:\\drive\\..\\a.ts", "C_/drive/__/a.ts.txt"],
])("the path %s stays inside the folder", (source, inside) => {
  const at = monorepo();
  expect(locationOf(source, at("shop/a.js"), at("saved"))?.file).toBe(at(`saved/${inside}`));
});
