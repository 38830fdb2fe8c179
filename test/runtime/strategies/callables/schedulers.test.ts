import { afterEach, describe, expect, test, vi } from "vitest";
import { check, forAll, type Scheduler, type u8 } from "arbitype";
import { RACES } from "../../../../bench/races/races.js";
import { ScratchStore } from "../../scratch.js";

const echo = async (text: string) => text;
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const messageOf = (run: Promise<void>) =>
  run.then(
    () => "It passed.",
    (error: Error) => error.message,
  );

/** The order in which `call` settles for each of the letters. */
async function orderOf(s: Scheduler, letters: string, call = echo) {
  const [wrapped, order] = [s.wrap(call), [] as string[]];
  await s.run(Promise.all([...letters].map(async (letter) => order.push(await wrapped(letter)))));
  return order.join("");
}

afterEach(() => void vi.useRealTimers());

describe.each(Object.entries(RACES))("%s", (_, race) => {
  test("is found, and its remedy holds", async () => {
    expect((await check((s: Scheduler) => race(s, false), { maxShrinks: 0 })).ok).toBe(false);
    await forAll((s: Scheduler) => race(s, true));
  });
});

test.each([
  ["at once", echo],
  ["after real time", async (text: string) => (await sleep(text === "a" ? 4 : 1), text)],
])("few orders are each tried once, of calls that finish %s", async (_, call) => {
  const seen: string[] = [];
  const result = await check(async (s: Scheduler) => void seen.push(await orderOf(s, "abc", call)));
  expect([result.exhausted, seen]).toEqual([true, ["abc", "acb", "bac", "bca", "cab", "cba"]]);
});

test("many orders are searched, and are never called exhausted", async () => {
  const result = await check(async (s: Scheduler, _flag: boolean) => void (await orderOf(s, "abcdefgh")));
  expect([result.exhausted, result.cases, result.distinct > 150]).toEqual([false, 256, true]);
});

test("a failure shrinks toward the order of the calls, is listed, stored and replayed", async () => {
  const { persist } = new ScratchStore();
  const run = () =>
    messageOf(
      forAll(async (s: Scheduler, n: u8) => n < 3 || !(await orderOf(s, "abcd")).endsWith("c"), { persist }),
    );
  const lines = [
    "start   #1",
    "start   #2",
    "start   #3",
    "start   #4",
    "resolve #1",
    "resolve #2",
    "resolve #4",
    "resolve #3",
  ];
  const listed = lines.map((line) => `    ${line} echo("${"abcd"[Number(line.at(-1)) - 1]}")\n`).join("");
  expect(await run()).toContain(`  s = Scheduler {\n${listed}  }\n  n = 3`);
  expect(await run()).toMatch(/^Property failed on the failure stored at .* 0 steps/);
});

test("`wrap` keeps an object's private fields, data, groups of methods and sync results", async () => {
  class Client {
    #count = 0;
    name = "client";
    users = Object.freeze({ find: echo });
    next = () => ++this.#count;
    async total() {
      return this.#count;
    }
  }
  await forAll(async (s: Scheduler) => {
    const client = s.wrap(new Client());
    expect([client instanceof Client, client.name, client.next(), client.total === client.total]).toEqual([
      true,
      "client",
      1,
      true,
    ]);
    expect(await s.run(() => Promise.all([client.total(), client.users.find("a")]))).toEqual([1, "a"]);
    expect(await client.total()).toBe(1);
  });
});

test("`mayReject` finds the fewest failures that beat a retry", async () => {
  const message = await messageOf(
    forAll(async (s: Scheduler) => {
      const send = s.wrap(echo, { mayReject: true });
      await s.run(send("a").catch(() => send("a")));
    }),
  );
  expect(message).toContain('reject  #2 echo("a"), by the scheduler');
  expect(message).toContain('Error: The scheduler made echo("a") fail.');
});

test("a deadlock names what is still waiting", async () => {
  const acquire = (_name: string) => new Promise<void>(() => {});
  expect(await messageOf(forAll((s: Scheduler) => s.run(s.wrap({ acquire }).acquire("db"))))).toContain(
    'Deadlock: The promise given to `run` can never settle. Still waiting for #1 acquire("db").',
  );
});

test("real waiting is no deadlock, and fake timers are moved on", async () => {
  await forAll((s: Scheduler) => s.run(sleep(1200).then(() => {})));
  vi.useFakeTimers();
  const slow = async (text: string) => (await sleep(60_000), text);
  const result = await check(async (s: Scheduler) => void (await orderOf(s, "abc", slow)));
  expect([result.ok, result.cases]).toEqual([true, 6]);
});

/** Whether the answer to the second of two queries is the last to arrive. */
async function isFresh(s: Scheduler, find: (query: string) => PromiseLike<string>) {
  let shown = "";
  await s.run(Promise.all(["a", "b"].map(async (query) => (shown = await find(query)))));
  return shown === "b";
}

class Connection {
  #isOpen = true;
  async find(query: string) {
    return this.#isOpen ? query : "";
  }
  static close = async (connection: Connection) => void (connection.#isOpen = false);
}
const builder = (query = "") => ({
  where: builder,
  then: (done: (value: string) => never) => echo(query).then(done),
});
const DATABASE = {
  pool: new Connection(),
  collection: (_name: string) => ({ find: echo }),
  connect: async () => new Connection(),
  close: Connection.close,
  from: (_table: string) => builder(),
  async *stream(query: string) {
    yield query;
  },
};

test.each<[string, (db: typeof DATABASE, query: string) => PromiseLike<string>]>([
  ['pool.find("b")', (db, query) => db.pool.find(query)],
  ['collection("users").find("b")', (db, query) => db.collection("users").find(query)],
  ['from("users").where("b")', (db, query) => db.from("users").where(query) as PromiseLike<string>],
  ['stream("b").next()', async (db, query) => (await db.stream(query).next()).value as string],
  [
    'find("b")',
    async (db, query) => {
      const connection = await db.connect();
      return connection.find(query).finally(() => db.close(connection));
    },
  ],
])("a race is found through %s", async (call, find) => {
  const message = await messageOf(
    forAll((s: Scheduler) => {
      const db = s.wrap(DATABASE);
      return isFresh(s, (query) => find(db, query));
    }),
  );
  expect(message).toContain(` ${call}\n`);
  expect(message).toContain("returned false");
});

test("a retry without a limit comes to an end", async () => {
  const retry = (send: typeof echo, tries = 1): Promise<number> =>
    send("a").then(
      () => tries,
      () => retry(send, tries + 1),
    );
  const counts: number[] = [];
  await forAll(
    async (s: Scheduler) => void counts.push(await s.run(retry(s.wrap(echo, { mayReject: true })))),
  );
  expect(Math.max(...counts)).toBe(17);
});

test("`run` without work releases the calls that nothing awaits", async () => {
  const seen = new Set<string>();
  await forAll(async (s: Scheduler) => {
    let order = "";
    for (const letter of "ab")
      void s
        .wrap(echo)(letter)
        .then((text) => (order += text));
    await s.run();
    seen.add(order);
  });
  expect([...seen]).toEqual(["ab", "ba"]);
});

test.each([true, false])(
  "calls that timers keep apart race only if they may be slow (fake: %s)",
  async (isFake) => {
    if (isFake) vi.useFakeTimers();
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const debounced = async (mayBeSlow: boolean) => {
      const { ok } = await check(
        (s: Scheduler) => {
          const find = s.wrap(echo, { mayBeSlow });
          return isFresh(s, async (query) => (await sleep(query === "a" ? 1 : 200), find(query)));
        },
        { maxShrinks: 0 },
      );
      return ok;
    };
    expect([await debounced(false), await debounced(true)]).toEqual([true, false]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("never had two results to choose between")]]);
    warn.mockRestore();
  },
);
