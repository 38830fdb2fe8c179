/** Formats the result that `arbitype fuzz` prints for one property. */
import type { Target } from "../workers/protocol.js";
import { indent } from "../../runtime/commands.js";
import type { Paint } from "../terminal.js";
import type { Crash, GuidedSearch } from "../workers/guided-search.js";
import { grouped } from "../workers/progress.js";

export interface Verdict {
  /** "skipped" means that the property was not fuzzed, and does not count as a failure. */
  kind: "passed" | "failed" | "skipped";
  summary: string;
  paragraphs: string[];
}

export function nameOf({ path, title }: Target): string {
  return title ? `${path} > ${title.trim()}` : path;
}

export function describeCrash({ kind, what, inputs, isConfirmed, tail }: Crash): string {
  const shown = inputs?.map(([name, text]) => `  ${name} = ${indent(text)}`) ?? [
    "  (its input has no stored form)",
  ];
  const advice = isConfirmed
    ? "This input was shrunk but not stored, since it would stop every run. Once the bug is fixed, add it to `examples`."
    : "That did not happen when the input was run alone, so it was not shrunk. Earlier cases may have a part in it.";
  const more =
    kind === "hang"
      ? " The option `timeout` makes a hang an ordinary failure, or allows a case more time."
      : "";
  return [`A case ${what}.`, "", ...shown, "", advice + more + (kind === "exit" ? tail : "")].join("\n");
}

export function summaryOf({ counts: { cases, elapsed, branches }, isExhausted }: GuidedSearch): string {
  const whole = isExhausted ? ", which is every value," : "";
  return `${grouped(cases)} ${cases === 1 ? "case" : "cases"}${whole} in ${elapsed.toFixed(1)} s, ${grouped(branches)} ${branches === 1 ? "branch" : "branches"}`;
}

export function describeVerdict(
  target: Target,
  { kind, summary, paragraphs }: Verdict,
  paint: Paint,
): string {
  const mark = {
    passed: paint("green", "ok  "),
    failed: paint("red", "FAIL"),
    skipped: paint("yellow", "skip"),
  }[kind];
  const body = paragraphs.map((text) => `\n  ${indent(text).replace(/^ +$/gm, "")}\n`).join("");
  return `${mark} ${nameOf(target)}: ${summary}\n${body}${body && "\n"}`;
}
