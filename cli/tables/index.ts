/** `arbitype tables`: turns a Prisma or Drizzle schema into types. */
import { escapePath } from "tinyglobby";
import { digestOf, filesMatching, stampIn, TABLES_FILE } from "../../transformer/compiler/tables-file.js";
import { readText, shownFrom } from "../../transformer/program/files.js";
import { Settings } from "../init/edit/settings.js";
import { Project } from "../init/project.js";
import { painter, type Terminal } from "../terminal.js";
import { importedBy, readDrizzle } from "./drizzle.js";
import { findSchema, patternFor } from "./locate.js";
import { readPrisma } from "./prisma.js";
import { TablesWriter } from "./writer.js";

/** Strips whitespace and the punctuation that a formatter may change, so that reformatted text compares equal. */
const essenceOf = (text: string): string => text.replace(/[\s,;'"|()]/g, "");

function specifierOf(project: Project, file: string): string {
  const name = shownFrom(project.root, file);
  // Node's ES modules need the `.js` extension. In other projects leave the extension out, since Jest would not resolve
  // `./schema.js` to `schema.ts`.
  const kept = project.manifest.type === "module" || /\.[cm][jt]s$/.test(name) ? ".$1js" : "";
  return (name.startsWith("../") ? "" : "./") + name.replace(/\.([cm]?)[jt]sx?$/, kept);
}

/**
 * Adds two edits to the project: one writes `arbitype.tables.ts`, and one lists that file under `arbitype.strategies`
 * in package.json. Returns the number of tables, and notes for the user, such as the constraints that the types cannot
 * express.
 */
export function editTables(project: Project, schema: string[]): { count: number; notes: string[] } {
  const { root } = project;
  const document = project.open(TABLES_FILE);
  if (document.original && !stampIn(document.original))
    throw new Error(`${TABLES_FILE} was not written by this command. Move it away, or delete it.`);
  const files = filesMatching(root, schema)
    .filter((name) => !/\.(?:d|test|spec)\.\w+$/.test(name))
    .map((name) => project.path(name));
  if (files.length === 0)
    throw new Error(
      `There is no schema at ${schema.join(", ")}. Name it, as in \`arbitype tables src/db/schema.ts\`.`,
    );
  const isPrisma = files[0].endsWith(".prisma");
  const database = (isPrisma ? readPrisma : readDrizzle)(root, files, (file) => specifierOf(project, file));
  const imported = isPrisma ? [] : importedBy(files).map((file) => escapePath(shownFrom(root, file)));
  const sources = { schema, imports: imported.length > 0 ? imported.sort() : undefined };
  const writer = new TablesWriter(database);
  const text = writer.write({ ...sources, digest: digestOf(root, sources, readText) });
  Settings.of(project.open("package.json"))[0].section("arbitype").include("strategies", [TABLES_FILE]);
  if (essenceOf(text) !== essenceOf(document.text)) document.text = text;
  const notes = writer.unkept.map((line) => `${line}.`);
  const build = readText(project.path("tsconfig.build.json"));
  if (document.original === undefined && build && !/"include"|arbitype\.tables/.test(build))
    notes.push(`To keep it out of your build, add "${TABLES_FILE}" to \`exclude\` in tsconfig.build.json.`);
  return { count: database.tables.length, notes };
}

/**
 * Adds the tables file during `init`, if the project has a schema and no tables file. A schema that cannot be read only
 * produces a note, so the runner is still set up.
 */
export function addTablesIfAny(project: Project): void {
  const schema = project.find([TABLES_FILE]) ? undefined : findSchema(project.root, project.manifest);
  if (schema === undefined) return;
  const where = project.isMember ? ` in ${shownFrom(project.topFolder, project.root)}` : "";
  try {
    for (const note of editTables(project, schema).notes) project.notes.add(note);
  } catch (thrown) {
    project.notes.add(
      `Rows do not keep to their columns yet. ${(thrown as Error).message}\nThen run \`arbitype tables\`${where}.`,
    );
  }
}

export function tables({ given, check }: { given: string[]; check: boolean }, terminal: Terminal): number {
  const { stdout, stderr, env } = terminal;
  const project = new Project(terminal.cwd, terminal.node);
  const { root } = project;
  const earlier = stampIn(readText(project.path(TABLES_FILE)))?.schema;
  const schema =
    given.length > 0
      ? given.map((written) => patternFor(root, terminal.cwd, written))
      : earlier && filesMatching(root, earlier).length > 0
        ? earlier
        : findSchema(root, project.manifest);
  if (schema === undefined)
    throw new Error("Found no Prisma or Drizzle schema. Name it, as in `arbitype tables src/db/schema.ts`.");
  const { count, notes } = editTables(project, schema);
  const changed = project.changes.map(({ name }) => name).sort();
  if (check && changed.length > 0) {
    stderr.write(
      `${changed.join(" and ")} ${changed.length > 1 ? "are" : "is"} out of date. Run \`arbitype tables\`.\n`,
    );
    return 1;
  }
  project.save();
  const what = `${count} table${count === 1 ? "" : "s"}`;
  stdout.write(
    changed.length > 0
      ? `Wrote ${changed.join(" and ")}, for ${what}.\n`
      : `${TABLES_FILE} is up to date, with ${what}.\n`,
  );
  for (const note of notes) stderr.write(`${painter(stderr, env)("yellow", "note:")} ${note}\n`);
  return 0;
}
