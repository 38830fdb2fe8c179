/** One database, as Drizzle declares it and as SQL. */

export const COLUMNS = `import { timestamp } from "drizzle-orm/pg-core";
export const stamps = { createdAt: timestamp("created_at", { precision: 0 }).notNull() };`;

export const SCHEMA = `import { sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { stamps } from "./columns.js";
export const role = pg.pgEnum("role", ["admin", "member"]);
export const tasks = pg.pgTable("tasks", {
  id: pg.serial().primaryKey(), org: pg.uuid().notNull().references(() => orgs.id), project: pg.smallint().notNull(),
  parent: pg.integer().references((): pg.AnyPgColumn => tasks.id), seller: pg.integer().references(() => sellers.user),
}, (t) => [pg.foreignKey({ columns: [t.org, t.project], foreignColumns: [projects.org, projects.number] })]);
export const orgs = pg.pgTable("orgs", { id: pg.uuid().primaryKey(), name: pg.varchar({ length: 5 }).notNull().unique(), ...stamps });
export const users = pg.pgTable("users", {
  id: pg.integer().primaryKey(), name: pg.varchar({ length: 9 }).notNull(), email: pg.text().unique(), role: role().notNull(),
  code: pg.char({ length: 3 }), balance: pg.numeric({ precision: 6, scale: 2 }).notNull(), rate: pg.numeric({ precision: 4, scale: 3, mode: "number" }),
  tiny: pg.numeric({ precision: 2, scale: 5 }), tinier: pg.numeric({ precision: 2, scale: 10, mode: "number" }),
  round: pg.numeric({ precision: 2, scale: -3 }), rounder: pg.numeric({ precision: 2, scale: -4, mode: "number" }),
  visits: pg.bigint({ mode: "bigint" }), score: pg.real(), born: pg.date(), day: pg.date({ mode: "date" }), opens: pg.time(), seen: pg.timestamp({ mode: "string" }),
  address: pg.inet(), net: pg.cidr(), mac: pg.macaddr(), wait: pg.interval(), tags: pg.varchar({ length: 2 }).array().notNull(), settings: pg.jsonb(), ...stamps,
});
export const sellers = pg.pgTable("sellers", { user: pg.integer().primaryKey().references(() => users.id) });
export const projects = pg.pgTable("projects", { org: pg.uuid().references(() => orgs.id), number: pg.smallint() },
  (t) => [pg.primaryKey({ columns: [t.org, t.number] })]);
export const members = pg.pgTable("members", { org: pg.uuid().notNull().references(() => orgs.id), user: pg.integer().notNull().references(() => users.id) },
  (t) => [pg.uniqueIndex().on(t.org, t.user)]);
const money = pg.customType<{ data: string }>({ dataType: () => "tsvector" });
export const notes = pg.pgTable("notes", { words: money(), size: pg.integer() }, (t) => [pg.check("sized", sql\`\${t.size} > 0\`)]);`;

export const SQL = `create type role as enum ('admin', 'member');
create table orgs (id uuid primary key, name varchar(5) not null unique, created_at timestamp(0) not null);
create table users (id integer primary key, name varchar(9) not null, email text unique, role role not null, code char(3),
  balance numeric(6, 2) not null, rate numeric(4, 3), visits bigint, score real, born date, day date, opens time, seen timestamp,
  tiny numeric(2, 5), tinier numeric(2, 10), round numeric(2, -3), rounder numeric(2, -4),
  address inet, net cidr, mac macaddr, wait interval, tags varchar(2)[] not null, settings jsonb, created_at timestamp(0) not null);
create table sellers ("user" integer primary key references users);
create table projects (org uuid references orgs, number smallint, primary key (org, number));
create table members (org uuid not null references orgs, "user" integer not null references users, unique (org, "user"));
create table tasks (id serial primary key, org uuid not null references orgs, project smallint not null, parent integer references tasks,
  seller integer references sellers, foreign key (org, project) references projects);`;
