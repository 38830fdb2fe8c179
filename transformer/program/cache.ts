import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { performance } from "node:perf_hooks";
import { clearTimeout, setTimeout } from "node:timers";
import { packageAround } from "../compiler/package-root.js";
import { hash, stampOf } from "./files.js";

/** Differs between any two builds or installations of arbitype, even of one version number. */
const VERSION = stampOf(__filename);

/** `flush` takes at most one part in this many of the time. */
const WRITING_SHARE = 20;

const unwritten = new Map<string, () => void>();
let isExitHooked = false;
let nextFlush = 0;
let timer: NodeJS.Timeout | undefined;

/** Writes what `writeSoon` was given, now or in a moment. A runner may kill its workers, so the exit cannot be relied on. */
export function flush(isUrgent = false): void {
  if (unwritten.size === 0) return;
  const start = performance.now();
  if (start < nextFlush && !isUrgent) {
    timer ??= setTimeout(() => flush(true), nextFlush - start).unref();
    return;
  }
  clearTimeout(timer);
  timer = undefined;
  for (const write of unwritten.values()) write();
  unwritten.clear();
  nextFlush = start + (performance.now() - start) * WRITING_SHARE;
}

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

  /** For a large value that keeps growing. It is written by `flush`, or else when the process ends. */
  writeSoon(key: string, value: () => unknown): void {
    if (!isExitHooked) process.once("exit", () => flush(true));
    isExitHooked = true;
    unwritten.set(key, () => this.write(key, value()));
  }
}
