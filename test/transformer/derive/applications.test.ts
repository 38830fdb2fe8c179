/** An application's own types, as they are: classes of plain data, parts that cannot be derived, and slips. */
import { describe, expect, test } from "vitest";
import { ScratchStore } from "../../runtime/scratch.js";
import { MemoryProject } from "../memory-project.js";

const HEADER = `import { any, check, forAll, fromClass, register, registerFields } from "arbitype";
import type { Calls, ForeignKey, Int, Keyed, Min, Ordered, Unique, Uuid } from "arbitype";
class Socket { constructor(readonly port: number) {} }
class Printer { private ink = 1; }`;
const projectOf = (source, files = {}) => new MemoryProject({ ...files, "main.ts": `${HEADER}\n${source}` });
const sampled = (source, type, files?) =>
  projectOf(`${source}\nexport const values = any<${type}>().sample(60, { seed: 1 });`, files).run();
const errorOf = (source) => projectOf(source).errors().join("\n");

describe("a class of plain data", () => {
  const SOURCE = `export class Entity { id!: Int<1, 9>; readonly kind = "entity"; }
export class Room extends Entity { beds = 1; note?: string; next?: Room; label = () => "room " + this.id; get isLarge() { return this.beds > 2; } }`;

  test("needs no mark, and gets its fields on a real instance", () => {
    const { values, Room } = sampled(SOURCE, "Room");
    expect(
      values.every(
        (room) => room instanceof Room && room.label() === `room ${room.id}` && room.kind === "entity",
      ),
    ).toBe(true);
    expect(new Set(values.map(({ isLarge }) => isLarge)).size).toBe(2);
    expect(values.find(({ next }) => next).next).toBeInstanceOf(Room);
  });

  test("replays as the same one of two classes that look alike", () => {
    const { persist } = new ScratchStore();
    const { run, seen } = projectOf(`class Cat { name!: string } class Dog { name!: string }
export const seen: string[] = [];
export const run = (persist: string) => check((pet: Cat | Dog) => (seen.push(pet.constructor.name), pet instanceof Cat), { persist });`).run();
    run(persist);
    seen.length = 0;
    run(persist);
    expect(seen[0]).toBe("Dog");
  });

  test.each([
    ["a constructor with a parameter", "class It { constructor(readonly a: number) {} }"],
    ["private state", "class It { a = 1; #b = 2; }"],
    ["methods alone", "class It { close() {} }"],
    ["no instances of its own", "abstract class It { a!: number }"],
  ])("is not one with %s", (_, source) =>
    expect(errorOf(`${source} any<It>();`)).toContain("`It` is a class"),
  );

  test("that is not exported says so", () => {
    const files = { "other.ts": "class Hidden { a!: 1 } export type Shown = Hidden;" };
    expect(projectOf('import type { Shown } from "./other"; any<Shown>();', files).errors().join()).toContain(
      "`Hidden` is not exported",
    );
  });

  test("stays the result of an earlier call, where a method makes one", () => {
    const source =
      "class Ticket { id!: number } interface Desk { open(): Ticket; close(ticket: Ticket): void } any<Calls<Desk>>();";
    expect(projectOf(source).emit()).toContain('"returned"');
  });

  test("`fromClass` sets the fields that no constructor does, and keeps initial values", () => {
    const { values } = sampled(
      "class Stay { guest!: string; nights = 3; private log = []; } register<Stay>(fromClass(Stay));",
      "Stay",
    );
    expect(values.filter(({ guest, nights }) => typeof guest !== "string" || nights !== 3)).toEqual([]);
  });

  test("`fromClass` still compiles where it cannot set them, and says so", () => {
    const { warnings } = new ScratchStore();
    sampled("class Job { socket!: Socket } register<Job>(fromClass(Job));", "Job");
    expect(warnings).toEqual([expect.stringMatching(/`fromClass\(Job\)` cannot set its fields.*Job.socket/)]);
  });
});

describe("what cannot be derived", () => {
  test("is left out where it is optional or an arm, with one warning", () => {
    const { warnings } = new ScratchStore();
    const { values } = sampled(
      "interface Screen { zoom: 1; socket?: Socket; printer: Printer | null }",
      "Screen",
    );
    expect(values).toEqual(values.map(() => ({ zoom: 1, printer: null })));
    expect(warnings).toEqual([expect.stringMatching(/`Screen.socket`[^]*`Printer` in `Screen.printer`/)]);
  });

  test.each([
    [
      "in a marked type",
      "// @derive Arbitrary\ninterface It { inner: { socket?: Socket } }",
      "`Socket` is a class",
    ],
    ["where only null would be left", "type It = Socket | Printer | null;", "`Printer` is a class"],
    ["where no arm would be left", "type It = { one: Socket | Printer };", "`Socket` is a class"],
    ["for a mistake", "type It = { a?: { socket: Socket; b: Int<5, 1> } };", "It.a.b"],
  ])("stays an error %s", (_, source, message) =>
    expect(errorOf(`${source}\nany<It>();`)).toContain(message),
  );

  test("is named at every field, in one error", () => {
    const errors = projectOf(
      "forAll((it: { a: Socket; b: { c: Printer[]; d: Int<5, 1> }; e: Socket; f?: Socket }) => {});",
    ).errors();
    expect(errors).toHaveLength(1);
    expect([...errors[0].matchAll(/`(it\.[^`]*)`/g)].map(([, path]) => path).sort()).toEqual([
      "it.a",
      "it.b.c[]",
      "it.b.d",
      "it.e",
    ]);
  });
});

test.each([
  ["{ cnets: Int<0, 9> }", "`cnets`, and narrows nothing by that name. Did you mean `cents`?"],
  ["{ lines: { Count: Int<0, 9> }[] }", "Did you mean `count`?"],
  ["{ address2: string }", undefined],
  ["{ cent: string }", undefined],
  ["{ cents: Int<0, 9>; cent: Int<0, 9> }", undefined],
])("a narrowing by %s warns of a slip, or is quiet", (narrowing, warning) => {
  const { warnings } = new ScratchStore();
  sampled(
    "interface Bill { cents: number; address1: string; lines: { count: number }[] }",
    `Bill & ${narrowing}`,
  );
  expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test("`registerFields` for one type follows its fields, and adds to other rules", () => {
  const source = `interface User { id: number; age: number } interface Team { id: number }
registerFields<{ id: Int<1, 9>; age: Int<0, 99> }, User>();
registerFields<{ age: Min<number, 90> }>();`;
  const { values } = sampled(source, '[Pick<User, "age">, Partial<User> & { id: Min<number, 8> }, Team]');
  expect(values.filter(([{ age }, { id }]) => !(age >= 90 && age <= 99 && (id === 8 || id === 9)))).toEqual(
    [],
  );
  expect(values.some(([, , team]) => team.id > 9)).toBe(true);
});

test.each([
  ['Ordered<{ a: number; b: Date }, "a", "b">', "cannot compare `a` with `b`"],
  ['Ordered<Marked, "a", "b">', "`a`, which is not generated as a field"],
  ['Ordered<[number, number?], "0", "1">', "`Ordered`"],
  ['Keyed<{ id: string }[], "id">', "`Keyed` does not fit"],
  ['Keyed<Record<string, { id?: string }>, "id">', "required string"],
  ['Keyed<Record<Uuid, { id: string }>, "id">', "of the keys' own type"],
  ['Keyed<Map<string, { email: string }>, "emial">', "`emial`"],
  ['Unique<{ a: 1; b: 2 }[], ["a", "c"]>', "names the field `c`"],
  ['ForeignKey<{ a: 1; b: 2 }, { x: 1; y: 2 }, { a: "x"; b: "y" }>', "no generated value beside it"],
])("%s is refused", (type, message) => {
  const marked =
    "// @derive Arbitrary\nclass Marked { constructor(readonly a: number, readonly b: number) {} }";
  expect(errorOf(`${marked}\nany<${type}>();`)).toContain(message);
});

test("an intersection narrows a field of type `any`", () => {
  const { values } = sampled("", "{ head: any } & { head: Int<0, 1> }");
  expect(new Set(values.map(({ head }) => head))).toEqual(new Set([0, 1]));
});
