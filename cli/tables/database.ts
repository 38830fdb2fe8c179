/**
 * A database's schema as plain data, whichever ORM it was read from. Names are the TypeScript names, not the SQL names.
 */

export type Dialect = "postgresql" | "mysql" | "sqlite";

export interface Column {
  name: string;
  /**
   * The SQL type in lower case, such as `varchar(20)` or `int unsigned`. For an array column, the type of its items.
   */
  sql: string;
  /** The kind of value that the ORM returns. "exact" means that the ORM's type needs no narrowing, as for an enum. */
  holds:
    "string" | "number" | "bigint" | "date" | "decimal" | "json" | "bytes" | "array" | "exact" | "custom";
  isNullable: boolean;
  /** True if the database rejects `null`, although the row's TypeScript type allows it. */
  isNeverNull?: boolean | undefined;
  /** True if a unique key treats `null` as a value (`NULLS NOT DISTINCT`), so that `null` may not repeat. */
  hasOneNull?: boolean | undefined;
  /** The number of array dimensions, such as 2 for `int[][]`. It is 0 for a scalar column. */
  depth: number;
  /** How the column's default value is generated, if that limits its values. For example, a "serial" starts at 1. */
  origin?: "serial" | "uuid" | "cuid" | undefined;
}

export interface ForeignKey {
  columns: string[];
  table: string;
  keys: string[];
}

export interface Table {
  name: string;
  /** The TypeScript type of a row, as code such as `db.User`. It may use the names that `Database.imports` import. */
  row: string;
  columns: Column[];
  uniques: string[][];
  foreignKeys: ForeignKey[];
  /** A description of each constraint that the generated types cannot express. */
  unkept: string[];
}

export interface Database {
  dialect: Dialect;
  /** The lines that import the types of the rows. */
  imports: string[];
  /** The ORM's decimal class, and the line that imports it. */
  decimal?: { name: string; import: string };
  tables: Table[];
}

/** Returns the import specifier by which the tables file refers to another file of the project. */
export type SpecifierOf = (file: string) => string;
