import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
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
  // Bun and Deno put their programs in place with a script.
  writeFileSync(
    path.join(folder, "package.json"),
    JSON.stringify({ private: true, allowScripts: { bun: true, deno: true } }),
  );
  const names = packages.map((name) => `"${name}"`).join(" ");
  await succeed(`npm install --save-dev --prefer-offline --no-audit --no-fund ${names}`, folder, repository);
}

/** Makes conda-forge's build of Node the one that the projects in `folder` run. */
export async function installNode(folder: string, version: string): Promise<void> {
  await succeed(
    `micromamba create -q -y -p ./runtime --override-channels -c conda-forge nodejs=${version}`,
    folder,
  );
  symlinkSync(path.join(folder, "runtime/bin/node"), path.join(folder, "node_modules/.bin/node"));
}
