/** A temporary project whose test file is test/a.ts. */
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { flush } from "../../../transformer/program/cache.js";
import { Workspace } from "../../../transformer/program/workspace.js";
import { folderWith, type Files } from "../../cli/sandbox.js";

export const json = JSON.stringify;
export const config = (compilerOptions: object, rest = {}) =>
  json({ compilerOptions: { lib: ["es5"], ...compilerOptions }, ...rest });
export const probe = (from: string) =>
  `import { any } from "arbitype"; import type { T } from "${from}"; any<T>();`;
export const declares = (key: string) => `export interface T { ${key}: 1 }`;
export const augments = (from: string, key: string) =>
  `import "${from}"; declare module "${from}" { interface T { ${key}: 1 } }`;

export class Shop {
  readonly root: string;

  constructor(files: Files) {
    this.root = folderWith({
      "package.json": json({ name: "shop" }),
      "test/tsconfig.json": config({}),
      ...files,
    });
    // Before the folder is removed, or the write would bring it back.
    onTestFinished(() => flush(true));
    mkdirSync(path.join(this.root, "node_modules"), { recursive: true });
    symlinkSync(path.join(import.meta.dirname, "../../.."), path.join(this.root, "node_modules/arbitype"));
  }

  write(files: Files): this {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(this.root, name)), { recursive: true });
      writeFileSync(path.join(this.root, name), text);
    }
    return this;
  }

  link(name: string, target: string): this {
    rmSync(path.join(this.root, "node_modules", name), { force: true });
    symlinkSync(target, path.join(this.root, "node_modules", name));
    return this;
  }

  /** As a new process would make it, with only the disk cache to go by. */
  workspace(): Workspace {
    flush(true);
    return new Workspace(`${this.root}/test`, `${this.root}/test/tsconfig.json`, [], false, []);
  }

  /** The path and the text of a file, as a workspace is given them. */
  file(name = "test/a.ts"): [string, string] {
    return [`${this.root}/${name}`, readFileSync(`${this.root}/${name}`, "utf8")];
  }

  table(): string {
    const { rewrite, errors } = this.workspace().resultFor(...this.file());
    expect(errors).toEqual([]);
    return rewrite?.table as string;
  }

  /** The same from a cold cache. */
  coldTable(): string {
    flush(true);
    rmSync(path.join(this.root, "node_modules/.cache"), { recursive: true });
    return this.table();
  }

  keys(): string[] {
    return Array.from(this.table().matchAll(/key:"(\w+)"/g), ([, key]) => key).sort();
  }
}
