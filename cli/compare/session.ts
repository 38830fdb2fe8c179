/** `arbitype compare`: runs the old and the new version of each export that a change can reach, on the same inputs. */
import { CompileError } from "../../transformer/compiler/compiler.js";
import { readText } from "../../transformer/program/files.js";
import { painter, type Terminal } from "../terminal.js";
import { inParallel } from "../workers/pool.js";
import { Progress } from "../workers/progress.js";
import { Supervisor } from "../workers/supervisor.js";
import { Comparison } from "./comparison.js";
import { planOf } from "./planning.js";
import { describeResult, type Reported, summaryOf, toJson } from "./report.js";
import type { CompareRequest } from "./request.js";
import { sourcesOf } from "./sources.js";
import { type Subject, survey } from "./subjects.js";

/** An export whose module fails as it loads is skipped with this, and the command then fails. */
const BROKEN = /^does not load/;

export async function compare(request: CompareRequest, terminal: Terminal): Promise<number> {
  const { cwd, env, stdout, stderr } = terminal;
  const { json, jobs, seconds, name: wanted } = request;
  const sources = sourcesOf(request, cwd);
  const { subjects, changes, hasChanged } = survey(sources, wanted);
  // With --json, stdout has the results and nothing else.
  const output = json ? stderr : stdout;
  const progress = new Progress(output, seconds, false);
  for (const line of [...sources.notes, ...changes]) progress.print(`${line}\n`);
  if (subjects.length === 0) {
    const isFailure = hasChanged || (wanted !== undefined && request.pair !== undefined);
    const matching = wanted ? ` that matches -t '${wanted.source}'` : "";
    (isFailure ? stderr : output).write(
      isFailure
        ? `Nothing could be compared: no exported function or class${matching} is on both sides and reaches the change.\n`
        : `No change reaches an exported function or class${matching}.\n`,
    );
    return Number(isFailure);
  }
  if (changes.length > 0) progress.print("\n");
  const prose = sources.prose.flatMap((file) => readText(file) ?? []);
  const labels = { old: sources.trees.old.label, new: sources.trees.new.label };
  const results: Reported[] = [];

  async function resultOf(subject: Subject, supervisor: Supervisor, workers: number): Promise<Reported> {
    const names = { name: subject.name, file: subject.shown };
    let planned;
    try {
      planned = planOf(subject, prose);
    } catch (thrown) {
      if (!(thrown instanceof CompileError)) throw thrown;
      const reason = `has parameters that cannot be generated. ${thrown.message.replace(/\n\s*/g, " ")}`;
      return { ...names, verdict: "skipped", reason, cases: 0, differences: [], unreached: [], leftOut: [] };
    }
    const comparison = new Comparison(planned.assignment, supervisor, cwd, seconds);
    const result = comparison.run(workers);
    await progress.during(comparison.search, `${subject.shown} ${subject.name}`, result);
    return { ...names, ...(await result), leftOut: planned.leftOut };
  }

  return Supervisor.during(async (supervisor) => {
    await inParallel(subjects, jobs, async (subject, workers) => {
      if (supervisor.interrupts > 0) return;
      const result = await resultOf(subject, supervisor, workers);
      if (supervisor.interrupts > 0 && result.verdict !== "different") return;
      results.push(result);
      if (json) stdout.write(toJson(result));
      else progress.print(describeResult(result, labels, painter(stdout, env)));
    });
    const last = results.at(-1);
    const isSpaced = json || (last && describeResult(last, labels, (_, text) => text).endsWith("\n\n"));
    progress.print(`${isSpaced ? "" : "\n"}${summaryOf(results)}`);
    const has = (verdict: Reported["verdict"]): boolean => results.some((one) => one.verdict === verdict);
    const broken = results.find(({ reason = "" }) => BROKEN.test(reason));
    if (broken) throw new Error(`${broken.file} ${broken.reason}`);
    if (has("different") || supervisor.interrupts > 0) return has("different") ? 1 : 130;
    if (!has("same")) stderr.write("Nothing could be compared, although something changed.\n");
    return Number(!has("same"));
  });
}
