/** Reads a Drizzle schema, by loading it in a process of its own. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ts } from "ts-morph";
import { resolveImport } from "../../transformer/hosts/node/resolve.js";
import { readText } from "../../transformer/program/files.js";
import type { Exported } from "./child/drizzle-reader.js";
import { answerOf } from "./child-process.js";
import type { Database, SpecifierOf } from "./database.js";

/** Returns the project's files that `files` import, directly or not. A column may be defined in any of them. */
export function importedBy(files: readonly string[]): string[] {
  const reached = new Set(files.map((file) => path.resolve(file)));
  for (const file of reached) {
    const text = (readText(file) ?? "").replace(/^import type [^]*?["'];?$/gm, "");
    for (const { fileName } of ts.preProcessFile(text, true, true).importedFiles) {
      const found = resolveImport(fileName, file);
      if (found) reached.add(path.resolve(found));
    }
  }
  return [...reached].slice(files.length);
}

export function readDrizzle(root: string, files: readonly string[], specifierOf: SpecifierOf): Database {
  const loader = pathToFileURL(require.resolve("../../transformer/hosts/register.mjs")).href;
  const args = ["--import", loader, require.resolve("./child/drizzle-reader.js"), ...files];
  const tables = answerOf<Exported[]>("The Drizzle schema", () => ({ args, cwd: root }));
  const shown = path.relative(root, files[0]);
  if (tables.length === 0)
    throw new Error(
      `${shown} exports no Drizzle table for PostgreSQL, MySQL or SQLite. Name the file that does.`,
    );
  const [{ dialect }] = tables;
  const twice = tables.find(({ name }, at) => tables.findIndex((other) => other.name === name) < at);
  if (twice)
    throw new Error(
      `Two tables are exported as \`${twice.name}\`. Name one file that exports each under a name of its own.`,
    );
  if (tables.some((table) => table.dialect !== dialect))
    throw new Error("The tables are for several kinds of database. Name the files of one.");
  const used = [...new Set(tables.map(({ file }) => file))];
  const namespaceOf = (file: number): string => (used.length > 1 ? `db${used.indexOf(file) + 1}` : "db");
  return {
    dialect,
    imports: [
      'import type { InferSelectModel } from "drizzle-orm";',
      ...used.map(
        (file) => `import type * as ${namespaceOf(file)} from ${JSON.stringify(specifierOf(files[file]))};`,
      ),
    ],
    tables: tables.map((table) => ({
      ...table,
      row: `InferSelectModel<typeof ${namespaceOf(table.file)}.${table.name}>`,
    })),
  };
}
