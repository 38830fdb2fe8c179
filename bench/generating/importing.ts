import { execFileSync } from "node:child_process";
import { FAST_CHECK } from "../fast-check.js";
import { amount, times } from "../report/figures.js";
import { ROOT } from "../root.js";
import { interleave } from "../statistics.js";
import type { Plan, Table } from "../suite.js";

const LOADERS = { require: "commonjs", import: "module" };

/** Timed inside a fresh process, so that Node's own start is left out. */
function loadTime(loader: keyof typeof LOADERS, name: string): number {
  const load = loader === "import" ? `await import("${name}")` : `require("${name}")`;
  const script = `const start = performance.now(); ${load}; process.stdout.write(String(performance.now() - start));`;
  const args = ["--input-type", LOADERS[loader], "--eval", script];
  return Number(execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" }));
}

export function importTable({ rounds, wants }: Plan): Table {
  const rows = (["require", "import"] as const)
    .filter((loader) => wants(`load by ${loader}`))
    .map((loader) => {
      const measures = ["arbitype", FAST_CHECK].map((name) => () => loadTime(loader, name));
      const [ours, theirs] = interleave(rounds, measures);
      return [`by ${loader}`, amount(ours), amount(theirs), times(theirs / ours)];
    });
  return [["Milliseconds to load", "arbitype", "fast-check", "Speed"], ...rows];
}
