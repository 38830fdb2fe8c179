import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageAround } from "../compiler/package-root.js";
import { hash, stampOf } from "./files.js";

/** Differs between any two builds or installations of arbitype, even of one version number. */
const VERSION = stampOf(__filename);

/** Values on disk, in `node_modules/.cache/arbitype`. Losing any of it costs time and nothing else. */
export class DiskCache {
  private readonly folder: string;

  constructor(near: string) {
    this.folder = path.join(packageAround(near)?.root ?? near, "node_modules/.cache/arbitype");
  }

  private fileFor(key: string): string {
    return path.join(this.folder, hash(key));
  }

  readBytes(key: string): Buffer | undefined {
    try {
      return readFileSync(this.fileFor(key));
    } catch {
      return undefined;
    }
  }

  writeBytes(key: string, bytes: Buffer | string): void {
    const file = this.fileFor(key);
    const temporary = `${file}.${process.pid}.${Math.random().toString(36).slice(2)}`;
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(temporary, bytes);
      renameSync(temporary, file);
    } catch {
      // A read-only project is compiled afresh each time.
    }
  }

  read<T>(key: string): T | undefined {
    try {
      const stored = JSON.parse(String(this.readBytes(key))) as { version: string; value: T };
      return stored.version === VERSION ? stored.value : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, value: unknown): void {
    this.writeBytes(key, JSON.stringify({ version: VERSION, value }));
  }
}
