/** Runs the code of a manual, as a user's tests. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export interface Block {
  file: string;
  code: string;
  /** The failure report that follows it on its page. */
  report?: string;
}

/** A block, and the report that follows it or the table that it ends. */
const BLOCK = /^```ts\n([^]*?)^```\n(?:(?:\n<\/td>.*\n)?\n```text\n(Property failed[^]*?)^```)?/gm;

/** Each block of TypeScript is a whole module. One that starts with a name such as `// cart.ts` is there for others to import. */
export function blocksOf(page: string, text: string): Block[] {
  return [...text.matchAll(BLOCK)].map(([, code, report], at) => ({
    file: /^\/\/ (\w+\.ts)\n/.exec(code)?.[1] ?? `${path.basename(page, ".md")}-${at + 1}.test.mts`,
    code,
    report,
  }));
}

/** A project in `build/`, where it has the repository's packages, with `installed` as its arbitype. */
export function projectWith(
  name: string,
  edition: number,
  files: Record<string, string>,
  installed = ROOT,
): string {
  const folder = path.join(ROOT, "build", name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(path.join(folder, "node_modules"), { recursive: true });
  symlinkSync(installed, path.join(folder, "node_modules/arbitype"), "junction");
  const compilerOptions = {
    target: "es2023",
    module: "nodenext",
    types: ["node"],
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    noEmit: true,
  };
  const all = {
    "package.json": JSON.stringify({ name: "manual", type: "module", arbitype: { edition } }),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    ...files,
  };
  for (const [file, text] of Object.entries(all)) {
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), text);
  }
  return folder;
}

export interface Result {
  /** What kept the module from loading. */
  error: string;
  failures: string[];
  typeErrors: string[];
}

const CONFIG = `import arbitype from "arbitype/vite";
export default { plugins: [arbitype()], test: { passWithNoTests: true, isolate: false, silent: true, server: { deps: { external: [/dist\\/runtime\\/(?!vitest)/] } } } };`;

interface FileResult {
  name: string;
  message: string;
  assertionResults: { failureMessages: string[] }[];
}

/** The result of each block, under Vitest and under `tsc`. */
export function runBlocks(
  name: string,
  edition: number,
  blocks: readonly Block[],
  installed = ROOT,
): Result[] {
  const files = Object.fromEntries(blocks.map(({ file, code }) => [file, code]));
  const cwd = projectWith(name, edition, { ...files, "vitest.config.mjs": CONFIG }, installed);
  const env = { ...process.env, ARBITYPE_SEED: "5eed", ARBITYPE_PERSIST: "false" };
  const node = (program: string, ...args: string[]): string =>
    spawnSync(process.execPath, [path.join(ROOT, "node_modules", program), ...args], {
      cwd,
      env,
      encoding: "utf8",
    }).stdout;
  node("vitest/vitest.mjs", "run", "--configLoader=native", "--reporter=json", "--outputFile=results.json");
  const results: FileResult[] = JSON.parse(readFileSync(path.join(cwd, "results.json"), "utf8")).testResults;
  const typeErrors = node("typescript/bin/tsc").split("\n");
  return blocks.map(({ file }) => {
    const result = results.find((one) => one.name.endsWith(`/${file}`));
    return {
      error: result?.message ?? (file.includes(".test.") ? "It did not run." : ""),
      failures: result?.assertionResults.flatMap(({ failureMessages }) => failureMessages) ?? [],
      // An error in no block, as in the tsconfig, counts against them all.
      typeErrors: typeErrors.filter((line) => line.startsWith(file) || /^(?!\S+\.test\.mts)\S/.test(line)),
    };
  });
}
