/**
 * Serialises the results of calls for `linearizable`. That check makes the same calls on several instances of the class
 * under test (the targets), so equal results from different instances must have equal text.
 */
import { Structure } from "../../values/structure.js";
import { isError } from "../../values/thrown.js";

export const PENDING = "never settled";
const ITSELF = "itself";
const OPAQUE = "{ /* nothing public */ }";
/** Matches the text of a call that threw a `TypeError` or a `ReferenceError`, which suggests a broken test fake. */
const MISTAKE = /^throws (?:Type|Reference)Error\b/;

/** The deepest level of a result that is compared, since getters may create new objects without end. */
const MOST_DEPTH = 21;
const MOST_COMPUTED = 3;
const MOST_ITEMS = 1000;

function gettersOf(prototype: object | null): string[] {
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([key, { get }]) =>
    get ? key : [],
  );
  return [...own, ...gettersOf(Object.getPrototypeOf(prototype) as object | null)];
}

class Results extends Structure {
  /** How deeply the value being serialised is nested in getters or methods: 2 for `result.getterA.getterB`. */
  private computedDepth = 0;

  /**
   * `own` holds the object under test and the objects in its fields. Their state depends on other calls, so a field of
   * a returned instance that refers to one of them is left out of the comparison.
   */
  constructor(private readonly own: ReadonlySet<unknown>) {
    super();
  }

  protected ofFunction(): string {
    return "a function";
  }

  protected override ofObject(value: object): string {
    if (isError(value)) return `${value.name}: ${value.message}`;
    return this.depth > MOST_DEPTH ? "..." : super.ofObject(value);
  }

  /** Serialises string keys only, since a field with a symbol key is the target's internal bookkeeping. */
  protected override ofPlain(value: object): string {
    return this.enclosed(this.fieldsOf(value, Object.keys(value)));
  }

  /** Keeps the order of a map or a set, since a caller can observe it, as in a cache that lists its keys by age. */
  protected override inOrder(members: string[]): string[] {
    return members;
  }

  protected ofInstance(value: object): string {
    const fields = Object.keys(value).filter((key) => !this.own.has(Reflect.get(value, key)));
    const texts = this.fieldsOf(value, fields);
    // If a field refers to an object in `own`, skip the instance's getters too, since they would read that object's
    // state, which other calls change.
    if (this.computedDepth < MOST_COMPUTED && fields.length === Object.keys(value).length) {
      this.computedDepth++;
      texts.push(...this.computed(value, fields.length === 0));
      this.computedDepth--;
    }
    return texts.length > 0 ? this.enclosed(texts) : OPAQUE;
  }

  /**
   * Serialises the values of an instance's getters. If it has no public field (`isClosed`), also serialises its
   * `toJSON`, `toString`, `valueOf` and iterated items.
   */
  private computed(value: object, isClosed: boolean): string[] {
    const members = value as Record<string | symbol, () => unknown>;
    const converts = (key: string): boolean =>
      typeof members[key] === "function" && members[key] !== Reflect.get({}, key);
    const isCollection = isClosed && Symbol.iterator in value && !("next" in value);
    const items = (): unknown[] => {
      const all: unknown[] = [];
      for (const item of value as Iterable<unknown>) if (all.push(item) === MOST_ITEMS) break;
      return all;
    };
    const readers: [name: string, read: () => unknown][] = [
      ...gettersOf(Object.getPrototypeOf(value) as object).map((key): [string, () => unknown] => [
        key,
        () => members[key],
      ]),
      ...(isClosed ? ["toJSON", "toString", "valueOf"] : [])
        .filter(converts)
        .map((key): [string, () => unknown] => [key, () => members[key]()]),
    ];
    if (isCollection) readers.push(["items", items]);
    return readers.flatMap(([name, read]) => {
      try {
        const part = read();
        return this.own.has(part) ? [] : `${name}: ${this.of(part)}`;
      } catch {
        // Leave out a getter or a method that throws.
        return [];
      }
    });
  }
}

export function resultText(value: unknown, target: object): string {
  if (value === target) return ITSELF;
  const isObject = typeof value === "object" && value !== null;
  const parts = isObject
    ? Object.values(Object.getOwnPropertyDescriptors(target)).map((field) => field.value)
    : [];
  return new Results(new Set([target, ...parts.filter((part) => Object(part) === part)])).of(value);
}

/**
 * Returns advice for the user if none of the calls' `outcomes` could reveal a race, as when all are `undefined`.
 * Otherwise returns `undefined`. The advice is shown only if the whole run is like that.
 */
export function adviceOn(outcomes: readonly string[]): string | undefined {
  const mistake = outcomes.find((outcome) => MISTAKE.test(outcome));
  const isEmpty = (outcome: string): boolean =>
    [PENDING, ITSELF, OPAQUE, "undefined", "a function"].includes(outcome) || MISTAKE.test(outcome);
  if (!outcomes.every(isEmpty)) return undefined;
  const start = "`linearizable` had no result to compare";
  if (mistake) return `${start}, since a call ${mistake}. Check the fakes that \`make\` gives the class.`;
  if (outcomes.includes(PENDING))
    return `${start}, since a call never settled. Look for a lock that is never released.`;
  return `${start}: no call returned anything that shows the state. Add a method that reads it, or give the result a getter.`;
}

const NUMBER_OR_DATE = /(\d{4}-\d\d-\d\dT[\d:.]+Z|-?\d+(?:\.\d+)?)/;

/**
 * Tracks the numbers and dates in results that record when a call ran, or for how long. They may differ between orders
 * without any race.
 */
export class TimeStamps {
  /**
   * Where the timestamps are in serialised results. Each entry is a method's name, followed by the text that precedes a
   * timestamp in that method's result.
   */
  private readonly places = new Set<string>();

  /** Compares the outcomes of one call at two different times. Returns whether that revealed a new timestamp. */
  learn(method: string, first: string, second: string): boolean {
    const [a, b] = [first, second].map((text) => text.split(NUMBER_OR_DATE));
    const { size } = this.places;
    if (a.length === b.length && a.every((part, at) => at % 2 === 1 || part === b[at]))
      for (const [at, part] of a.entries()) if (part !== b[at]) this.places.add(`${method} ${a[at - 1]}`);
    return this.places.size > size;
  }

  without(method: string, outcome: string): string {
    if (this.places.size === 0) return outcome;
    const parts = outcome.split(NUMBER_OR_DATE);
    return parts
      .map((part, at) => (at % 2 === 1 && this.places.has(`${method} ${parts[at - 1]}`) ? "a time" : part))
      .join("");
  }
}
