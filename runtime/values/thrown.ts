import { tagOf } from "./made.js";
import { cut, print } from "./print.js";
import { placeOf } from "./stack.js";

const MAX_MESSAGE = 8000;

export function isError(value: unknown): value is Error {
  return value instanceof Error || (typeof value === "object" && tagOf(value) === "Error");
}

/** The cause of a case that failed by what it returned. */
export class Returned extends Error {
  constructor(what: string) {
    super(`The property returned ${what}.`);
    this.stack = `Error: ${this.message}`;
  }
}

/** Equal for two failures of the same bug: the same kind of error, thrown at the same place. */
export function bugOf(thrown: unknown): string {
  try {
    if (!isError(thrown)) return `${typeof thrown} ${tagOf(thrown)}`;
    // A stack overflows wherever it happens to be.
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
    // Its getters throw, so it is printed as any other value is.
  }
  return `${thrower} threw ${print(thrown, MAX_MESSAGE)}.`;
}
