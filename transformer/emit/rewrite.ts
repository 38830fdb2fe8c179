import type { AddedImport } from "./links.js";

/** The function that each probe calls, with its id and a value. It returns that value. */
export const PROBE = "__arbitypeProbe";

/**
 * A call of `PROBE` in the body of a property. It stands as a "statement" of its own, or "before" or "after" the
 * expression from `start` to `end`, or it takes that expression as its "value". In the last form `code` is only the id.
 */
export interface Probe {
  form: "statement" | "before" | "after" | "value";
  start: number;
  end: number;
  code: string;
}

/** Everything that has to be added to one file. It is plain data, so that a host can cache it. */
export interface Rewrite {
  /** Each call by where it ends, with the arguments to add and where its last argument ends. */
  calls: { end: number; argumentsEnd: number; hasArguments: boolean; added: string[] }[];
  probes: Probe[];
  imports: AddedImport[];
  /** Where the file's own leading imports end. */
  importsEnd: number;
  /** A function declaration for the end of the file, from where it is hoisted. */
  table: string;
}

/** Stands in `table` for the running module's location, which depends on the output's format. */
export const LOCATION = "__arbitypeLocation__";

export function tableFor({ table }: Rewrite, isModule: boolean): string {
  return table.replace(
    LOCATION,
    isModule ? "import.meta.url" : 'typeof __filename==="string"?__filename:void 0',
  );
}

/** The declaration of `PROBE`. A host that leaves the probes out declares it as `undefined`, and nothing is watched. */
export function probeDeclaration({ probes }: Rewrite, use: "typed" | "untyped" | "left out"): string {
  if (probes.length === 0) return "";
  if (use === "left out") return `var ${PROBE};`;
  const signature = use === "typed" ? "<T>(id:number,value:T):T" : "(id,value)";
  return `/* istanbul ignore next */function ${PROBE}${signature}{if(typeof ${PROBE}[id]==="function")${PROBE}[id](value);return value}`;
}
