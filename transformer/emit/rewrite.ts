import type { AddedImport } from "./links.js";

/** Everything that has to be added to one file. It is plain data, so that a host can cache it. */
export interface Rewrite {
  /** Each call by where it ends, with the arguments to add and where its last argument ends. */
  calls: { end: number; argumentsEnd: number; hasArguments: boolean; added: string[] }[];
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
