import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageAround } from "../compiler/package-root.js";
import { hash, stampOf } from "./files.js";

let version: string | undefined;

/** Differs between any two builds of arbitype, even of one version number. */
function ownVersion(): string {
  const root = path.join(__dirname, "../..");
  const files = (folder: string): string[] =>
    readdirSync(path.join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.m?js$/.test(name))
      .map((name) => path.join(root, folder, name));
  return (version ??= hash([...files("transformer"), ...files("runtime")].map(stampOf).join()));
}

/** JSON on disk, in `node_modules/.cache/arbitype`. Losing any of it costs time and nothing else. */
export class DiskCache {
  private readonly folder: string;

  constructor(near: string) {
    this.folder = path.join(packageAround(near)?.root ?? near, "node_modules/.cache/arbitype");
  }

  private fileFor(key: string): string {
    return path.join(this.folder, `${hash(key)}.json`);
  }

  read<T>(key: string): T | undefined {
    try {
      const stored = JSON.parse(readFileSync(this.fileFor(key), "utf8")) as { version: string; value: T };
      return stored.version === ownVersion() ? stored.value : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, value: unknown): void {
    const file = this.fileFor(key);
    const temporary = `${file}.${process.pid}.${Math.random().toString(36).slice(2)}`;
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(temporary, JSON.stringify({ version: ownVersion(), value }));
      renameSync(temporary, file);
    } catch {
      // A read-only project is compiled afresh each time.
    }
  }
}
