/**
 * A compiled file. Users' compilers check this declaration, so it is kept apart from files that use TypeScript's API.
 */
export interface Output {
  code: string;
  map: { version: number; sources: string[]; names: string[]; mappings: string };
}
