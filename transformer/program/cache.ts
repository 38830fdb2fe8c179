import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { performance } from "node:perf_hooks";
import { clearTimeout, setTimeout } from "node:timers";
import { packageAround } from "../compiler/package-root.js";
import { hash, stampOf } from "./files.js";

/** Differs between any two builds or installations of arbitype, even of one version number. */
const VERSION = stampOf(__filename);

/** Throttles `flush`, so that writing takes at most 1/20 of the elapsed time. */
const WRITING_SHARE = 20;

const unwritten = new Map<string, () => void>();
let isExitHooked = false;
let nextFlush = 0;
let timer: NodeJS.Timeout | undefined;

/**
 * Writes the values queued by `writeSoon`, immediately or after a short delay if throttled. Writing only on exit is not
 * enough, since a runner may kill its workers.
 */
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

/** A cache on disk, in `node_modules/.cache/arbitype`. Any entry can be deleted safely, and is then computed again. */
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
      // Ignores the failure, so a read-only project is simply compiled again each time.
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

  /** Queues a write until the next `flush` or the process's exit. Use it for a large value that keeps growing. */
  writeSoon(key: string, value: () => unknown): void {
    if (!isExitHooked) process.once("exit", () => flush(true));
    isExitHooked = true;
    unwritten.set(key, () => this.write(key, value()));
  }
}
