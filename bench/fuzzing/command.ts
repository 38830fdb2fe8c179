import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../root.js";
import { inScratch, writeFiles } from "../scratch.js";

/** What `arbitype fuzz` prints for one test file, with an empty corpus. `packages` is the folder that has `node_modules`. */
export function fuzzOutput(test: string, packages: string, flags: string[]): string {
  return inScratch((project) => {
    writeFiles(project, {
      "package.json": JSON.stringify({ scripts: { test: "node --test a.test.cjs" } }),
      "a.test.cjs": test,
    });
    symlinkSync(join(packages, "node_modules"), join(project, "node_modules"));
    const args = [join(ROOT, "dist/cli/main.js"), "fuzz", "--corpus", "corpus", ...flags];
    const { stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: project,
      encoding: "utf8",
      env: { ...process.env, TZ: "UTC" },
    });
    if (!/\d+ failed, \d+ passed/.test(stdout))
      throw new Error(`arbitype fuzz did not finish:\n${stdout}${stderr}`);
    return stdout;
  });
}

/** The variables that give probes to the project and to the packages in `include`, once the preload has run. */
export function probing(include: readonly string[]): NodeJS.ProcessEnv {
  return { _ARBITYPE_EDITOR: "cli/probes/editor.js", _ARBITYPE_PROBES: JSON.stringify({ include }) };
}
