import { expect, test } from "vitest";
import { Subjects } from "../subjects.js";

const MEMBER =
  "import type { Ref } from 'arbitype'; interface Member { id: string; age: u8; tags: string[] }";

// prettier-ignore
const ERRORS: [type: string, reason: string, wayOut: string][] = [
  ['Unique<Member[], "Tags">', "`Unique` names the field `Tags`, which `Member` lacks", "Did you mean `tags`?"],
  ['Unique<Member[], "email">', "`Unique` names the field `email`", "Choose from id, age, tags."],
  ['Unique<(Member | null)[], "id">', "which some member of", "Name a field only where every value is an object"],
  ['Size<Unique<{ on: boolean; n: u8 }[], "on">, 3>', "it needs 3 distinct members, and only 2 exist", "widen its key's type"],
  ['SumTo<Member[], 10, "share">', "`SumTo` names the field `share`", "Choose from id, age, tags."],
  ['SumTo<Member[], 10, "id">', "`SumTo` needs `id` to be a number", "Give it one type"],
  ["SumTo<Member[], 10>", "`SumTo` needs each item to be a number", "Give it one type"],
  ["SumTo<Size<u8[], 2>, 511>", "adds up to 511", "Change the total"],
  ["SumTo<Even<u8>[], 7>", "adds up to 7", "Change the total"],
  ["SumTo<u8[], -1>", "adds up to -1", "Change the total"],
  ["SumTo<u8[], number>", "is not one literal", "Write it as in"],
  ['Ref<Member, "id">[]', "it refers to a `Member`, and no generated value beside it can hold one", "Add a parameter or a field such as `Member[]`"],
  ['[Pick<Member, "id">[], Ref<Member, "id">]', "no generated value beside it can hold one", "as `Pick` gives"],
  ['[Member[], Ref<Member, "idd">]', "`Ref` names the field `idd`", "Choose from id, age, tags."],
  ['[Member[], Ref<Member, "tags">]', "is no string, number or bigint", "with an `Index`"],
  ['[Member[], () => Ref<Member, "id">]', "cannot be part of what a generated function returns", "an `Index` as parameters"],
  ['Job[]; interface Job { id: u8; after: Ref<Job, "id", "earlier"> }', "so there can be no first", "Make the field optional or nullable"],
  ['Sorted<Job[]>; interface Job { id: u8; after: Ref<Job, "id", "earlier">[] }', "sorting would move a `Job`", "Leave `Sorted` out"],
  ['Between<Date, "2020-02-30", "2021">', '"2020-02-30" is no ISO date', "Write a day as"],
  ['Between<Date, "2021", "2020">', "no date fits its bounds", "Change its wrappers"],
  ["Between<Date, 0, 5>", "does not fit the type `Date`", "as an ISO string"],
  ['Between<number, "2020", "2021">', 'the bound "2020" does not fit', "as a number"],
];

const sourceOf = (type: string) => `${MEMBER}\ntype T = ${type};`;
const subjects = new Subjects(ERRORS.map(([type]) => sourceOf(type)));

test.each(ERRORS)("%s is a compile error that says what to do", (type, reason, wayOut) => {
  const errors = subjects.errors(sourceOf(type)).map((error) => error.split("\n  "));
  expect(errors).toEqual([[expect.stringContaining(reason), expect.stringContaining(wayOut)]]);
});
