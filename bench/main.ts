import { readCommand, UsageError } from "./command.js";
import { around, publish, toMarkdown } from "./report/page.js";
import { SUITES } from "./suites.js";

async function main(): Promise<void> {
  const { suites, plan, filter, write, flags } = readCommand(process.argv.slice(2), Object.keys(SUITES));
  const blockOf = (name: string): string =>
    /^(?:compiling|large)$/.test(name) && plan.scale > 1 ? `${name}-x${plan.scale}` : name;
  // Missing markers should show before a long run, not after it.
  if (write) suites.map(blockOf).forEach(around);

  for (const name of suites) {
    console.log(`\n## ${name}\n`);
    let matched = false;
    const wants = (row: string): boolean => {
      const matches = row.toLowerCase().includes(filter.toLowerCase());
      matched ||= matches;
      return matches;
    };
    const report = await SUITES[name]({ ...plan, wants });
    console.log(
      matched ? await toMarkdown([...(report.data ?? []), ...report.tables]) : `No row matches "${filter}".`,
    );
    if (write) await publish(blockOf(name), report, ["npm run bench --", name, ...flags].join(" "));
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof UsageError ? error.message : error);
  process.exitCode = 1;
});
