import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The checkout, from any working directory. */
export const ROOT = dirname(require.resolve("arbitype/package.json"));

/** The version of a package that the checkout has installed. */
export function versionOf(name: string): string {
  const manifest = readFileSync(join(ROOT, "node_modules", name, "package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
