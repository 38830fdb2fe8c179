/** `arbitype tables` with the real Prisma, which is too large to be among the repository's own packages. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { manifest, pack, repository } from "../packing.js";
import { Project, succeed } from "../project.js";

const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "arbitype-prisma-")));

beforeAll(async () => {
  const own = ["typescript", "vitest", "@types/node", "@electric-sql/pglite"].map(
    (name) => `"${name}@${manifest.devDependencies[name]}"`,
  );
  const packages = [`"${await pack(folder)}"`, "prisma@7.10.1", "@prisma/client@7.10.1", ...own].join(" ");
  await succeed(
    `npm install --prefix . --ignore-scripts --prefer-offline --no-audit --no-fund ${packages}`,
    folder,
    repository,
  );
}, 600_000);
afterAll(() => rmSync(folder, { recursive: true }), 120_000);

const FILES = {
  "package.json": { name: "shop", type: "module", scripts: { test: "vitest run" }, prisma: { schema: "db" } },
  "tsconfig.json": {
    compilerOptions: {
      module: "nodenext",
      target: "es2022",
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      types: ["node"],
    },
    include: ["*.ts"],
  },
  "db/main.prisma": `generator client {
  provider = "prisma-client"
  output = "../generated"
}
datasource db {
  provider = "postgresql"
}`,
  "db/models.prisma": `model Post {
  id Int @id @default(autoincrement())
  slug String @db.VarChar(4)
  authorId String
  author User @relation(fields: [authorId], references: [id])
  @@unique([authorId, slug])
}
model User {
  id String @id @default(uuid())
  balance Decimal @db.Decimal(6, 2)
  bossId String?
  boss User? @relation("boss", fields: [bossId], references: [id])
  staff User[] @relation("boss")
  posts Post[]
}`,
  "shop.test.ts": `import { PGlite } from "@electric-sql/pglite";
import { expect, test } from "vitest";
import { forAll } from "arbitype";
import type { Tables } from "./arbitype.tables.js";
import type { Prisma, User } from "./generated/client.js";

test("rows", () => forAll((user: Omit<User, "id">, post: Prisma.PostGetPayload<{ include: { author: true } }>) =>
  user.balance.abs().lt(1e4) && post.slug.length <= 4 && post.author.balance.decimalPlaces() <= 2));

test("tables", async () => {
  const db = new PGlite();
  await db.exec(\`create table users (id text primary key, balance numeric(6, 2) not null, boss text references users);
    create table posts (id serial primary key, slug varchar(4) not null, author text not null references users, unique (author, slug));\`);
  let posts = 0;
  await forAll(async ({ User, Post }: Tables) => {
    await db.exec("truncate users, posts");
    for (const { id, balance, bossId } of User) await db.query("insert into users values ($1, $2, $3)", [id, String(balance), bossId]);
    for (const { id, slug, authorId } of Post) await db.query("insert into posts values ($1, $2, $3)", [id, slug, authorId]);
    posts += Post.length;
  }, { cases: 50 });
  expect(posts).toBeGreaterThan(50);
  await db.close();
}, 200_000);`,
};

test(
  "`init` writes the tables of a Prisma schema once its client is there, and they insert into PostgreSQL",
  { timeout: 600_000 },
  async () => {
    const project = new Project(folder, FILES);
    expect(await project.succeed("arbitype init")).toContain("Run `prisma generate` first.");
    await project.succeed("CHECKPOINT_DISABLE=1 prisma generate --schema db");
    expect(await project.succeed("arbitype init")).toContain("Created arbitype.tables.ts");
    expect(await project.succeed("vitest run && tsc")).toContain("2 passed");

    const written = project.read("arbitype.tables.ts");
    project.write({ "db/more.prisma": "model Broken {\n  id Nothing @id\n}" });
    expect(await project.fail("arbitype tables")).toMatch(/does not load[^]*Nothing/);
    expect(project.read("arbitype.tables.ts")).toBe(written);
  },
);
