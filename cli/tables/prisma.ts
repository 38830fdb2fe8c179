/** Reads a Prisma schema with the project's own Prisma. */
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { readText } from "../../transformer/program/files.js";
import { answerOf } from "./child-process.js";
import type { Column, Database, Dialect, SpecifierOf, Table } from "./database.js";

/** The parts of Prisma's parsed schema (its DMMF) that matter here. */
interface Field {
  name: string;
  kind: string;
  type: string;
  isList: boolean;
  isRequired: boolean;
  isId: boolean;
  isUnique: boolean;
  nativeType?: [name: string, args: string[]] | null;
  default?: { name?: string };
  relationFromFields?: string[];
  relationToFields?: string[];
}

interface Model {
  name: string;
  fields: Field[];
  primaryKey: { fields: string[] } | null;
  uniqueFields: string[][];
}

const DIALECTS: Record<string, Dialect | undefined> = {
  postgresql: "postgresql",
  postgres: "postgresql",
  mysql: "mysql",
  sqlite: "sqlite",
};

/**
 * Maps each Prisma scalar type to its kind of value, its default SQL type in PostgreSQL, and its type in MySQL if that
 * differs.
 */
const SCALARS: Record<string, [Column["holds"], string, string?] | undefined> = {
  String: ["string", "text", "varchar(191)"],
  Int: ["number", "int"],
  BigInt: ["bigint", "bigint"],
  Float: ["number", "double"],
  Decimal: ["decimal", "decimal(65,30)"],
  DateTime: ["date", "timestamp(3)", "datetime(3)"],
  Bytes: ["bytes", "bytea", "longblob"],
};
const ORIGINS: Record<string, Column["origin"]> = { autoincrement: "serial", uuid: "uuid", cuid: "cuid" };

function columnOf(
  { name, type, kind, isList, isRequired, nativeType, default: filled }: Field,
  dialect: Dialect,
): Column {
  // An enum, `Boolean` and `Json` have exact types already.
  const [holds, usual, inMysql = usual] = (kind === "scalar" && SCALARS[type]) || ["exact", type];
  const [native, args = []] = nativeType ?? [];
  const own = native
    ?.toLowerCase()
    .replace(/^unsigned(.*)/, "$1 unsigned")
    .replace("doubleprecision", "double");
  // SQLite keeps a decimal as a float.
  const implied =
    dialect === "mysql" ? inMysql : dialect === "sqlite" && holds === "decimal" ? "decimal" : usual;
  const sql = own ? own + (args.length > 0 ? `(${args.join()})` : "") : implied;
  return {
    name,
    sql,
    holds,
    isNullable: !isRequired,
    depth: Number(isList),
    origin: ORIGINS[filled?.name?.replace(/\(.*/, "") ?? ""],
  };
}

function tableOf({ name, fields, primaryKey, uniqueFields }: Model, dialect: Dialect): Table {
  const single = fields.filter(({ isId, isUnique }) => isId || isUnique).map((field) => [field.name]);
  return {
    name,
    row: `db.${name}`,
    columns: fields
      .filter(({ kind }) => kind === "scalar" || kind === "enum")
      .map((field) => columnOf(field, dialect)),
    uniques: [...(primaryKey ? [primaryKey.fields] : []), ...single, ...uniqueFields],
    foreignKeys: fields.flatMap(({ type, relationFromFields: columns = [], relationToFields: keys = [] }) =>
      columns.length > 0 ? { columns, table: type, keys } : [],
    ),
    unkept: [],
  };
}

/** Returns the import specifier of the generated Prisma client, which exports the row types. */
function clientOf(root: string, files: readonly string[], specifierOf: SpecifierOf): string {
  const clients = files.flatMap((file) =>
    [
      ...(readText(file) ?? "").replace(/^\s*\/\/.*/gm, "").matchAll(/^\s*generator\s+\w+\s*\{([^}]*)\}/gm),
    ].flatMap(([, block]) => {
      const [provider, output] = ["provider", "output"].map(
        (key) => new RegExp(`\\b${key}\\s*=\\s*"([^"]*)"`).exec(block)?.[1],
      );
      return provider?.startsWith("prisma-client")
        ? { provider, folder: output && path.resolve(path.dirname(file), output) }
        : [];
    }),
  );
  if (clients.length === 0)
    throw new Error("The Prisma schema has no generator for a client, whose types the rows are. Add one.");
  const [{ provider, folder }] = clients;
  if (!folder || /node_modules.\.prisma/.test(folder)) return "@prisma/client";
  const entry = ["client.ts", "client.mts", "client.cts", "index.js"]
    .map((name) => path.join(folder, name))
    .find((file) => existsSync(file) && (provider === "prisma-client") === !file.endsWith(".js"));
  if (entry) return specifierOf(entry);
  throw new Error(
    `There is no Prisma client in ${path.relative(root, folder)}. Run \`prisma generate\` first.`,
  );
}

function commandOf(root: string): string {
  try {
    return path.join(
      createRequire(path.join(root, "package.json")).resolve("prisma/package.json"),
      "../build/index.js",
    );
  } catch {
    throw new Error("Prisma reads its own schema, and is not installed here. Install `prisma` first.");
  }
}

export function readPrisma(root: string, files: readonly string[], specifierOf: SpecifierOf): Database {
  const command = commandOf(root);
  // Run Prisma on a copy of the schema in a temporary folder, so that it runs none of the project's generators and
  // needs no `DATABASE_URL` for its configuration.
  const { provider, models } = answerOf<{ provider: string; models: Model[] }>(
    "The Prisma schema",
    (scratch) => {
      mkdirSync(path.join(scratch, "schema"));
      files.forEach((file, at) =>
        writeFileSync(
          path.join(scratch, "schema", `${files.length > 1 ? `${at}-` : ""}${path.basename(file)}`),
          readText(file) ?? "",
        ),
      );
      writeFileSync(
        path.join(scratch, "schema/_arbitype.prisma"),
        'generator arbitype {\n  provider = "node generator.cjs"\n}\n',
      );
      writeFileSync(
        path.join(scratch, "generator.cjs"),
        `require(${JSON.stringify(require.resolve("./child/prisma-generator.js"))});`,
      );
      return { args: [command, "generate", "--schema", "schema", "--generator", "arbitype"], cwd: scratch };
    },
  );
  const dialect = DIALECTS[provider];
  if (!dialect)
    throw new Error(
      `The Prisma schema is for ${provider}, and not for PostgreSQL, MySQL or SQLite. Narrow its rows with \`registerFields\`.`,
    );
  const hasNativeTypes = files.some((file) => /^[^/\n]*@db\./m.test(readText(file) ?? ""));
  if (hasNativeTypes && models.every(({ fields }) => fields.every((field) => !("nativeType" in field))))
    throw new Error(
      "This version of Prisma does not tell its native types, such as `@db.VarChar`. Upgrade to Prisma 6.",
    );
  const client = JSON.stringify(clientOf(root, files, specifierOf));
  return {
    dialect,
    imports: [`import type * as db from ${client};`],
    decimal: { name: "Prisma.Decimal", import: `import { Prisma } from ${client};` },
    tables: models.map((model) => tableOf(model, dialect)),
  };
}
