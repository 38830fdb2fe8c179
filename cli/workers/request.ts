/** The options that `fuzz` and `compare` share. */
import { availableParallelism } from "node:os";
import { UsageError } from "../usage.js";

export interface SearchRequest {
  seconds: number;
  jobs: number;
  name: RegExp | undefined;
}

export const SEARCH_OPTIONS = {
  time: { type: "string" },
  jobs: { type: "string" },
  name: { type: "string", short: "t" },
} as const;

export function patternOf(option: string, text: string): RegExp {
  try {
    return new RegExp(text);
  } catch {
    throw new UsageError(`${option} must be a regular expression, not '${text}'.`);
  }
}

export function secondsOf(option: string, text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new UsageError(`${option} must be a number of seconds above 0, not '${text}'.`);
}

export function searchRequest(
  values: { time?: string; jobs?: string; name?: string },
  usualTime: number,
): SearchRequest {
  const seconds = secondsOf("--time", values.time ?? String(usualTime));
  const jobs = Number(values.jobs ?? availableParallelism());
  if (!Number.isInteger(jobs) || jobs < 1)
    throw new UsageError(`--jobs must be a whole number of 1 or more, not '${values.jobs}'.`);
  return { seconds, jobs, name: values.name === undefined ? undefined : patternOf("-t", values.name) };
}
