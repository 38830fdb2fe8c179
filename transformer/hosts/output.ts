/** A compiled file. Users' compilers check this declaration, so it stands apart from those that name TypeScript's types. */
export interface Output {
  code: string;
  map: { version: number; sources: string[]; names: string[]; mappings: string };
}
