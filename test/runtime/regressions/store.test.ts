import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { check, forAll, type u8 } from "arbitype";
import { HEADER } from "../../../runtime/regressions/format.js";
import { Store } from "../../../runtime/regressions/store.js";
import type { PropertyName } from "../../../runtime/schema.js";
import { failureOf } from "../failing.js";
import { ScratchStore } from "../scratch.js";

const from = { seed: 1, index: 2, edgeBias: 0 };
const name = (title: string, code: string, ...parameters: string[]): PropertyName => ({
  title,
  code,
  parameters,
});
const ADDS = name("adds", "aa", "x");
const SORTS = name("sorts", "bb", "x");
const storeOf = ({ file }: ScratchStore, own: PropertyName, all = [own]) =>
  new Store({ file, shown: "FILE" }, own, all);
const failure = (value: number, unshrunk = false) => ({ from, values: [value], draws: [], unshrunk });

test.each<[string, PropertyName[], boolean[]]>([
  ["nothing changes", [ADDS, SORTS], [true, false]],
  ["it moves", [SORTS, ADDS], [false, true]],
  ["it is renamed", [name("sums", "aa", "x"), SORTS], [true, false]],
  ["it is edited", [name("adds", "cc", "y"), SORTS], [true, false]],
  ["it is renamed and edited", [name("sums", "cc", "x"), name("sorts", "bb", "items")], [true, true]],
  ["the two swap titles", [name("sorts", "aa", "x"), name("adds", "bb", "x")], [true, true]],
  ["nothing is like it any more", [name("sums", "cc", "y"), name("sorts", "bb", "z")], [true, true]],
])("a line finds its property when %s", (_, all, expected) => {
  const scratch = new ScratchStore();
  storeOf(scratch, ADDS, [ADDS, SORTS]).save(failure(5), "");
  expect(all.map((own) => storeOf(scratch, own, all).read().length === 1)).toEqual(expected);
});

test("a minimum replaces its first case, and is stored once for each property", () => {
  const scratch = new ScratchStore();
  const [adds, sorts] = [ADDS, SORTS].map((own) => storeOf(scratch, own, [ADDS, SORTS]));
  for (const store of [adds, adds, sorts])
    store.save(failure(5), "x = 5", store.save(failure(99, true), "x = 99"));
  expect(scratch.read().split("\n")).toEqual([
    ...HEADER,
    'cc 0000000100000002 @e=0000000000000000 @p="adds" @v=[5] @n=["x"] @c=aa # shrinks to x = 5',
    'cc 0000000100000002 @e=0000000000000000 @p="sorts" @v=[5] @n=["x"] @c=bb # shrinks to x = 5',
    "",
  ]);
  expect(fs.readdirSync(path.dirname(scratch.file))).toEqual(["store.test.ts.txt"]);
});

test("saving keeps comments, bad lines, unknown keys and line endings", () => {
  const scratch = new ScratchStore();
  const extended = 'cc 1 @p="adds" @v=[99] @u=1 @ticket=7';
  const old = ["# café", "<<<<<<< HEAD", "cc zz", "", extended].join("\r\n");
  scratch.write(Buffer.from(`\ufeff${old}`, "utf16le"));
  const store = storeOf(scratch, ADDS);
  expect(store.read()).toHaveLength(1);
  expect(scratch.warnings).toEqual([
    'arbitype: FILE:3: This line is kept but not replayed, because the seed "zz" is not hex.',
  ]);
  const added = store.save(failure(5), "x = 5", extended);
  expect(scratch.read()).toBe(`${old}\r\n${added}\r\n`);
});

test("saving writes through a link", () => {
  const scratch = new ScratchStore();
  const target = path.join(scratch.persist, "target.txt");
  scratch.write("");
  fs.renameSync(scratch.file, target);
  fs.symlinkSync(target, scratch.file);
  storeOf(scratch, ADDS).save(failure(5), "");
  expect(fs.readFileSync(target, "utf8")).toContain("@v=[5]");
});

test("a newer format is neither replayed nor rewritten", () => {
  const scratch = new ScratchStore();
  const text = "# arbitype regressions, format 2\ncc 1 @v=[250]\n";
  scratch.write(text);
  expect(failureOf(() => forAll((x: u8) => x < 200, { persist: scratch.persist })).message).toMatch(
    /^Property failed after/,
  );
  expect(scratch.read()).toBe(text);
  expect(scratch.warnings[0]).toBe(
    "arbitype: FILE is in format 2, and this arbitype knows format 1. Upgrade arbitype to use it. It is neither replayed nor changed.",
  );
});

test.each<[string, (scratch: ScratchStore) => void]>([
  ["a file in the folder's place", ({ persist }) => fs.writeFileSync(path.join(persist, "test"), "")],
  [
    "a broken link in the folder's place",
    ({ persist }) => fs.symlinkSync(path.join(persist, "no/where"), path.join(persist, "test")),
  ],
  ["a folder in the file's place", ({ file }) => fs.mkdirSync(file, { recursive: true })],
])("with %s, the failure is still reported in full", (_, obstruct) => {
  const scratch = new ScratchStore();
  obstruct(scratch);
  const { message } = failureOf(() => forAll((x: u8) => x < 200, { persist: scratch.persist }));
  expect(message).toContain("x = 200");
  expect(message).toContain("The failure could not be saved to");
  expect(scratch.warnings.at(-1)).toMatch(/^arbitype: The failure could not be saved to FILE: E[A-Z]+/);
});

test("a run that passes writes nothing", () => {
  const { persist } = new ScratchStore();
  check((x: u8) => x >= 0, { persist });
  expect(fs.readdirSync(persist)).toEqual([]);
});
