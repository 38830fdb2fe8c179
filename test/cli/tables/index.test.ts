import { spawnSync } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { projectWith, ROOT } from "../../promises/manual.js";
import { COLUMNS, SCHEMA, SQL } from "./shop.js";

const FILES = {
  "db/schema.ts": SCHEMA,
  "db/columns.ts": COLUMNS,
  "drizzle.config.ts": 'export default { schema: "./db/schema.ts", url: process.env.NOT_SET!.trim() };',
};

function project(name, files) {
  const cwd = projectWith(`tables-${name}`, 2, files);
  const node = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd,
      encoding: "utf8",
      env: { ...process.env, FORCE_COLOR: "0" },
    });
    return { status, stdout, stderr };
  };
  return {
    node,
    file: (file = "arbitype.tables.ts") => path.join(cwd, file),
    arbitype: (...args) => node(path.join(ROOT, "dist/cli/main.js"), ...args),
    run: (file) => node("--import", "arbitype/register", file),
  };
}

const INSERTING = `import assert from "node:assert";
import { PGlite } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import { forAll } from "arbitype";
import type { Tables } from "./arbitype.tables.js";
import * as schema from "./db/schema.js";
const client = new PGlite();
await client.exec(${JSON.stringify(SQL)});
const db = drizzle(client);
const filled: Record<string, number> = {};
await forAll(async (tables: Omit<Tables, "notes">) => {
  await client.exec("begin");
  try {
    for (const name of ["orgs", "users", "sellers", "projects", "members", "tasks"] as const) {
      for (const row of tables[name]) await db.insert(schema[name]).values(row as never);
      if (tables[name].length > 1) filled[name] = (filled[name] ?? 0) + 1;
    }
    const kept = (users: Tables["users"]) => new Map(users.map((user) => [user.id, [
      user.name, user.code, user.balance, user.tiny, user.round, user.visits, user.born, user.day, user.tags, user.createdAt,
      [user.rate, user.tinier, user.rounder].map((number) => Math.abs(number ?? 9)),
    ]]));
    assert.deepStrictEqual(kept(await db.select().from(schema.users)), kept(tables.users));
  } finally {
    await client.exec("rollback");
  }
}, { cases: 100 });
type User = typeof schema.users.$inferSelect;
forAll((user: Pick<User, "name">, added: typeof schema.users.$inferInsert, org: typeof schema.orgs.$inferSelect & { id: string }) =>
  user.name.length <= 9 && added.name.length <= 9 && org.name.length <= 5 && org.id.length === 36);
console.log(JSON.stringify(filled));
await client.close();`;

test("generated tables insert into PostgreSQL, and come back as they were", { timeout: 240_000 }, () => {
  const { arbitype, run, node } = project("postgresql", { ...FILES, "insert.ts": INSERTING });
  expect(arbitype("tables")).toEqual({
    status: 0,
    stdout: "Wrote arbitype.tables.ts and package.json, for 7 tables.\n",
    stderr:
      "note: `notes.words` (tsvector) has only its TypeScript type.\nnote: the check `sized` of `notes` is not kept.\n",
  });
  const { stdout, stderr } = run("insert.ts");
  expect(stderr).toBe("");
  const filled = Object.values(JSON.parse(stdout));
  expect(filled).toHaveLength(6);
  expect(Math.min(...filled)).toBeGreaterThan(15);
  expect(node(path.join(ROOT, "node_modules/typescript/bin/tsc")).stdout).toBe("");
});

const SMALL = {
  "schema.ts":
    'import { sqliteTable } from "drizzle-orm/sqlite-core";\nimport { name } from "./columns.js";\nexport const users = sqliteTable("users", { name });',
  "columns.ts":
    'import { text } from "drizzle-orm/sqlite-core";\nexport const name = text({ length: 5 }).notNull();',
  "user.ts": 'import { forAll, type u8 } from "arbitype";\nforAll((n: u8) => n >= 0);',
};

test(
  "a changed schema draws a warning and fails `--check`, and a broken one leaves the file as it was",
  { timeout: 240_000 },
  () => {
    const { arbitype, run, file } = project("stale", SMALL);
    expect(arbitype("tables").stderr).toContain("Found no Prisma or Drizzle schema");
    expect(arbitype("tables", "schema.ts").status).toBe(0);
    const formatted = readFileSync(file(), "utf8").replace(/^import.*/gm, (line) =>
      line.replaceAll('"', "'"),
    );
    writeFileSync(file(), formatted);
    expect([arbitype("tables", "--check").status, run("user.ts").stderr]).toEqual([0, ""]);

    writeFileSync(file("columns.ts"), SMALL["columns.ts"].replace("5", "3"));
    expect(run("user.ts").stderr).toContain("arbitype.tables.ts is older than schema.ts");
    expect(arbitype("tables", "--check")).toMatchObject({
      status: 1,
      stderr: "arbitype.tables.ts is out of date. Run `arbitype tables`.\n",
    });

    appendFileSync(file("schema.ts"), '\nthrow new Error("No address.");');
    expect(arbitype("tables")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/does not load[^]*No address/),
    });
    expect(readFileSync(file(), "utf8")).toBe(formatted);
  },
);

test("a file of that name that it did not write is left alone", () => {
  const { arbitype, file } = project("own", { ...SMALL, "arbitype.tables.ts": "// Mine." });
  expect(arbitype("tables", "schema.ts")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("was not written by this command"),
  });
  expect(readFileSync(file(), "utf8")).toBe("// Mine.");
});
