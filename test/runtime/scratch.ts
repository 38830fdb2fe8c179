import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, vi } from "vitest";

/** A folder that lasts for one test. */
export function scratchFolder(): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "arbitype-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The running test file's regression file, in a folder of its own, and the warnings that the test causes. */
export class ScratchStore {
  readonly persist = scratchFolder();
  readonly file = path.join(
    this.persist,
    `${path.relative(path.join(import.meta.dirname, "../.."), expect.getState().testPath as string)}.txt`,
  );
  readonly warnings: string[] = [];

  constructor() {
    const spy = vi
      .spyOn(console, "warn")
      .mockImplementation((text: string) => void this.warnings.push(text.replaceAll(this.file, "FILE")));
    onTestFinished(() => spy.mockRestore());
  }

  read(): string {
    return fs.readFileSync(this.file, "utf8");
  }

  write(contents: string | Uint8Array): void {
    fs.mkdirSync(path.dirname(this.file), { recursive: true });
    fs.writeFileSync(this.file, contents);
  }

  /** Each failure's `@v`. */
  values(): string[] {
    return Array.from(this.read().matchAll(/ @v=(.*?) @[dn]=/g), (match) => match[1]);
  }
}
