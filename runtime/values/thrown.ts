import { tagOf } from "./made.js";
import { cut, print } from "./print.js";
import { placeOf } from "./stack.js";

const MAX_MESSAGE = 8000;

export function isError(value: unknown): value is Error {
  return value instanceof Error || (typeof value === "object" && tagOf(value) === "Error");
}

/** The error for a case that failed by returning a value, such as `false`, and not by throwing. */
export class Returned extends Error {
  constructor(what: string) {
    super(`The property returned ${what}.`);
    this.stack = `Error: ${this.message}`;
  }
}

/** A key that is equal for two failures of the same bug: the same kind of error, thrown at the same place. */
export function bugOf(thrown: unknown): string {
  try {
    if (!isError(thrown)) return `${typeof thrown} ${tagOf(thrown)}`;
    // Ignore the place of a stack overflow, which can happen in any frame.
    const overflowed = /call stack size|too much recursion/i.test(String(thrown.message));
    return `${thrown.constructor?.name} ${thrown.name}${overflowed ? "" : placeOf(thrown)}`;
  } catch {
    return "unreadable";
  }
}

export function describeThrown(thrown: unknown, thrower = "The property"): string {
  try {
    if (thrown instanceof Returned) return thrown.message;
    if (isError(thrown)) return cut(`${thrown.name}: ${thrown.message}`, MAX_MESSAGE);
  } catch {
    // A getter on the error threw, so fall back to printing it like any other value.
  }
  return `${thrower} threw ${print(thrown, MAX_MESSAGE)}.`;
}
