import { DEFAULT_EDGE_BIAS } from "../propose/edge-bias.js";
import { parseSeed } from "../propose/random.js";
import { environment } from "../platform.js";
import type { TestCase } from "../types/test-case.js";
import { checkCount, checkFlag, checkFunction, checkKeys, checkNumber, refuse } from "../values/arguments.js";

/** An example leaves out the `TestCase`, which only a run can supply. */
type WithoutCase<Args extends unknown[]> = Args extends [infer First, ...infer Rest]
  ? [First] extends [TestCase]
    ? WithoutCase<Rest>
    : [First, ...WithoutCase<Rest>]
  : Args;

/* eslint-disable @typescript-eslint/no-explicit-any -- Plain `Options` has to suit every property, as only `any` does. */
type Example<Args extends unknown[]> = 0 extends 1 & Args ? any : Readonly<Args | WithoutCase<Args>>;

/** Each option comes from the call, or else its `ARBITYPE_*` variable, `configure`, package.json or the default. */
export interface Options<Args extends unknown[] = any> {
  /* eslint-enable @typescript-eslint/no-explicit-any */
  /** How many cases must pass. The default is 256. */
  cases?: number;
  /** A number, or a seed as a report prints it. Random by default. */
  seed?: number | string;
  /** The mean share of edge values, from 0 to 1. The default is 0.25. */
  edgeBias?: number;
  /**
   * With `false`, a type with no bounds of its own generates only ordinary values: numbers that are 0 or from 1e-6 to
   * 1e9 in magnitude, dates from 1970 to 2100, and strings that are not keys of `Object.prototype`.
   */
  extremes?: boolean;
  /** Argument lists that run before any generated case. */
  examples?: readonly Example<Args>[];
  /** `false` to read and write no regression file, or a folder to use in place of `arbitype-regressions`. */
  persist?: boolean | string;
  /** The most calls of the property that shrinking may make. The default is 10,000. */
  maxShrinks?: number;
  /** The most fresh cases that may be rejected. The default is 1,000 plus 20 for each of `cases`. */
  maxRejects?: number;
  /**
   * The milliseconds that one case may take before it fails. No limit by default. It stops an endless loop up to
   * the first `await`, and a promise that never settles. A loop after an `await` cannot be stopped.
   */
  timeout?: number;
  /** The milliseconds after which a run starts no new case. No limit by default. */
  timeLimit?: number;
  /** Silences the warnings about a run that passed but tested almost nothing. */
  allowThin?: boolean;
  /** Prints a summary of what the run tested. */
  verbose?: boolean;
  /** Logs every case to `.quickcheck/observations/`, for the Tyche viewer. */
  observe?: boolean;
  /** Writes each input to stderr before it runs, so that a crash of the process shows its cause. */
  trace?: boolean;
  /** Runs before every call of the property, in shrinking too. If it is async, so is the run. */
  beforeEach?: () => unknown;
  /** Runs after every call of the property, whatever its outcome. If it throws, the case fails. */
  afterEach?: () => unknown;
}

type Hook = "beforeEach" | "afterEach";

export interface Settings extends Required<Omit<Options<unknown[]>, "seed" | "persist" | Hook>> {
  beforeEach: Options[Hook];
  afterEach: Options[Hook];
  seed: number;
  /** The folder, or `false`. */
  persist: string | false;
}

export const DEFAULT_FOLDER = "arbitype-regressions";
/** The longest delay that `setTimeout` accepts. A timer with a longer one fires at once. */
const MAX_DELAY = 2 ** 31 - 1;

interface Spec {
  variable?: string;
  fromText?(text: string): unknown;
  check(value: unknown, name: string): unknown;
}

const toNumber = (text: string): unknown => (Number.isNaN(Number(text)) ? text : Number(text));
const toFlag = (text: string): unknown =>
  /^(?:true|1|yes|on)$/i.test(text) ? true : /^(?:false|0|no|off)$/i.test(text) ? false : text;

function checkDelay(value: unknown, name: string): number {
  if (checkNumber(value, name) <= 0) refuse(name, "above 0 milliseconds", value, RangeError);
  return (value as number) > MAX_DELAY ? Infinity : (value as number);
}

const checkLimit = (value: unknown, name: string): number =>
  value === Infinity ? value : checkCount(value, name);

const SPECS: Record<keyof Options, Spec> = {
  cases: {
    variable: "ARBITYPE_CASES",
    fromText: toNumber,
    check: (value, name) => checkCount(value, name, 1),
  },
  seed: { variable: "ARBITYPE_SEED", check: parseSeed },
  edgeBias: { variable: "ARBITYPE_EDGE_BIAS", fromText: toNumber, check: checkNumber },
  extremes: { variable: "ARBITYPE_EXTREMES", fromText: toFlag, check: checkFlag },
  examples: {
    check: (value, name) =>
      Array.isArray(value) && value.every(Array.isArray)
        ? value
        : refuse(name, "a list of argument lists", value),
  },
  persist: {
    variable: "ARBITYPE_PERSIST",
    fromText: toFlag,
    check: (value, name) =>
      value === true
        ? DEFAULT_FOLDER
        : value === false || (typeof value === "string" && value !== "")
          ? value
          : refuse(name, "`false` or a folder", value),
  },
  maxShrinks: { variable: "ARBITYPE_MAX_SHRINKS", fromText: toNumber, check: checkLimit },
  maxRejects: { variable: "ARBITYPE_MAX_REJECTS", fromText: toNumber, check: checkLimit },
  timeout: { variable: "ARBITYPE_TIMEOUT", fromText: toNumber, check: checkDelay },
  timeLimit: { variable: "ARBITYPE_TIME_LIMIT", fromText: toNumber, check: checkDelay },
  allowThin: { variable: "ARBITYPE_ALLOW_THIN", fromText: toFlag, check: checkFlag },
  verbose: {
    variable: "ARBITYPE_VERBOSE",
    fromText: toFlag,
    check: checkFlag,
  },
  observe: { variable: "ARBITYPE_OBSERVE", fromText: toFlag, check: checkFlag },
  trace: { variable: "ARBITYPE_TRACE", fromText: toFlag, check: checkFlag },
  beforeEach: { check: checkFunction },
  afterEach: { check: checkFunction },
};
const NAMES = Object.keys(SPECS) as (keyof Options)[];
const VARIABLES = NAMES.flatMap((name) => SPECS[name].variable ?? []);

/** The options that package.json may set: those that JSON can hold, and that make sense for every property. */
export const PACKAGE_OPTIONS = NAMES.filter((name) => SPECS[name].variable);

let configured: Partial<Settings> = {};
let spellingChecked = false;

export function checked(options: Options, names: readonly (keyof Options)[]): Partial<Settings> {
  checkKeys(options, names, "option of this call");
  const settings: Record<string, unknown> = Object.create(null);
  for (const name of Object.keys(options) as (keyof Options)[]) {
    settings[name] =
      options[name] === undefined ? undefined : SPECS[name].check(options[name], `The option \`${name}\``);
  }
  return settings;
}

/** Sets defaults for every later run in this process. An option set to `undefined` goes back to its default. */
export function configure(options: Omit<Options, "examples">): void {
  configured = {
    ...configured,
    ...checked(
      options,
      NAMES.filter((name) => name !== "examples"),
    ),
  };
}

function fromEnvironment(variables: Record<string, string | undefined>, name: keyof Options): unknown {
  const { variable, fromText, check } = SPECS[name];
  const text = variable && variables[variable]?.trim();
  return text ? check(fromText ? fromText(text) : text, `The variable ${variable}`) : undefined;
}

export function resolveSettings(options: Options = {}, ofPackage: Options = {}): Settings {
  const variables = environment();
  // Check for misspelt variables only once, since listing the environment takes as long as a whole quick run.
  if (!spellingChecked) {
    const unknown = Object.keys(variables).find(
      (name) => name.startsWith("ARBITYPE_") && !VARIABLES.includes(name),
    );
    if (unknown)
      throw new TypeError(
        `The variable ${unknown} is none of arbitype's. Choose from ${VARIABLES.join(", ")}.`,
      );
    spellingChecked = true;
  }
  const given = checked(options, NAMES);
  const defaults = checked(ofPackage, PACKAGE_OPTIONS);
  const setting = <Name extends keyof Options>(name: Name): Settings[Name] | undefined =>
    (given[name] ?? fromEnvironment(variables, name) ?? configured[name] ?? defaults[name]) as
      Settings[Name] | undefined;
  const cases = setting("cases") ?? 256;
  return {
    cases,
    seed: setting("seed") ?? parseSeed(undefined, ""),
    edgeBias: setting("edgeBias") ?? DEFAULT_EDGE_BIAS,
    extremes: setting("extremes") ?? true,
    examples: given.examples ?? [],
    persist: setting("persist") ?? DEFAULT_FOLDER,
    maxShrinks: setting("maxShrinks") ?? 10_000,
    maxRejects: setting("maxRejects") ?? 1000 + 20 * cases,
    timeout: setting("timeout") ?? Infinity,
    timeLimit: setting("timeLimit") ?? Infinity,
    allowThin: setting("allowThin") ?? false,
    verbose: setting("verbose") ?? false,
    observe: setting("observe") ?? false,
    trace: setting("trace") ?? false,
    beforeEach: setting("beforeEach"),
    afterEach: setting("afterEach"),
  };
}
