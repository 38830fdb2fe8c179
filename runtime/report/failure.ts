import { hex32 } from "../propose/random.js";
import { cut, indent } from "../values/print.js";
import { placeOf, withoutOwnFrames } from "../values/stack.js";
import { describeThrown } from "../values/thrown.js";

const MAX_VALUE = 4000;
const MAX_INPUTS = 100;

const DOUBTS = {
  flaky: ", but is flaky: it passed when this input was run again.",
  inconstant: ", but is flaky: it failed in another way when this input was run again.",
  leaking:
    ", but an input that passed earlier in this run now fails.\n" +
    "State may be leaking between cases. Reset it with the option `beforeEach` or `afterEach`.",
};

export type Doubt = keyof typeof DOUBTS;

/** A narrower type for a part of an input. */
export interface Narrowing {
  path: string;
  /** The name of the input that holds the part. */
  input: string;
  type: string | undefined;
  /** The same as a type for the whole input, where an intersection can say that. */
  within: string | undefined;
}

/** A value that few programs meet and that a failure needs, with a type that rules it out. */
export interface Extreme extends Narrowing {
  value: string;
  /** It is the whole value at `path`, and not a key, an entry or an argument inside that. */
  isWhole: boolean;
  /** Another type, for a number that is always whole. */
  ifWhole: string | undefined;
}

/** Nearly every fresh case fails. */
export interface Alarm {
  failed: number;
  tried: number;
  /** The fields that decide it, each with a type whose values were seen to pass, if one was found. */
  deciding: Narrowing[];
}

/** One way in which a property fails, at its simplest. */
export interface Bug {
  /** Each input as it was generated, printed. */
  inputs: [name: string, text: string][];
  counterexample: unknown[];
  cause: unknown;
  notes: string[];
  /** The paths of the parameters and fields whose value makes no difference. */
  irrelevant: string[];
  extremes: Extreme[];
  alarm?: Alarm | undefined;
  steps: number;
  /** Why the input may not be what made it fail. */
  doubt: Doubt | undefined;
  /** Why shrinking stopped early. */
  stopped: string | undefined;
  /** Why an example could not be shrunk at all. */
  unshrinkable?: string;
}

export interface Report {
  /** The number of the generated case that failed, or which known case did. */
  origin: number | string;
  bugs: Bug[];
  /** Absent where it would not repeat the run. */
  seed: number | undefined;
  /** What became of it in the regression file. */
  saved?: string | undefined;
  brands: readonly string[];
  /** What an earlier case gave to `onTestFinished` had run before the first failure. */
  followsCleanUp?: boolean;
  /** Where only extreme values failed: how many cases of ordinary values then passed. */
  ordinaryPassed?: number;
}

export function needsExtremes({ bugs }: Report): boolean {
  return bugs[0].extremes.length > 0;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function describeNarrowing({ input, type, within }: Narrowing, what = "it"): string {
  return within === undefined || within === type
    ? `narrow ${what} to \`${type}\``
    : `add \`& ${/[}\]]$/.test(within) ? within : `(${within})`}\` to the type of \`${input}\``;
}

function describeExtreme(extreme: Extreme): string {
  const { path, value, isWhole, ifWhole } = extreme;
  const wayOut = describeNarrowing(extreme, isWhole ? "it" : "that part of it");
  return `  \`${path}\` ${isWhole ? "is" : "holds one:"} ${value}. To rule that out, ${wayOut}${ifWhole ? `, or use \`${ifWhole}\` for whole numbers` : ""}.`;
}

function describeAlarm({ failed, tried, deciding }: Alarm): string[] {
  const cause =
    deciding.length > 0 ? "A type is probably" : "Either the code or the property is wrong, or a type is";
  return [
    "",
    `Nearly every case fails: ${failed} of ${tried} fresh ones did. ${cause} wider than the code accepts.`,
    ...deciding.map(
      (field) =>
        `  \`${field.path}\` decides it.${field.type ? ` To give it values that passed, ${describeNarrowing(field)}.` : ""}`,
    ),
    "",
  ];
}

function describeExtremes({ bugs, ordinaryPassed }: Report): string[] {
  const all = new Set(bugs.flatMap(({ extremes }) => extremes.map(describeExtreme)));
  if (all.size === 0) return [];
  const headline =
    ordinaryPassed === undefined
      ? "If your program never meets such extreme values:"
      : ordinaryPassed > 0
        ? `Only extreme values failed: ${counted(ordinaryPassed, "more case")} of ordinary values passed.`
        : "Only extreme values failed, but the run ended before it had tried ordinary ones alone.";
  return [
    "",
    headline,
    ...all,
    "Or set `extremes: false`, which keeps every type without bounds to ordinary values.",
    "",
  ];
}

function describeBug(headline: string, bug: Bug): string[] {
  const inputs = bug.inputs.slice(0, MAX_INPUTS).map(([name, text]) => {
    const free = bug.irrelevant.filter(
      (path) => path === name || path.startsWith(`${name}.`) || path.startsWith(`${name}[`),
    );
    const mark =
      free.length === 0 ? "" : free[0] === name ? "  // any value" : `  // any value for ${free.join(", ")}`;
    return `  ${name} = ${indent(cut(text, MAX_VALUE))}${mark}`;
  });
  if (bug.inputs.length > MAX_INPUTS) inputs.push(`  ... (${bug.inputs.length - MAX_INPUTS} more draws)`);
  const notes = cut(bug.notes.map((note) => `  ${indent(note)}`).join("\n"), 4 * MAX_VALUE);
  const lines = [
    bug.doubt
      ? headline + DOUBTS[bug.doubt]
      : bug.unshrinkable
        ? `${headline}.`
        : `${headline}, shrunk in ${counted(bug.steps, "step")}.`,
  ];
  if (bug.unshrinkable) lines.push(`It was not shrunk, because ${bug.unshrinkable}.`);
  if (bug.stopped) lines.push(`Shrinking stopped early, ${bug.stopped}, so a simpler input may exist.`);
  if (inputs.length > 0) lines.push("", ...inputs);
  if (notes !== "") lines.push("", "Notes:", notes);
  return [...lines, "", describeThrown(bug.cause)];
}

function describe(report: Report): string {
  const {
    origin,
    bugs: [first, ...others],
    seed,
    saved,
    brands,
  } = report;
  const lines = describeBug(
    `Property failed ${typeof origin === "number" ? `after ${counted(origin, "case")}` : `on ${origin}`}`,
    first,
  );
  for (const other of others) {
    const how =
      other.extremes.length > 0 && first.extremes.length === 0 ? "on an extreme value" : "in another way";
    lines.push("", ...describeBug(`It also failed ${how}${placeOf(other.cause)}`, other));
  }
  const extremes = first.alarm ? describeAlarm(first.alarm) : describeExtremes(report);
  lines.push(...(extremes.length === 0 && others.length > 0 ? [""] : extremes));
  if (report.followsCleanUp)
    lines.push(
      "What an earlier case gave to `onTestFinished` ran after that case, which may be why this one failed. Set up what the cases share before the property.",
    );
  for (const brand of brands) {
    lines.push(
      `The brand \`${brand}\` has no strategy of its own, so it was drawn from its base type. If it has rules, \`register\` one or mark a factory that returns it with \`// @derive Arbitrary\`, in a file that the test imports or that the option \`strategies\` lists.`,
    );
  }
  const repeat =
    typeof origin === "number" && seed !== undefined
      ? `Repeat this run with ARBITYPE_SEED=${hex32(seed)}.`
      : undefined;
  return [...lines, [saved, repeat].filter(Boolean).join(" ")].join("\n").trimEnd();
}

/** Thrown by `forAll` when a case fails. */
export class PropertyFailure extends Error {
  /** The minimal arguments, in order, as they were generated. */
  readonly counterexample: unknown[];
  /** The option `seed` repeats the run with it. */
  readonly seed: string;

  constructor(message: string, details: { counterexample: unknown[]; cause: unknown; seed: string }) {
    super(message, { cause: details.cause });
    this.name = "PropertyFailure";
    this.counterexample = details.counterexample;
    this.seed = details.seed;
    // The message has it already, and runners would serialise all of it, functions and bigints too.
    Object.defineProperty(this, "counterexample", { enumerable: false });
  }
}

/** `caller` has the stack of the call that started the run. */
export function failureOf(report: Report, caller: Error): PropertyFailure {
  const { counterexample, cause } = report.bugs[0];
  const failure = new PropertyFailure(describe(report), {
    counterexample,
    cause,
    seed: hex32(report.seed ?? 0),
  });
  withoutOwnFrames(failure, placeOf(cause) === "" ? caller : cause);
  try {
    // Runners draw their diff from these.
    for (const key of ["actual", "expected", "showDiff", "operator"]) {
      if (key in Object(cause)) Reflect.set(failure, key, Reflect.get(cause as object, key));
    }
  } catch {
    // A cause whose getters throw has no diff to show.
  }
  return failure;
}

/** Vitest would print the cause and its diff again, below a message that has both. It reads an error through `toJSON`. */
export function withoutRepeatedCause(failure: PropertyFailure): PropertyFailure {
  const toJSON = (): object => {
    const { name, message, stack, cause } = failure;
    const deeper = (Object(cause) as Error).cause;
    // Where the result has no cause, Vitest assigns the error's own to it.
    const fixed = { get: () => deeper, set: () => {}, enumerable: deeper !== undefined };
    return Object.defineProperty({ ...failure, name, message, stack }, "cause", fixed);
  };
  return Object.defineProperty(failure, "toJSON", { value: toJSON, configurable: true });
}

/** Jest would print the cause again, with arbitype's own frames. So once `isReported` says that Jest has it, it has none. */
export function withoutCauseWhen(failure: PropertyFailure, isReported: () => boolean): PropertyFailure {
  let { cause } = failure;
  const get = (): unknown => (isReported() ? undefined : cause);
  return Object.defineProperty(failure, "cause", {
    get,
    set: (value) => void (cause = value),
    configurable: true,
  });
}
