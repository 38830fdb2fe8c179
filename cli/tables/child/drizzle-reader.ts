/**
 * Loads the files of a Drizzle schema, and writes their tables as JSON. The files must be run, because only the table
 * objects hold the constraints.
 */
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { ANSWER_VARIABLE } from "../child-process.js";
import type { Column, Dialect, Table } from "../database.js";

/** Any of Drizzle's objects. The project's own copy of Drizzle is loaded, so its types are not available here. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Drizzle = any;

/** A table. `file` is the index, among the schema's files, of the file that exports it. */
export type Exported = Omit<Table, "row"> & { dialect: Dialect; file: number };

const CORES: [Dialect, folder: string, table: string][] = [
  ["postgresql", "pg-core", "PgTable"],
  ["mysql", "mysql-core", "MySqlTable"],
  ["sqlite", "sqlite-core", "SQLiteTable"],
];
const HOLDS: Record<string, Column["holds"] | undefined> = { boolean: "exact", buffer: "bytes" };

function columnOf(name: string, column: Drizzle): Column {
  let [base, depth] = [column, 0];
  for (; base.baseColumn; depth++) base = base.baseColumn;
  // SQLite stores timestamps and bigints as plain integers or blobs, so give these columns a more specific SQL type.
  const disguised = {
    SQLiteTimestamp: `timestamp(${base.mode === "timestamp" ? 0 : 3})`,
    SQLiteBigInt: "bigint",
  };
  const isSerial = column.generatedIdentity || column.autoIncrement;
  return {
    name,
    sql: disguised[base.columnType as keyof typeof disguised] ?? base.getSQLType().toLowerCase(),
    holds: base.enumValues?.length ? "exact" : (HOLDS[base.dataType] ?? base.dataType),
    isNullable: !column.notNull,
    depth,
    origin: isSerial ? "serial" : undefined,
  };
}

function tableOf(
  orm: Drizzle,
  table: object,
  config: Drizzle,
  names: ReadonlyMap<object, string>,
): Omit<Table, "row"> {
  const keyOf = (column: Drizzle, owner = table): string | undefined =>
    Object.entries<Drizzle>(orm.getTableColumns(owner)).find(([, one]) => one.name === column.name)?.[0];
  const keysOf = (columns: Drizzle[], owner = table): string[] =>
    columns.flatMap((column) => keyOf(column, owner) ?? []);
  const indexes: Drizzle[] = config.indexes
    .map((index: Drizzle) => index.config)
    .filter((index: Drizzle) => index.unique);
  const isOfColumns = ({ columns }: Drizzle): boolean => keysOf(columns).length === columns.length;
  const constraints: Drizzle[] = [
    ...config.primaryKeys,
    ...config.columns
      .filter((one: Drizzle) => one.primary || one.isUnique)
      .map((one: Drizzle) => ({ columns: [one] })),
    ...config.uniqueConstraints,
    ...indexes.filter(isOfColumns),
  ];
  // A primary key column is never null, but its TypeScript type allows `null` unless it is marked `notNull`.
  const required = config.primaryKeys.flatMap(({ columns }: Drizzle) =>
    columns.filter((one: Drizzle) => !one.notNull),
  );
  const strict = constraints.filter((one) => one.nullsNotDistinct).flatMap(({ columns }) => keysOf(columns));
  return {
    name: names.get(table) as string,
    columns: Object.entries(orm.getTableColumns(table)).map(([name, column]) => ({
      ...columnOf(name, column),
      isNeverNull: keysOf(required).includes(name) || undefined,
      hasOneNull: strict.includes(name) || undefined,
    })),
    uniques: constraints.map(({ columns }) => keysOf(columns)),
    foreignKeys: config.foreignKeys.map((key: Drizzle) => {
      const { columns, foreignTable, foreignColumns } = key.reference();
      const parent = foreignColumns[0].table ?? foreignTable;
      return {
        columns: keysOf(columns),
        table: names.get(parent) ?? orm.getTableName(parent),
        keys: keysOf(foreignColumns, parent),
      };
    }),
    unkept: [
      ...config.checks.map(({ name }: Drizzle) => `the check \`${name}\``),
      ...indexes.filter((index) => !isOfColumns(index)).map(({ name }) => `the unique index \`${name}\``),
      ...keysOf(config.columns.filter((one: Drizzle) => one.generated)).map(
        (name) => `the formula for \`${name}\``,
      ),
    ],
  };
}

async function read(files: readonly string[]): Promise<Exported[]> {
  const load = createRequire(files[0]);
  const orm = load("drizzle-orm");
  const found = new Map<object, { name: string; file: number }>();
  for (const [file, name] of files.entries())
    for (const [key, value] of Object.entries<object>(await import(pathToFileURL(name).href)))
      if (orm.is(value, orm.Table) && !found.has(value)) found.set(value, { name: key, file });
  const names = new Map([...found].map(([table, { name }]) => [table, name]));
  return [...found].flatMap(([table, { file }]) =>
    CORES.flatMap(([dialect, folder, Table]) => {
      if (!Object.getPrototypeOf(table).constructor[orm.entityKind]?.startsWith(Table)) return [];
      const config = load(`drizzle-orm/${folder}`).getTableConfig(table);
      return { ...tableOf(orm, table, config, names), dialect, file };
    }),
  );
}

// Exit explicitly, since the schema may have opened a connection that would keep the process alive.
read(process.argv.slice(2)).then(
  (tables) => {
    writeFileSync(process.env[ANSWER_VARIABLE] as string, JSON.stringify(tables));
    process.exit();
  },
  (thrown: Error) => {
    const stack = String(thrown?.stack ?? thrown).replace(
      /\n +at .*(?:node:|node_modules|drizzle-reader).*/g,
      "",
    );
    process.stderr.write(stack, () => process.exit(1));
  },
);
