/** Installs the packed package beside each set of tools, once for all the tests. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { TestProject } from "vitest/node";
import { install, installNode, pack } from "./packing.js";

const vitest = (major: number) =>
  ["vitest", "@vitest/coverage-v8", "@vitest/browser-playwright"].map((name) => `${name}@${major}`);
const RUNNERS = ["jest@30", "mocha@12", "playwright@1"];
const jest = (major: number) =>
  ["jest", "jest-environment-jsdom", "@types/jest"].map((name) => `${name}@${major}`);
const COMPILERS = [
  "typescript@5.9",
  "@types/node@20",
  "ts-jest@29",
  "@swc/core@1",
  "@swc/jest@0.2",
  "@babel/core@7",
  "@babel/preset-env@7",
  "@babel/preset-typescript@7",
];
const LOADERS = ["tsx@4", "ts-node@10", "mocha@11", "ava@6", "reflect-metadata@0.2"];

const TOOLCHAINS = {
  node20: ["@types/node@20", "typescript@5.9", "ts-patch@3", "fast-check@4", ...vitest(4), ...RUNNERS],
  node22: ["@types/node@22", "typescript@6", "ts-patch@4", "fast-check@5", ...vitest(5), ...RUNNERS],
  typescript7: ["@types/node@22", "typescript@7", "vitest@5", "mocha@12"],
  older: [...jest(29), ...COMPILERS, ...LOADERS, "vitest@2"],
  newer: [
    ...jest(30),
    ...COMPILERS,
    ...LOADERS,
    "vitest@3",
    "next@15",
    "react@19",
    "react-dom@19",
    "bun@1",
    "deno@2",
  ],
  packaging: ["publint@0.3", "@arethetypeswrong/cli@0.18", "pnpm@10", "@yarnpkg/cli-dist@4", "vite@8"],
};

export type Toolchain = keyof typeof TOOLCHAINS;

const NODES: Record<string, string> = {
  node20: "20.19",
  node22: "22",
  typescript7: "26",
  older: "20.19",
  newer: "22",
};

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
  for (const [name, version] of Object.entries(NODES)) await installNode(path.join(folder, name), version);
  project.provide("toolchains", folder);
  project.provide("tarball", tarball);
  return () => rmSync(folder, { recursive: true });
}
