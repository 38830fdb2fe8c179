/** A database's schema as plain data, whichever ORM it was read from. Names are those of the TypeScript side. */

export type Dialect = "postgresql" | "mysql" | "sqlite";

export interface Column {
  name: string;
  /** Its type in SQL, in lower case, such as `varchar(20)` or `int unsigned`. For a list, that of the items. */
  sql: string;
  /** How the ORM hands over its values. Those of an "exact" column, such as an enum's, need no narrowing. */
  holds:
    "string" | "number" | "bigint" | "date" | "decimal" | "json" | "bytes" | "array" | "exact" | "custom";
  isNullable: boolean;
  /** The database refuses `null`, although the row's type has it. */
  isNeverNull?: boolean | undefined;
  /** In a unique key its `null` counts as a value, and so may not repeat. */
  hasOneNull?: boolean | undefined;
  /** How many lists lie around each value. */
  depth: number;
  /** What fills it by default, if that gives its values a form. */
  origin?: "serial" | "uuid" | "cuid" | undefined;
}

export interface ForeignKey {
  columns: string[];
  table: string;
  keys: string[];
}

export interface Table {
  name: string;
  /** The type of a row, in terms of the `imports`. */
  row: string;
  columns: Column[];
  uniques: string[][];
  foreignKeys: ForeignKey[];
  /** The constraints that no type can state, in words. */
  unkept: string[];
}

export interface Database {
  dialect: Dialect;
  /** The lines that import the types of the rows. */
  imports: string[];
  /** The class of decimals, with the line that imports it. */
  decimal?: { name: string; import: string };
  tables: Table[];
}

/** How the tables file names another file of the project. */
export type SpecifierOf = (file: string) => string;
