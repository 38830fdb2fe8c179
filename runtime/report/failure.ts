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
  /** `type` nested at `path`, such as `{ price: Int }`, to intersect with the input. `undefined` if impossible. */
  within: string | undefined;
}

/** A value that few programs meet and that a failure needs, with a type that rules it out. */
export interface Extreme extends Narrowing {
  value: string;
  /** Whether the extreme value is the whole value at `path`, and not a key, an entry or an argument inside it. */
  isWhole: boolean;
  /** An alternative to `type`, to suggest if the number is always an integer. */
  ifWhole: string | undefined;
}

/** The diagnosis for a property in which nearly every fresh case fails. */
export interface Alarm {
  failed: number;
  tried: number;
  /** The fields that decide whether a case fails, each with a type whose values passed, if one was found. */
  deciding: Narrowing[];
}

/** One way in which a property fails, at its simplest. */
export interface Bug {
  /** Each input's name and printed value, as it was generated. */
  inputs: [name: string, text: string][];
  counterexample: unknown[];
  cause: unknown;
  notes: string[];
  /** The paths of the parameters and fields whose value makes no difference. */
  irrelevant: string[];
  extremes: Extreme[];
  alarm?: Alarm | undefined;
  steps: number;
  /** Why the input may not be the real cause of the failure, such as flakiness. */
  doubt: Doubt | undefined;
  /** Why shrinking stopped early. */
  stopped: string | undefined;
  /** Why an example could not be shrunk at all. */
  unshrinkable?: string;
}

export interface Report {
  /** The number of the generated case that failed, or a description of the known case, such as "example 2". */
  origin: number | string;
  bugs: Bug[];
  /** The run's seed, or `undefined` if that would not repeat the run. */
  seed: number | undefined;
  /** A sentence that says where the failure was saved, or why it was not. */
  saved?: string | undefined;
  brands: readonly string[];
  /** Whether an earlier case's `onTestFinished` callback had run before the first failure. */
  followsCleanUp?: boolean;
  /** If only extreme values failed, the number of cases with ordinary values that passed afterwards. */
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
  /** Pass this as the option `seed` to repeat the run. */
  readonly seed: string;

  constructor(message: string, details: { counterexample: unknown[]; cause: unknown; seed: string }) {
    super(message, { cause: details.cause });
    this.name = "PropertyFailure";
    this.counterexample = details.counterexample;
    this.seed = details.seed;
    // Hide `counterexample` from runners, which would serialise even its functions and bigints. The message shows it.
    Object.defineProperty(this, "counterexample", { enumerable: false });
  }
}

/** Builds the error that `forAll` throws. `caller` has the stack of the call that started the run. */
export function failureOf(report: Report, caller: Error): PropertyFailure {
  const { counterexample, cause } = report.bugs[0];
  const failure = new PropertyFailure(describe(report), {
    counterexample,
    cause,
    seed: hex32(report.seed ?? 0),
  });
  withoutOwnFrames(failure, placeOf(cause) === "" ? caller : cause);
  try {
    // Copy the fields from which runners print a diff.
    for (const key of ["actual", "expected", "showDiff", "operator"]) {
      if (key in Object(cause)) Reflect.set(failure, key, Reflect.get(cause as object, key));
    }
  } catch {
    // A cause whose getters throw has no diff to show.
  }
  return failure;
}

/** Hides the cause from Vitest, which reads `toJSON` and would print the cause and its diff again after the message. */
export function withoutRepeatedCause(failure: PropertyFailure): PropertyFailure {
  const toJSON = (): object => {
    const { name, message, stack, cause } = failure;
    const deeper = (Object(cause) as Error).cause;
    // Define `cause` even if it is `undefined`, or Vitest would copy the error's own cause onto the result.
    const fixed = { get: () => deeper, set: () => {}, enumerable: deeper !== undefined };
    return Object.defineProperty({ ...failure, name, message, stack }, "cause", fixed);
  };
  return Object.defineProperty(failure, "toJSON", { value: toJSON, configurable: true });
}

/** Hides the cause once `isReported` returns true, since Jest would print it again, with arbitype's own frames. */
export function withoutCauseWhen(failure: PropertyFailure, isReported: () => boolean): PropertyFailure {
  let { cause } = failure;
  const get = (): unknown => (isReported() ? undefined : cause);
  return Object.defineProperty(failure, "cause", {
    get,
    set: (value) => void (cause = value),
    configurable: true,
  });
}
