/** How two observations of one input differ. */
import type { Difference } from "../assignment.js";
import type { Observation } from "./side.js";
import { isSame, withoutAsides } from "./snapshot.js";

/** The tolerance within which numbers differ only by rounding. It is relative, or absolute for numbers below 1. */
const ROUNDING = 1e-9;
/** In characters: the longest text that is shown whole, and the context shown around the difference in a longer one. */
const [LONGEST_WHOLE, CONTEXT] = [300, 60];
const NUMBER = /(-?\d+(?:\.\d+)?(?:e[+-]\d+)?)/;

/** A difference, and how many of the input's calls it takes to show. */
export type Found = Pick<Difference, "kind" | "old" | "new"> & { calls: number };

/** Whether two texts are equal apart from rounding differences in their numbers. */
export function isClose(a: string, b: string): boolean {
  if (isSame(a, b)) return true;
  const [before, after] = [a, b].map((text) => withoutAsides(text).split(NUMBER));
  const isRounded = (x: number, y: number): boolean =>
    !(Number.isSafeInteger(x) && Number.isSafeInteger(y)) &&
    Math.abs(x - y) <= ROUNDING * Math.max(1, Math.abs(x));
  return (
    before.length === after.length &&
    before.every(
      (part, at) => part === after[at] || (at % 2 === 1 && isRounded(Number(part), Number(after[at]))),
    )
  );
}

function firstDifference(before: Observation, after: Observation, agree: typeof isSame): Found | undefined {
  const calls = Math.max(before.outcomes.length, after.outcomes.length);
  const of = (kind: Found["kind"], verb: string, read: (one: Observation) => string): Found | undefined =>
    agree(read(before), read(after))
      ? undefined
      : { kind, calls, old: `${verb} ${read(before)}`, new: `${verb} ${read(after)}` };
  const ofCallbacks = of("callbacks", "calls", ({ callbacks }) => callbacks.join("; ") || "no callback");
  const [field] = [...before.statics].find(([key, text]) => after.statics.get(key) !== text) ?? [];
  const at = before.outcomes.findIndex(({ text }, step) => !agree(text, after.outcomes[step]?.text ?? ""));
  if (at < 0 || at >= after.outcomes.length)
    return (
      of("arguments", "leaves its arguments as", ({ args }) => args) ??
      ofCallbacks ??
      of("output", "prints", ({ printed }) => (printed ? JSON.stringify(printed) : "nothing")) ??
      of("field", `has ${field} =`, ({ statics }) => (field && statics.get(field)) ?? "undefined")
    );
  const [a, b] = [before.outcomes[at], after.outcomes[at]];
  const hasHung = a.kind === "hung" || b.kind === "hung";
  if (ofCallbacks && a.kind === b.kind && (before.isOrderly || after.isOrderly)) return ofCallbacks;
  const ofThrow = a.kind === b.kind ? "other error" : b.kind === "threw" ? "new error" : "no error";
  const kind = hasHung ? "hang" : a.kind === "returned" && b.kind === "returned" ? "result" : ofThrow;
  return { kind, calls: at + 1, old: a.text, new: b.text };
}

/**
 * Returns the first difference between two observations. A rounding difference has its own kind and is returned only if
 * there is no other, so that it cannot hide a larger one.
 */
export function differenceOf(before: Observation, after: Observation): Found | undefined {
  const found = firstDifference(before, after, isSame);
  return found && (firstDifference(before, after, isClose) ?? { ...found, kind: "rounding" });
}

/** Shortens two long texts by cutting most of their common prefix and suffix. */
export function whereTheyDiffer(a: string, b: string): string[] {
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shortest && a[head] === b[head]) head++;
  while (head + tail < shortest && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  if (shortest <= LONGEST_WHOLE) return [a, b];
  return [a, b].map((text) => {
    const start =
      head > 2 * CONTEXT
        ? `${text.slice(0, CONTEXT / 2)} … ${text.slice(head - CONTEXT, head)}`
        : text.slice(0, head);
    const end = text.slice(text.length - tail);
    return (
      start + text.slice(head, text.length - tail) + (tail > CONTEXT ? `${end.slice(0, CONTEXT)} …` : end)
    );
  });
}
