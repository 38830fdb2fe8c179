import { describe, expect, test, vi } from "vitest";
import { any, check, forAll } from "arbitype";
import type {
  Between,
  ForeignKey,
  Format,
  Int,
  Keyed,
  MultipleOf,
  NonEmpty,
  Ordered,
  Ref,
  Size,
  u8,
  Unique,
} from "arbitype";
import { ScratchStore } from "../../scratch.js";

const SEED = { seed: 1 };
const share = (values, holds) => values.filter(holds).length / values.length;
const areDistinct = (values) => new Set(values).size === values.length;

interface Span<T> {
  start: T;
  end: T;
}

describe("Ordered", () => {
  test.each([
    ["numbers", any<Ordered<Span<number>, "start", "end">>()],
    ["bigints", any<Ordered<Span<bigint>, "start", "end">>()],
    ["dates", any<Ordered<Span<Date>, "start", "end">>()],
    ["strings", any<Ordered<Span<string>, "start", "end">>()],
    ["days", any<Ordered<Span<Format<"date">>, "start", "end">>()],
  ])("holds for %s, and most are apart", (_, strategy) => {
    const spans = strategy.sample(400, SEED);
    expect(spans.filter(({ start, end }) => !(start <= end))).toEqual([]);
    expect(share(spans, ({ start, end }) => start < end)).toBeGreaterThan(0.7);
  });

  test("keeps each field's own bounds, a missing value, and a chain", () => {
    type Trip = { a: Int<0, 10>; b: Int<5, 50> | null; c?: Int<0, 40> };
    const trips = any<Ordered<Ordered<Trip, "a", "b">, "b", "c">>().sample(400, SEED);
    for (const { a, b, c = 40 } of trips) {
      expect(a >= 0 && a <= 10 && c <= 40).toBe(true);
      if (b !== null) expect(b >= 5 && a <= b).toBe(true);
    }
    expect(trips.filter(({ b, c }) => b !== null && c !== undefined && b > c)).toEqual([]);
    expect(share(trips, ({ b }) => b === null)).toBeGreaterThan(0.1);
  });

  test("holds while a failure shrinks, and the stored failure is the value that was seen", () => {
    const store = new ScratchStore();
    const seen = [];
    const run = () =>
      check(
        (span: Ordered<Span<u8> & { [key: `x${string}`]: 1 }, "start", "end">) => (
          seen.push(span),
          span.start < 7 || span.end - span.start < 3
        ),
        { persist: store.persist },
      );
    expect(run().counterexample).toEqual([{ start: 7, end: 10 }]);
    expect(seen.filter(({ start, end }) => start > end)).toEqual([]);
    seen.length = 0;
    run();
    expect([seen[0], store.warnings]).toEqual([{ start: 7, end: 10 }, []]);
  });

  test("an example that is out of order is not mutated into the run", () => {
    const seen = [];
    forAll((span: Ordered<Span<u8>, "start", "end">) => void seen.push(span), {
      examples: [[{ start: 9, end: 1 }]],
    });
    expect(seen.filter(({ start, end }) => start > end)).toEqual([{ start: 9, end: 1 }]);
  });
});

describe("Keyed", () => {
  interface Item {
    id: u8;
    name: string;
  }

  test("each key is that field of its value, at every size", () => {
    const maps = any<Size<Keyed<Map<u8, Item>, "id">, 2, 5>>().sample(100, SEED);
    expect(new Set(maps.map(({ size }) => size))).toEqual(new Set([2, 3, 4, 5]));
    expect(maps.flatMap((map) => [...map]).filter(([key, { id }]) => key !== id)).toEqual([]);
    const entries = any<Keyed<Record<string, Item>, "name">>().sample(100, SEED).flatMap(Object.entries);
    expect(entries.length).toBeGreaterThan(100);
    expect(entries.filter(([key, { name }]) => key !== name)).toEqual([]);
  });

  test("shrinks, and replays as a map and as a record", () => {
    const { persist, warnings } = new ScratchStore();
    const body = vi.fn((map, record) => map.size < 2 || Object.keys(record).length < 1);
    const run = () =>
      check(
        (map: Keyed<Map<number, Item>, "id">, record: Keyed<Record<string, Item>, "id">) => body(map, record),
        { persist },
      );
    const minimum = [new Map([0, 1].map((id) => [id, { id, name: "" }])), { 0: { id: 0, name: "" } }];
    expect(run().counterexample).toEqual(minimum);
    body.mockClear();
    run();
    expect([body.mock.calls[0], warnings]).toEqual([minimum, []]);
  });
});

describe("Unique", () => {
  type Cell = { row: Int<0, 2>; column: Int<0, 2> | null };
  const keysOf = (cells) => cells.map(({ row, column }) => `${row} ${column}`);

  test("by several fields lets each repeat, and reaches every pair", () => {
    const lists = any<Unique<Cell[], ["row", "column"]>>().sample(300, SEED);
    expect(lists.every((cells) => areDistinct(keysOf(cells)))).toBe(true);
    expect(Math.max(...lists.map(({ length }) => length))).toBeGreaterThan(8);
  });

  test("with `nullable` lets only a null repeat", () => {
    const lists = any<Unique<Cell[], "column", "nullable">>()
      .sample(100, SEED)
      .map((cells) => cells.map(({ column }) => column));
    expect(lists.every((columns) => areDistinct(columns.filter((column) => column !== null)))).toBe(true);
    expect(lists.some((columns) => !areDistinct(columns))).toBe(true);
  });

  test("of pairs of refs makes the targets that its least size needs", () => {
    type User = { id: u8 };
    type Follow = { from: Ref<User, "id">; to: Ref<User, "id"> };
    for (const { users, follows } of any<{
      users: Unique<User[], "id">;
      follows: Size<Unique<Follow[], ["from", "to"]>, 5>;
    }>().sample(50, SEED)) {
      expect(new Set(follows.map(({ from, to }) => `${from} ${to}`)).size).toBe(5);
      expect(users.map(({ id }) => id)).toEqual(expect.arrayContaining(follows.map(({ to }) => to)));
    }
  });
});

describe("references", () => {
  interface Account {
    id: u8;
  }
  interface Seller {
    accountId: Ref<Account, "id">;
  }

  test("a ref to a key that is itself a ref names a real row", () => {
    let count = 0;
    forAll(
      (
        _: Unique<Account[], "id">,
        sellers: Unique<Seller[], "accountId">,
        listings: Ref<Seller, "accountId">[],
      ) => {
        count += listings.length;
        return listings.every((id) => sellers.some(({ accountId }) => accountId === id));
      },
    );
    expect(count).toBeGreaterThan(100);
  });

  interface Project {
    org: string;
    id: bigint;
  }
  interface Person {
    org: string;
    name: string;
  }
  type Row = { org: string; project: bigint; owner: string | null };
  type Task = ForeignKey<
    ForeignKey<Row, Project, { org: "org"; project: "id" }>,
    Person,
    { org: "org"; owner: "name" }
  >;
  const holds = (tasks: Row[], projects: Project[], people: Person[]) =>
    tasks.every(
      (task) =>
        projects.some(({ org, id }) => org === task.org && id === task.project) &&
        (task.owner === null || people.some(({ org, name }) => org === task.org && name === task.owner)),
    );

  test("keys of two fields name one row each, where they share a field too", () => {
    let owned = 0;
    forAll((tasks: Task[], projects: Project[], people: (Person & { org: "" | "a" })[]) => {
      owned += tasks.filter(({ owner }) => owner !== null).length;
      return holds(tasks, projects, people);
    });
    expect(owned).toBeGreaterThan(10);
  });

  test("they hold while a failure shrinks, and a required row gets its target", () => {
    let broken = 0;
    const { counterexample } = check((tasks: NonEmpty<Task[]>, projects: Project[], people: Person[]) => {
      broken += Number(!holds(tasks, projects, people));
      return tasks.length < 2;
    });
    const task = { org: "", project: 0n, owner: null };
    expect([counterexample, broken]).toEqual([[[task, task], [{ org: "", id: 0n }], []], 0]);
  });
});

test("a date can be a whole day", () => {
  const times = any<Between<MultipleOf<Date, 86_400_000>, "1900-01-01", "2100-01-01">>()
    .sample(100, SEED)
    .map(Number);
  expect(times.filter((time) => time % 86_400_000 !== 0)).toEqual([]);
  expect(new Set(times).size).toBeGreaterThan(40);
});

test("`Intl` takes every currency, locale and time zone", () => {
  const seen = new Set();
  forAll(
    (currency: Format<"currency">, locale: Format<"locale">, timeZone: Format<"time-zone">) => {
      expect(Intl.supportedValuesOf("currency")).toContain(currency);
      expect(Intl.DateTimeFormat.supportedLocalesOf(locale)).toEqual([locale]);
      new Date(0).toLocaleString("en", { timeZone });
      seen.add(timeZone);
    },
    { cases: 600 },
  );
  expect(seen.size).toBeGreaterThan(40);
});

test("the deepest table of a database often has rows, and some share a parent", () => {
  type Below<Parent extends { id: u8 }, Name> = { id: u8; name: Name; parent: Ref<Parent, "id"> };
  type User = { id: u8 };
  type Board = Below<Below<User, "team">, "board">;
  type Card = Below<Below<Board, "list">, "card">;
  let siblings = 0;
  forAll(
    (_: User[], __: Below<User, "team">[], ___: Board[], ____: Below<Board, "list">[], cards: Card[]) => {
      siblings += Number(!areDistinct(cards.map(({ parent }) => parent)));
    },
  );
  expect(siblings).toBeGreaterThan(100);
});
