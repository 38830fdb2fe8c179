/** Installs the packed package beside each set of tools, once for all the tests. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { TestProject } from "vitest/node";
import { install, pack } from "./packing.js";

const vitest = (major: number) =>
  ["vitest", "@vitest/coverage-v8", "@vitest/browser-playwright"].map((name) => `${name}@${major}`);
const RUNNERS = ["jest@30", "mocha@12", "playwright@1"];

const TOOLCHAINS = {
  node20: [
    "node@20.19.0",
    "@types/node@20",
    "typescript@5.9",
    "ts-patch@3",
    "fast-check@4",
    ...vitest(4),
    ...RUNNERS,
  ],
  node22: [
    "node@22",
    "@types/node@22",
    "typescript@6",
    "ts-patch@4",
    "fast-check@5",
    ...vitest(5),
    ...RUNNERS,
  ],
  typescript7: ["node@26", "@types/node@22", "typescript@7", "vitest@5", "mocha@12"],
  packaging: ["publint@0.3", "@arethetypeswrong/cli@0.18", "pnpm@10", "vite@8"],
};

export type Toolchain = keyof typeof TOOLCHAINS;

declare module "vitest" {
  interface ProvidedContext {
    /** Has a folder for each toolchain. */
    toolchains: string;
    tarball: string;
  }
}

export default async function setup(project: TestProject): Promise<() => void> {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "arbitype-hosts-")));
  const tarball = await pack(folder);
  await Promise.all(
    Object.entries(TOOLCHAINS).map(([name, packages]) =>
      install(path.join(folder, name), [tarball, ...packages]),
    ),
  );
  project.provide("toolchains", folder);
  project.provide("tarball", tarball);
  return () => rmSync(folder, { recursive: true });
}
