import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { any, check, draw, registerFields, type Calls, type CheckResult, type Options } from "arbitype";
import type {
  Between,
  i8,
  Int,
  Max,
  Min,
  MultipleOf,
  NonEmpty,
  NonZero,
  Odd,
  Ref,
  Size,
  Sorted,
  SumTo,
  u8,
  u32,
  Unique,
  Uuid,
} from "arbitype";
import { ScratchStore } from "../../scratch.js";

interface Member {
  id: string;
  name: string;
}
interface Team {
  id: u32;
  name: string;
}
interface Expense {
  paidBy: Ref<Member, "id">;
  cents: u32;
  paidFor: SumTo<
    NonEmpty<Unique<{ member: Ref<Member, "id">; percent: Int<1, 100> }[], "member">>,
    100,
    "percent"
  >;
}
interface Group {
  expenses: Expense[];
  members: Unique<Member[], "id">;
}
interface Job {
  id: u32;
  after: Ref<Job, "id", "earlier">[];
  parent?: Ref<Job, "id", "earlier">;
}
interface Employee {
  manager: Ref<Employee, "id">;
  id: u8;
}
interface Club {
  id: Uuid;
  lead?: Ref<Player, "id">;
}
interface Player {
  id: bigint;
  club: Ref<Club, "id">;
}
interface Category {
  id: u32;
  children: Category[];
  seeAlso: Ref<Category, "id"> | null;
}
/** A type that the user does not own. */
interface Row {
  id: number;
  at: Date | null;
  lines: { sku: string; share: number }[];
}

const User = z.object({
  id: z.uuid(),
  age: z.int().min(18),
  since: z.coerce.date(),
  role: z.enum(["a", "b"]).default("a"),
});
type User = z.infer<typeof User>;
const Post = z.object({
  author: z.uuid(),
  share: z.int().min(5).max(60),
  tags: z.array(z.object({ name: z.string().min(1) })),
});
type Post = z.infer<typeof Post>;
const Blog = z.object({ posts: z.array(Post), users: z.array(User) });

const sum = (amounts: number[]) => amounts.reduce((total, amount) => total + amount, 0);
const isDistinct = (items: unknown[]) => new Set(items).size === items.length;
const idsOf = (items: { id: unknown }[]) => items.map(({ id }) => id);
const flatten = (root: Category): Category[] => [root, ...root.children.flatMap(flatten)];
const within = (date: Date, from: string, to: string) => date >= new Date(from) && date <= new Date(to);

const isGroup = ({ members, expenses }: Group) =>
  isDistinct(idsOf(members)) &&
  expenses.every(
    ({ paidBy, paidFor }) =>
      [paidBy, ...paidFor.map(({ member }) => member)].every((id) => idsOf(members).includes(id)) &&
      isDistinct(paidFor.map(({ member }) => member)) &&
      paidFor.every(({ percent }) => percent >= 1) &&
      sum(paidFor.map(({ percent }) => percent)) === 100,
  );

/** Runs a property that tells `see` whether its values keep to their types, and whether they are rich enough to matter. */
type Subject = (see: (isValid: boolean, isRich: boolean) => boolean, options: Options) => CheckResult;

// prettier-ignore
const SUBJECTS: [string, Subject][] = [
  ["bounds on a number", (see, o) => check((x: Between<number, 0.5, 9>) => see(x >= 0.5 && x <= 9, x > 5), o)],
  ["bounds on a bigint", (see, o) => check((x: Between<bigint, -5, 1e12>) => see(x >= -5n && x <= 10n ** 12n, x > 1000n), o)],
  ["bounds on a date", (see, o) => check((at: Between<Date, "2020-01-01", "2021-06-30T12:00:00Z">) => see(within(at, "2020-01-01", "2021-06-30T12:00:00Z"), at.getUTCFullYear() === 2021), o)],
  ["one bound on each of two dates", (see, o) => check((a: Min<Date, "2020-01-01">, b: Max<Date, "1999">) => see(a >= new Date("2020") && b <= new Date("1999"), a > new Date("2030")), o)],
  ["tags on a date", (see, o) => check((row: { /** @minimum 2020-01-01 @maximum "2020-02-01" */ at: Date }) => see(within(row.at, "2020-01-01", "2020-02-01"), row.at.getUTCDate() > 5), o)],
  ["a unique key", (see, o) => check((teams: Unique<Team[], "id">) => see(isDistinct(idsOf(teams)), teams.length > 3), o)],
  ["two unique keys", (see, o) => check((teams: Unique<Unique<Team[], "id">, "name">) => see(isDistinct(idsOf(teams)) && isDistinct(teams.map(({ name }) => name)), teams.length > 3), o)],
  ["a key with few values", (see, o) => check((rows: Size<Unique<{ id: "a" | "b" | "c"; on: boolean }[], "id">, 3>) => see(rows.length === 3 && isDistinct(idsOf(rows)), rows[0].id === "c"), o)],
  ["a nested key and a nested total", (see, o) => check((rows: SumTo<Unique<{ team: Team; paid: { cents: u8 } }[], "team.id">, 500, "paid.cents">) => see(isDistinct(rows.map(({ team }) => team.id)) && sum(rows.map(({ paid }) => paid.cents)) === 500, rows.length > 3), o)],
  ["the keys and values of a record, narrowed", (see, o) => check((teams: Team[], byId: Record<number, number> & Record<Ref<Team, "id">, u8>) => see(Object.entries(byId).every(([id, n]) => idsOf(teams).includes(Number(id)) && n === (n & 255)), Object.keys(byId).length > 1), o)],
  ["a signature over a narrower one", (see, o) => check((counts: Record<number, number> & Record<string, u8>) => see(Object.values(counts).every((n) => n === (n & 255)), Object.keys(counts).length > 1), o)],
  ["a signature over the fields of items", (see, o) => check((rows: { n: number }[] & Record<string, u8>[]) => see(rows.every(({ n }) => n === (n & 255)), rows.length > 1), o)],
  ["a unique date", (see, o) => check((rows: Unique<{ at: Date }[], "at">) => see(isDistinct(rows.map(({ at }) => Number(at))), rows.length > 3), o)],
  ["a total", (see, o) => check((shares: SumTo<Int<0, 100>[], 100>) => see(sum(shares) === 100, shares.filter(Boolean).length > 3), o)],
  ["a total of negative terms too", (see, o) => check((amounts: SumTo<NonZero<i8>[], 0>) => see(sum(amounts) === 0 && amounts.every((n) => n !== 0 && Math.abs(n) <= 128), amounts.length > 3), o)],
  ["a total of odd terms", (see, o) => check((odd: SumTo<Odd<Int<1, 9>>[], 20>) => see(sum(odd) === 20 && odd.every((n) => n % 2 === 1 && n <= 9), odd.length > 4), o)],
  ["a total of floats", (see, o) => check((odds: SumTo<Between<number, 0, 1>[], 1>) => see(sum(odds) === 1 && odds.every((p) => p >= 0 && p <= 1), odds.filter(Boolean).length > 3), o)],
  ["a total of unbounded floats", (see, o) => check((xs: SumTo<number[], 0.3>) => see(sum(xs) === 0.3, xs.filter(Boolean).length > 2), o)],
  ["a total of cents", (see, o) => check((prices: SumTo<Between<MultipleOf<number, 0.01>, 0.05, 50>[], 99.99>) => see(sum(prices.map((p) => Math.round(p * 100))) === 9999 && prices.every((p) => p >= 0.05 && p <= 50 && Number(p.toFixed(2)) === p), prices.length > 3), o)],
  ["a total of bigints", (see, o) => check((wei: SumTo<Min<bigint, 1>[], 1000000000000000001n>) => see(wei.reduce((a, b) => a + b) === 10n ** 18n + 1n && wei.every((n) => n > 0n), wei.length > 3), o)],
  ["a total of a sorted list of one size", (see, o) => check((parts: Sorted<SumTo<Size<u8[], 4>, 1000>>) => see(parts.length === 4 && sum(parts) === 1000 && parts[0] <= parts[3] && parts[3] <= 255, parts[0] < 250), o)],
  ["two totals", (see, o) => check((rows: SumTo<SumTo<{ debit: u8; credit: Int<2, 9> }[], 300, "debit">, 20, "credit">) => see(sum(rows.map((row) => row.debit)) === 300 && sum(rows.map((row) => row.credit)) === 20, rows.length > 4), o)],
  ["refs, keys and a total together", (see, o) => check((group: Group) => see(isGroup(group), group.expenses.some(({ paidFor }) => paidFor.length > 2)), o)],
  ["the same in a draw", (see, o) => check((group = draw(any<Group>())) => see(isGroup(group), group.expenses.length > 1), o)],
  ["a ref to a later parameter", (see, o) => check((payer: Ref<Member, "id">, members: Member[]) => see(idsOf(members).includes(payer), members[0].id !== payer), o)],
  ["a ref to an optional value", (see, o) => check((id: Ref<Team, "id">, team?: Team) => see(team?.id === id, id > 9), o)],
  ["three distinct refs", (see, o) => check((teams: Team[], ids: Size<Unique<Ref<Team, "id">[]>, 3>) => see(ids.length === 3 && isDistinct(ids) && ids.every((id) => idsOf(teams).includes(id)), teams.length > 3), o)],
  ["a ref to one of two like types", (see, o) => check((others: { id: u32; name: string }[], teams: Team[], ids: Ref<Team, "id">[]) => see(ids.every((id) => idsOf(teams).includes(id)), others.length > 0 && ids.length > 1), o)],
  ["a ref in an arm", (see, o) => check((teams: Team[], step: { kind: "drop"; id: Ref<Team, "id"> } | { kind: "wait" }) => see(step.kind === "wait" || idsOf(teams).includes(step.id), step.kind === "drop"), o)],
  ["a ref to a map's value", (see, o) => check((teams: Map<boolean, Team>, ids: Ref<Team, "id">[]) => see(ids.every((id) => idsOf([...teams.values()]).includes(id)), ids.length > 1), o)],
  ["a ref in calls", (see, o) => check((teams: Team[], calls: Calls<{ drop(id: Ref<Team, "id">): void; clear(): void }>) => see(calls.every(({ args }) => args.every((id) => idsOf(teams).includes(id))), calls.some(({ args }) => args.length > 0)), o)],
  ["earlier refs", (see, o) => check((jobs: Unique<Job[], "id">) => see(jobs.every(({ after, parent }, at) => [...after, ...(parent === undefined ? [] : [parent])].every((id) => idsOf(jobs.slice(0, at)).includes(id))), jobs.some(({ after }) => new Set(after).size > 1)), o)],
  ["refs that may form a cycle", (see, o) => check((staff: Unique<Employee[], "id">) => see(staff.every(({ manager }) => idsOf(staff).includes(manager)), staff.some((a) => staff.some((b) => a !== b && a.manager === b.id && b.manager === a.id))), o)],
  ["two types that refer to each other", (see, o) => check((clubs: Club[], players: Player[]) => see(clubs.every(({ lead }) => lead === undefined || idsOf(players).includes(lead)) && players.every(({ club }) => idsOf(clubs).includes(club)), clubs.some(({ lead }) => lead !== undefined)), o)],
  ["refs in a tree", (see, o) => check((root: Category) => see(flatten(root).every(({ seeAlso }) => seeAlso === null || idsOf(flatten(root)).includes(seeAlso)), root.seeAlso !== null && root.seeAlso !== root.id), o)],
  ["an intersection", (see, o) => check((rows: Unique<(Row & { id: u8; at: Between<Date, "2000", "2001"> | null; lines: SumTo<Unique<{ share: Int<1, 9> }[], "sku">, 10, "share"> })[], "id">) => see(isDistinct(idsOf(rows)) && rows.every(({ at, lines }) => (!at || within(at, "2000", "2001")) && sum(lines.map(({ share }) => share)) === 10 && isDistinct(lines.map(({ sku }) => sku))), rows.length > 1 && rows.some(({ at }) => at === null)), o)],
  ["a schema's type, narrowed", (see, o) => check((user: User & { age: Max<number, 65>; since: Between<Date, "2010", "2020"> }) => see(User.safeParse(user).success && user.age <= 65 && within(user.since, "2010", "2020"), user.age > 30), o)],
  ["lists of a schema's types", (see, o) => check((users: Unique<User[], "age">, posts: SumTo<(Post & { author: Ref<User, "id"> })[], 100, "share">) => see(isDistinct(users.map(({ age }) => age)) && sum(posts.map(({ share }) => share)) === 100 && posts.every((post) => Post.safeParse(post).success && idsOf(users).includes(post.author)), posts.length > 3), o)],
  ["the inside of one schema", (see, o) => check((blog: z.infer<typeof Blog> & { posts: { author: Ref<User, "id">; tags: Unique<{ name: string }[], "name"> }[] }) => see(Blog.safeParse(blog).success && blog.posts.every(({ author, tags }) => idsOf(blog.users).includes(author) && isDistinct(tags.map(({ name }) => name))), blog.posts.length > 1), o)],
];

describe.each(SUBJECTS)("%s", (_, subject) => {
  test("holds in every case, and none is rejected", () => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    let rich = 0;
    const result = subject((isValid, isRich) => ((rich += Number(isRich)), isValid), { verbose: true });
    const [[summary]] = log.mock.calls;
    log.mockRestore();
    expect(result).toMatchObject({ ok: true });
    expect(summary).toMatch(/, 0 rejected/);
    expect(rich).toBeGreaterThan(3);
  });

  test("holds without a tree, and in every mutant", () => {
    expect(subject((isValid) => isValid, {})).toMatchObject({ ok: true });
    let invalid = 0;
    const { counterexample } = subject((_, isRich) => !isRich, { maxShrinks: 0 });
    const result = subject((isValid) => ((invalid += Number(!isValid)), true), {
      examples: [counterexample],
      cases: 300,
    });
    expect([result.ok, invalid]).toEqual([true, 0]);
  });

  test("holds in every shrinking step, and replays from a stored failure", () => {
    const { persist, warnings } = new ScratchStore();
    let invalid = 0;
    const see = (isValid: boolean, isRich: boolean) => ((invalid += Number(!isValid)), !isRich);
    const first = subject(see, { persist });
    const again = subject(see, { persist, seed: 2 });
    expect([first.ok, invalid, warnings, again.cases]).toEqual([false, 0, [], 1]);
    expect(again.counterexample).toEqual(first.counterexample);
  });
});

test("with no member, a list of refs is empty and an optional ref is absent", () => {
  const seen = new Set<string>();
  void check((teams: Team[], plan: { ids: Ref<Team, "id">[]; lead?: Ref<Team, "id"> }) => {
    if (teams.length === 0) seen.add(JSON.stringify(plan));
  });
  expect([...seen]).toEqual(['{"ids":[]}']);
});

test("a failure among refs shrinks to the fewest targets", () => {
  for (const seed of [1, 2, 3]) {
    const { counterexample } = check(
      ({ expenses }: Group) => expenses.every(({ paidBy, paidFor }) => paidFor[0].member === paidBy),
      { seed },
    );
    const [{ expenses, members }] = counterexample;
    expect(members.map(({ id }) => id).sort()).toEqual(["", "a"]);
    expect(expenses).toMatchObject([{ cents: 0, paidFor: [{ percent: 100 }] }]);
  }
});

describe("registerFields", () => {
  registerFields<{
    pence: Int<0, 999>;
    /** @minLength 2 @maxLength 3 */
    code: string;
    tags: NonEmpty<unknown[]>;
    [name: `${string}On`]: Between<Date, "2020", "2021">;
  }>();
  const Priced = z.object({ pence: z.int().min(-5).max(-1) });
  const valuesOf = <T>(strategy: { sample(count: number, options: object): T[] }) =>
    strategy.sample(300, { seed: 1 });
  const isPence = (pence: number) => Number.isInteger(pence) && pence >= 0 && pence <= 999;

  test("narrows fields at any depth, and parameters", () => {
    const property = (
      pence: number,
      order: { lines: { pence: number; code: string; tags: u8[] }[]; paidOn: Date },
    ) =>
      isPence(pence) &&
      within(order.paidOn, "2020", "2021") &&
      order.lines.every(
        (line) =>
          isPence(line.pence) &&
          /^[^]{2,3}$/.test(line.code) &&
          line.tags.length > 0 &&
          line.tags.every((tag) => tag <= 255),
      );
    expect(check(property)).toMatchObject({ ok: true });
  });

  test("narrows the arm that it fits, and keeps the others", () => {
    const rows = valuesOf(any<{ pence?: number | null | "free"; paidOn: Date | string }>());
    const kinds = new Set(rows.map(({ pence }) => (typeof pence === "number" ? isPence(pence) : pence)));
    expect(kinds).toEqual(new Set([undefined, null, "free", true]));
    expect(
      new Set(rows.map(({ paidOn }) => typeof paidOn === "string" || within(paidOn, "2020", "2021"))),
    ).toEqual(new Set([true]));
  });

  test("narrows a method's parameters", () => {
    expect(
      check((calls: Calls<{ pay(pence: number): void }>) => calls.every(({ args }) => isPence(args[0]))).ok,
    ).toBe(true);
  });

  test("leaves a field with a constraint or a schema of its own", () => {
    expect(valuesOf(any<{ pence: i8 }>()).some(({ pence }) => pence < 0)).toBe(true);
    expect(valuesOf(any<{ /** @maximum -1 */ pence: number }>()).every(({ pence }) => pence <= -1)).toBe(
      true,
    );
    expect(valuesOf(any<z.infer<typeof Priced>>()).every((row) => Priced.safeParse(row).success)).toBe(true);
  });
});
