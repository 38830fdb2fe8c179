import type { Strategy } from "../types/strategy.js";
import type { TestCase } from "../types/test-case.js";
import { checkNumber, checkShare, refuse } from "../values/arguments.js";
import { print } from "../values/print.js";
import type { Case } from "./case.js";

/** The `TestCase` that a property receives. It collects the case's notes, labels, covers and score. */
export class Remarks implements TestCase {
  /** Each note is formatted at once, since the property may later mutate the value. */
  readonly notes: string[] = [];
  readonly labels = new Set<string>();
  /** The share that each `cover` asks for. */
  readonly covers = new Map<string, number>();
  score: number | undefined = undefined;
  readonly #owner: Case;

  constructor(owner: Case) {
    this.#owner = owner;
  }

  #checkRunning(): void {
    if (this.#owner.hasEnded)
      throw new Error("A `TestCase` was used after its case ended. Await whatever uses it.");
  }

  draw<T>(strategy: Strategy<T>, name?: string): T {
    this.#checkRunning();
    return this.#owner.draw(strategy, name);
  }

  note(...parts: unknown[]): void {
    this.#checkRunning();
    this.notes.push(parts.map((part) => (typeof part === "string" ? part : print(part))).join(" "));
  }

  label(name: string): void {
    this.#checkRunning();
    this.labels.add(typeof name === "string" ? name : refuse("A label", "a string", name));
  }

  cover(share: number, condition: unknown, name: string): void {
    this.#checkRunning();
    if (typeof name !== "string") refuse("The name of a `cover`", "a string", name);
    this.covers.set(name, checkShare(share, "The share of a `cover`"));
    if (condition) this.label(name);
  }

  target(score: number): void {
    this.#checkRunning();
    this.score = checkNumber(score, "The score of `target`");
  }
}
