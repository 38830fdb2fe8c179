import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { succeed } from "./project.js";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

export const manifest = JSON.parse(readFileSync(path.join(repository, "package.json"), "utf8")) as {
  version: string;
  files: string[];
  devDependencies: Record<string, string>;
};

/** Packs the present build into `folder`. It packs a copy with no scripts, so that nothing rebuilds `dist` meanwhile. */
export async function pack(folder: string): Promise<string> {
  const copy = path.join(folder, "package");
  for (const name of [...manifest.files, "README.md", "LICENSE"]) {
    const source = path.join(repository, name);
    if (existsSync(source)) cpSync(source, path.join(copy, name), { recursive: true });
  }
  writeFileSync(path.join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }, null, 2));
  await succeed("npm pack --pack-destination ..", copy);
  return path.join(folder, `arbitype-${manifest.version}.tgz`);
}

export async function install(folder: string, packages: readonly string[]): Promise<void> {
  mkdirSync(folder, { recursive: true });
  // The package `node` fetches its program in a script.
  writeFileSync(
    path.join(folder, "package.json"),
    JSON.stringify({ private: true, allowScripts: { node: true } }),
  );
  const names = packages.map((name) => `"${name}"`).join(" ");
  await succeed(`npm install --save-dev --prefer-offline --no-audit --no-fund ${names}`, folder, repository);
}
