/** `arbitype reach`: runs the tests once with probes, and shows the branches that each property's cases missed. */
import { runTests, select } from "../fuzz/ordinary-run.js";
import type { TestSelection } from "../fuzz/request.js";
import { runnersFor } from "../fuzz/runner.js";
import { Project } from "../init/project.js";
import type { Terminal } from "../terminal.js";
import { Supervisor } from "../workers/supervisor.js";
import { describeReached, reachedBy } from "./report.js";

export async function reach(request: TestSelection & { json: boolean }, terminal: Terminal): Promise<number> {
  const { files, include, json } = request;
  const runners = runnersFor(new Project(terminal.cwd, terminal.node), include);
  return Supervisor.during(async (supervisor) => {
    await Promise.all(runners.map((runner) => runner.prepareProbes(supervisor)));
    const runs = await runTests(runners, supervisor, files, { include, countsLines: true });
    if (supervisor.interrupts > 0) return 130;
    const answers = select(runs, request).map(([target, run]) => {
      const reached = reachedBy(target, run.fatal.get(target.id)?.what, terminal.cwd);
      return json ? `${JSON.stringify(reached)}\n` : describeReached(target, reached);
    });
    terminal.stdout.write(answers.join(json ? "" : "\n"));
    for (const { uninstrumented } of runs)
      for (const [, file, reason] of uninstrumented.matchAll(/^(.*)\t(.*)$/gm))
        terminal.stderr.write(
          `${file} could not be instrumented, so its branches are not shown (${reason}).\n`,
        );
    const red = runs.filter(({ isGreen }) => !isGreen);
    for (const { runner, tail } of red)
      terminal.stderr.write(
        `\nThe tests fail, as ${runner.name} says, so a property may be missing.${tail}\n`,
      );
    return Number(red.length > 0);
  });
}
