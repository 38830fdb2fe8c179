/** The option `observe`: a log of cases in Hypothesis's observability format, which the Tyche viewer reads. */
import { Rejection } from "../choices/rejection.js";
import { epochTime, nodeModule, now, warn } from "../platform.js";
import { hex32 } from "../propose/random.js";
import { packageRoot } from "../regressions/location.js";
import { show } from "../report/show.js";
import { describeThrown } from "../values/thrown.js";
import type { Case } from "./case.js";
import { Failure } from "./outcome.js";
import type { Property } from "./property.js";

const FOLDER = ".quickcheck/observations";
const LONGEST_VALUE = 4000;

export class Observations {
  private readonly started = epochTime();
  private readonly file: string | undefined;
  private lastEnd = now();
  private isBroken = false;

  constructor(private readonly property: Property) {
    const day = new Date(this.started).toISOString().slice(0, 10);
    this.file = nodeModule("path")?.join(packageRoot(property.site.file), FOLDER, `${day}_testcases.jsonl`);
    if (this.file === undefined) warn("The option `observe` needs a file system, which this host lacks.");
  }

  private argumentsOf(tried: Case): Record<string, string> {
    try {
      return Object.fromEntries(
        tried.inputs().map((input) => [input.name, show(input, { limit: LONGEST_VALUE })]),
      );
    } catch {
      // The case was rejected before all its values were generated.
      return {};
    }
  }

  /** Logs a case. `how` says where it came from. For an example, `tried` has the choices and `ran` has the outcome. */
  add(tried: Case, how: string, ran = tried): void {
    const { outcome, remarks } = ran;
    const { identity, site, settings } = this.property;
    const { title } = identity;
    // Number the properties that share a title, since the viewer keeps only the latest run of each name.
    const namesake = site.file.properties.filter((other) => other.title === title).indexOf(identity);
    const args = this.argumentsOf(tried);
    const labels = [...(remarks?.covers.keys() ?? []), ...(remarks?.labels ?? [])];
    const line = {
      type: "test_case",
      run_start: this.started / 1000,
      property: `${site.file.path} > ${namesake > 0 && title ? `${title} (property ${namesake + 1})` : title || `property ${(site.property as number) + 1}`}`,
      status: outcome instanceof Failure ? "failed" : outcome ? "gave_up" : "passed",
      status_reason: Rejection.is(outcome)
        ? `${outcome.reason} rejected it`
        : outcome instanceof Failure
          ? describeThrown(outcome.cause)
          : outcome
            ? "it was skipped"
            : "",
      representation: Object.entries(args)
        .map(([name, text]) => `${name} = ${text}`)
        .join("\n"),
      arguments: args,
      how_generated: how,
      features: {
        ...Object.fromEntries(labels.map((label) => [label, String(remarks?.labels.has(label))])),
        ...(remarks?.score !== undefined && { target: remarks.score }),
      },
      coverage: null,
      timing: { "execute:test": (now() - this.lastEnd) / 1000 },
      metadata: { seed: hex32(settings.seed), notes: remarks?.notes ?? [] },
    };
    this.write(JSON.stringify(line));
    this.lastEnd = now();
  }

  /** Appends a line synchronously, so that a crash loses none. A write error only warns, and never fails the run. */
  private write(line: string): void {
    const [fs, path] = [nodeModule("fs"), nodeModule("path")];
    if (this.file === undefined || this.isBroken) return;
    try {
      if (!fs?.existsSync(this.file)) fs?.mkdirSync(path?.dirname(this.file) as string, { recursive: true });
      fs?.appendFileSync(this.file, `${line}\n`);
    } catch (thrown) {
      this.isBroken = true;
      warn(`The cases could not be logged to ${this.file}: ${(thrown as Error).message}.`);
    }
  }
}
