import type { AddedImport } from "./links.js";

/** The name of the function that each probe calls with its id and a value. The function returns that value. */
export const PROBE = "__arbitypeProbe";

/**
 * A call of `PROBE` to insert in a property's body. With `x` as the expression from `start` to `end`, each `form`
 * gives:
 * - "statement": `code;`, inserted at `start`.
 * - "before": `(code, x)`.
 * - "after": `x, code`.
 * - "value": `PROBE(code, x)`. Here `code` is only the probe's id, instead of the whole call.
 */
export interface Probe {
  form: "statement" | "before" | "after" | "value";
  start: number;
  end: number;
  code: string;
}

/** Everything that has to be added to one file. It is plain data, so that a host can cache it. */
export interface Rewrite {
  /**
   * The calls that get extra arguments. Each call is identified by `end`, its end offset in the file. The `added`
   * arguments are inserted at the offset `argumentsEnd`.
   */
  calls: { end: number; argumentsEnd: number; hasArguments: boolean; added: string[] }[];
  probes: Probe[];
  imports: AddedImport[];
  /** Where the file's own leading imports end. */
  importsEnd: number;
  /** The source of a function that holds the file's schemas and sites. It is appended to the file, and hoisted. */
  table: string;
}

/** A placeholder in `table` for the module's location at run time. Its replacement depends on the output's format. */
export const LOCATION = "__arbitypeLocation__";

export function tableFor({ table }: Rewrite, isModule: boolean): string {
  return table.replace(
    LOCATION,
    isModule ? "import.meta.url" : 'typeof __filename==="string"?__filename:void 0',
  );
}

/**
 * The source that declares `PROBE`. If the host leaves the probes out, `PROBE` is declared as `undefined`, and the
 * runtime watches nothing.
 */
export function probeDeclaration({ probes }: Rewrite, use: "typed" | "untyped" | "left out"): string {
  if (probes.length === 0) return "";
  if (use === "left out") return `var ${PROBE};`;
  const signature = use === "typed" ? "<T>(id:number,value:T):T" : "(id,value)";
  return `/* istanbul ignore next */function ${PROBE}${signature}{if(typeof ${PROBE}[id]==="function")${PROBE}[id](value);return value}`;
}
