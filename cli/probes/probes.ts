/** The hooks that instrumented code calls. They must never run the user's code, such as a getter or a proxy's trap. */
import { types } from "node:util";
import type { Comparison, Operand } from "./comparisons.js";
import type { Branch, FileCoverage } from "../workers/protocol.js";

export interface FileHooks {
  /** The case has entered a function for the first time. */
  enter(probe: number): void;
  /** A function was called, or a loop began an iteration. */
  step(): void;
  /** A method such as `test` or `match` was called. Either `a` or `b` may be the regex, and the other is the string. */
  match(probe: number, a: unknown, b: unknown, result: unknown): void;
  compare(probe: number, left: unknown, right: unknown): void;
  /** A string, list or collection was searched for `wanted`. */
  search(probe: number, subject: unknown, wanted: unknown): void;
  /** The code looked up `key` in the object `table`. */
  lookUp(probe: number, table: unknown, key: unknown): void;
}

const MOST_COMPARISONS = 4096;
/**
 * When a lookup in a collection fails, the key is compared with this many of the collection's members. Each failed
 * lookup moves on to the next members.
 */
const MEMBERS_SEEN = 6;
const MEMBERS_KEPT = 512;

function isOperand(value: unknown): value is Operand {
  return typeof value === "number" || typeof value === "string" || typeof value === "bigint";
}

function firstOf(items: Iterable<unknown>): unknown[] {
  const first: unknown[] = [];
  for (const item of items) if (first.push(item) === MEMBERS_KEPT) break;
  return first;
}

const { getOwnPropertyDescriptor } = Object;

/**
 * Copies an array's first items without running user code. An item may be a getter, and a subclass may override
 * `slice`.
 */
function itemsOf(list: readonly unknown[]): unknown[] {
  const items: unknown[] = [];
  for (let at = 0; at < Math.min(list.length, MEMBERS_KEPT); at++)
    items.push(getOwnPropertyDescriptor(list, at)?.value);
  return items;
}

const [sourceOf, ...FLAG_GETTERS] = ["source", "ignoreCase", "dotAll", "unicode", "unicodeSets"].map(
  (name) => getOwnPropertyDescriptor(RegExp.prototype, name)?.get as (this: RegExp) => string,
);

/** Formats a regex as `flags/source`. Uses the built-in getters, so that no override in a subclass runs. */
function patternOf(regex: RegExp): string {
  return `${FLAG_GETTERS.map((has, at) => (has.call(regex) ? "isuv"[at] : "")).join("")}/${sourceOf.call(regex)}`;
}

/**
 * Caches the members of large collections and the keys of large objects. Listing them on each failed lookup would be
 * slow, and they seldom change.
 */
const largeTables = new WeakMap<object, unknown[]>();

function membersOf(table: object, list: () => Iterable<unknown>): unknown[] {
  const members = largeTables.get(table) ?? firstOf(list());
  if (members.length > 4 * MEMBERS_SEEN) largeTables.set(table, members);
  return members;
}

export class ProbedFile implements FileHooks {
  readonly counts: Int32Array;
  readonly order: FileCoverage["order"] = {};
  /** Under `arbitype compare`, a list of the probes in each range of changed lines. The search should favour them. */
  readonly focus: number[][] = [];
  /** Indexed by probe. It is 1 for every probe in a function that contains a probe in `focus`. */
  readonly isFavoured: Uint8Array;
  private turn = 0;

  constructor(
    private readonly probes: Probes,
    /** Added to this file's probe numbers to make them unique across files. */
    readonly offset: number,
    size: number,
    readonly branches: Branch[],
  ) {
    this.counts = new Int32Array(size);
    this.isFavoured = new Uint8Array(size);
  }

  focusOn(changed: readonly Branch[]): void {
    const { branches } = this;
    this.focus.push(changed.map(([, probe]) => probe));
    const functions = new Set(changed.map(([, , , entry]) => entry));
    // Mark every probe from this branch up to the next one. Probes are numbered in the order of the code, so this also
    // marks the probes of the comparisons in between.
    branches.forEach(
      ([, probe, , entry], at) =>
        functions.has(entry) && this.isFavoured.fill(1, probe, branches[at + 1]?.[1]),
    );
  }

  step(): void {
    if (--this.probes.stepsLeft < 0) throw new RangeError("The code has taken too many steps.");
  }

  private note(probe: number, kind: Comparison["kind"], seen: unknown, wanted: Operand): void {
    const { comparisons } = this.probes;
    if (comparisons.length < MOST_COMPARISONS)
      comparisons.push({ site: this.offset + probe, kind, seen: isOperand(seen) ? seen : undefined, wanted });
  }

  enter(probe: number): void {
    const position = this.probes.entered++;
    if (position < (this.order[probe] ?? Infinity)) this.order[probe] = position;
  }

  match(probe: number, a: unknown, b: unknown, result: unknown): void {
    const [regex, text] = typeof a === "string" ? [b, a] : [a, b];
    if (typeof text !== "string" || !types.isRegExp(regex)) return;
    const isMiss = result === false || result === null || result === -1;
    if (isMiss) this.note(probe, "pattern", text, patternOf(regex));
    else this.note(probe, "part", "", "");
  }

  compare(probe: number, left: unknown, right: unknown): void {
    if (isOperand(right)) this.note(probe, "whole", left, right);
    else if (isOperand(left)) this.note(probe, "whole", right, left);
  }

  private among(probe: number, members: readonly unknown[], key: unknown): void {
    if (members.includes(key)) return this.compare(probe, key, key);
    for (let at = 0; at < Math.min(MEMBERS_SEEN, members.length); at++)
      this.compare(probe, members[this.turn++ % members.length], key);
  }

  search(probe: number, subject: unknown, wanted: unknown): void {
    if (typeof subject === "string") {
      if (typeof wanted === "string") this.note(probe, "part", subject, wanted);
    } else if (types.isMap(subject) || types.isSet(subject)) {
      const { keys, has } = (types.isMap(subject) ? Map.prototype : Set.prototype) as Set<unknown>;
      if (has.call(subject, wanted)) return this.compare(probe, wanted, wanted);
      this.among(
        probe,
        membersOf(subject, () => keys.call(subject)),
        wanted,
      );
      if (isOperand(wanted)) this.note(probe, "key", undefined, wanted);
    } else if (Array.isArray(subject) && !types.isProxy(subject)) {
      this.among(
        probe,
        membersOf(subject, () => itemsOf(subject)),
        wanted,
      );
    }
  }

  lookUp(probe: number, table: unknown, key: unknown): void {
    if (typeof key === "string") this.note(probe, "key", undefined, key);
    if (typeof table !== "object" || table === null || Array.isArray(table) || types.isProxy(table)) return;
    if (!isOperand(key) || ArrayBuffer.isView(table) || types.isModuleNamespaceObject(table)) return;
    this.among(
      probe,
      membersOf(table, () => Object.keys(table)),
      String(key),
    );
  }
}

/** The probes of all the instrumented files in a process. */
export class Probes {
  readonly files = new Map<string, ProbedFile>();
  /** The comparisons of the running case. */
  comparisons: Comparison[] = [];
  /** How many functions the running case has entered. Before the first case it is higher than any case will reach. */
  entered = 2 ** 30;
  /** The remaining step budget. Code that is instrumented with `countsSteps` throws when it runs out. */
  stepsLeft = Infinity;
  /**
   * Cancels the timers with which the test runner would time out a test. If `watchesOn` is true, later timers are still
   * recorded, for the next call to cancel. `preload.ts` sets this function, since the timers must be recorded from the
   * start of the process.
   */
  liftTimeouts: (watchesOn?: boolean) => void = () => {};
  private size = 0;

  /**
   * Registers a file's probes. A module that is loaded again reuses its `ProbedFile`, unless its probe count has
   * changed.
   */
  attach(name: string, size: number, branches: Branch[]): ProbedFile {
    if (this.files.get(name)?.counts.length !== size) {
      this.files.set(name, new ProbedFile(this, this.size, size, branches));
      this.size += size;
    }
    return this.files.get(name) as ProbedFile;
  }
}
