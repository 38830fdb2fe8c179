/** Writes a database's schema as arbitype types. */
import { stampLine, type Stamp } from "../../transformer/compiler/tables-file.js";
import { decimalOf, typeOf } from "./columns.js";
import type { Column, Database, ForeignKey, Table } from "./database.js";

const OUR_TYPES =
  "Between f32 Finite ForeignKey Format Int Json Matching MultipleOf NonNegative Ref Size Unique Uuid";

const quoted = (text: string): string => JSON.stringify(text);
const asKey = (name: string): string => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : quoted(name));
const listed = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(", ");

/**
 * Sorts each table after the tables that it refers to, as far as cycles allow, so that rows can be inserted in that
 * order.
 */
function parentsFirst(tables: readonly Table[]): Table[] {
  const left = new Map(tables.map((table) => [table.name, table]));
  const needs = (table: Table, isCounted: (key: ForeignKey) => boolean): boolean =>
    table.foreignKeys.some((key) => key.table !== table.name && left.has(key.table) && isCounted(key));
  return tables.map(() => {
    const all = [...left.values()];
    const next =
      all.find((table) => !needs(table, () => true)) ??
      all.find((table) => !needs(table, (key) => !isNullable(table, key.columns))) ??
      all[0];
    left.delete(next.name);
    return next;
  });
}

const columnOf = ({ columns }: Table, name: string): Column =>
  columns.find((one) => one.name === name) as Column;
const isNullable = (table: Table, names: readonly string[]): boolean =>
  names.map((name) => columnOf(table, name)).some((column) => column.isNullable && !column.isNeverNull);

export class TablesWriter {
  /** A description of each constraint that the generated types cannot express. */
  readonly unkept: string[] = [];
  private readonly tables: Table[];
  private readonly stems = new Map<string, string>();
  /**
   * Maps the name of each decimal type in use, such as `Decimal10_2`, to the type of the strings, such as "1.5", that
   * its values are built from.
   */
  private readonly decimals = new Map<string, string>();

  constructor(private readonly database: Database) {
    this.tables = parentsFirst(database.tables);
    for (const { name } of this.tables) {
      let stem = name.replace(/[^\w$]/g, "_").replace(/^./, (first) => first.toUpperCase());
      while ([...this.stems.values()].includes(stem)) stem += "_";
      this.stems.set(name, stem);
    }
  }

  private typeOf(table: Table, column: Column): string | undefined {
    const { dialect } = this.database;
    if (column.holds === "decimal") {
      const { name, texts } = decimalOf(column, dialect);
      this.decimals.set(name, texts);
    }
    const type = typeOf(column, dialect, table.uniques.flat().includes(column.name));
    return type && column.depth > 0
      ? `${type.includes(" | ") ? `(${type})` : type}${"[]".repeat(column.depth)}`
      : type;
  }

  private columnsOf(table: Table): string[] {
    const stem = this.stems.get(table.name);
    const lines = table.columns.flatMap((column) => {
      const type = this.typeOf(table, column);
      if (type === undefined)
        this.unkept.push(`\`${table.name}.${column.name}\` (${column.sql}) has only its TypeScript type`);
      // A foreign key column takes the type of the column that it refers to.
      const parent = this.keyBehind(table, column);
      const narrowed = type && parent ? parent : type;
      return !narrowed || /^(?:string|number)$/.test(narrowed) ? [] : `  ${asKey(column.name)}: ${narrowed};`;
    });
    if (lines.length === 0) return [];
    return [`interface ${stem}Columns {`, ...lines, "}", `registerFields<${stem}Columns, ${table.row}>();`];
  }

  /** The type of the key that `column` refers to, if the two have the same type in SQL. */
  private keyBehind(table: Table, column: Column, seen = new Set<Column>()): string | undefined {
    const key = table.foreignKeys.find(({ columns }) => columns.includes(column.name));
    const parent = this.tables.find(({ name }) => name === key?.table);
    const target = key && parent && columnOf(parent, key.keys[key.columns.indexOf(column.name)]);
    const plain = ({ sql }: Column): string =>
      sql.replace("bigserial", "bigint").replace(/^serial$/, "integer");
    if (!target || plain(target) !== plain(column) || target.holds !== column.holds || seen.has(target))
      return undefined;
    return this.keyBehind(parent, target, seen.add(target)) ?? this.typeOf(parent, target);
  }

  /**
   * Returns the foreign keys that types can express. Leaves out a single-column key if a composite key of the same
   * table implies it. For example, a task's `orgId` need not refer to an organisation if its `(orgId, projectId)`
   * refers to a project, whose own `orgId` does.
   */
  private keysOf(table: Table): ForeignKey[] {
    const stated = table.foreignKeys.filter(({ columns, table: parent }) => {
      const isId = ({ holds, depth }: Column): boolean =>
        /^(?:string|number|bigint|exact)$/.test(holds) && depth === 0;
      const canBe = this.stems.has(parent) && columns.every((name) => isId(columnOf(table, name)));
      if (!canBe)
        this.unkept.push(`${listed(columns)} of \`${table.name}\` may name no row of \`${parent}\``);
      return canBe;
    });
    const implies = (
      longer: ForeignKey,
      { columns: [column], table: target, keys: [key] }: ForeignKey,
    ): boolean =>
      longer.table !== table.name &&
      !isNullable(table, longer.columns) &&
      this.tables.some(
        ({ name, foreignKeys }) =>
          name === longer.table &&
          foreignKeys.some(
            (own) =>
              own.table === target &&
              own.keys.join() === key &&
              own.columns.join() === longer.keys[longer.columns.indexOf(column)],
          ),
      );
    return stated.filter(
      (key) =>
        key.columns.length > 1 || !stated.some((other) => other.columns.length > 1 && implies(other, key)),
    );
  }

  /** Returns the lines that declare the table's row interface, and the type of the table's array in `Tables`. */
  private rowsOf(table: Table): { lines: string[]; list: string } {
    const row = `${this.stems.get(table.name)}Row`;
    const refs = new Map<string, string>();
    let item = row;
    for (const { columns, table: parent, keys } of this.keysOf(table)) {
      const [target, [first]] = [`${this.stems.get(parent)}Row`, columns];
      // A nullable reference to the same table must point to an earlier row, so that the rows form a tree.
      const order = parent === table.name && isNullable(table, columns) ? ', "earlier"' : "";
      const column = columnOf(table, first);
      if (columns.length > 1 || refs.has(first) || (parent === table.name && keys[0] === first)) {
        item = `ForeignKey<${item}, ${target}, { ${columns.map((name, at) => `${asKey(name)}: ${quoted(keys[at])}`).join("; ")} }${order}>`;
      } else {
        const own = this.keyBehind(table, column) ? "" : this.typeOf(table, column);
        const ref = `Ref<${target}, ${quoted(keys[0])}${order}>`;
        const both =
          own && !/^(?:string|number)$/.test(own)
            ? `(${ref} & ${own.includes(" | ") ? `(${own})` : own})`
            : ref;
        refs.set(first, `  ${asKey(first)}: ${both}${isNullable(table, columns) ? " | null" : ""};`);
      }
    }
    for (const column of table.columns.filter(({ name, isNeverNull }) => isNeverNull && !refs.has(name))) {
      const own = this.typeOf(table, column);
      refs.set(
        column.name,
        `  ${asKey(column.name)}: NonNullable<${table.row}[${quoted(column.name)}]>${own ? ` & (${own})` : ""};`,
      );
    }
    const uniques = new Map(table.uniques.map((names) => [names.toSorted().join(), names]));
    // Skip a key that contains all the columns of a smaller unique key, since it is then unique already.
    const holdsAnother = (names: string[]): boolean =>
      table.uniques.some(
        (other) => other.length < names.length && other.every((name) => names.includes(name)),
      );
    const list = [...uniques.values()]
      .filter((names) => !holdsAnother(names))
      .reduce((inner, names) => {
        const key = names.length === 1 ? quoted(names[0]) : `[${names.map(quoted).join(", ")}]`;
        const nullsRepeat =
          isNullable(table, names) && !names.some((name) => columnOf(table, name).hasOneNull);
        return `Unique<${inner}, ${key}${nullsRepeat ? ', "nullable"' : ""}>`;
      }, `${item}[]`);
    const head = `export interface ${row} extends ${table.row} {`;
    return { lines: refs.size > 0 ? [head, ...refs.values(), "}"] : [`${head}}`], list };
  }

  write(stamp: Stamp): string {
    const { imports, decimal } = this.database;
    const lists: string[] = [];
    const blocks = this.tables.map((table) => {
      const columns = this.columnsOf(table);
      const { lines, list } = this.rowsOf(table);
      this.unkept.push(...table.unkept.map((what) => `${what} of \`${table.name}\` is not kept`));
      lists.push(`  ${asKey(table.name)}: ${list};`);
      return [...columns, ...lines].join("\n");
    });
    const decimals = [...this.decimals].map(
      ([name, texts]) =>
        `type ${name} = ${decimal?.name} & { readonly __column?: "${name}" };\n` +
        `register<${name}>(any<${texts}>().map((text) => new ${decimal?.name}(text)));`,
    );
    const whole = [
      "/** A database whose keys and references hold. */",
      "export interface Tables {",
      ...lists,
      "}",
    ];
    const body = [...decimals, ...blocks, whole.join("\n")].join("\n\n");
    const code = body.replace(/"(?:[^"\\]|\\.)*"|\w+:/g, "");
    const values = ["any", "register", "registerFields"].filter((name) => code.includes(`${name}<`));
    const types = OUR_TYPES.split(" ").filter((name) => new RegExp(`(?<![.\\w])${name}\\b`).test(code));
    const header = [
      "// Written by `arbitype tables`. Run that again when the schema changes, and do not edit this file.",
      stampLine(stamp),
      ...this.unkept.map((line) => `// Note: ${line}.`),
      "/* eslint-disable */",
      `import { ${[...values, ...types.map((name) => `type ${name}`)].join(", ")} } from "arbitype";`,
      ...imports,
      ...(decimal && decimals.length > 0 ? [decimal.import] : []),
    ];
    return `${header.join("\n")}\n\n${body}\n`;
  }
}
