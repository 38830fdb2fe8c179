import { pbkdf2 } from "node:crypto";
import { mock } from "node:test";
import { promisify } from "node:util";
import { afterEach, describe, expect, test, vi } from "vitest";
import { check, forAll, type Clock, type Int, type Scheduler, type u8 } from "arbitype";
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

class Users {
  find(query: string) {
    return Promise.resolve(query);
  }
}
const hashing = async (query: string) => (
  query === "b" && (await promisify(pbkdf2)("p", "s", 50_000, 8, "sha256")),
  query
);

test.each<[string, object, (client, query: string) => PromiseLike<string>]>([
  [
    "a function's own method",
    Object.assign(async () => "", { get: echo }),
    (axios, query) => axios.get(query),
  ],
  [
    "groups of groups",
    { chat: { completions: { get: echo } } },
    (ai, query) => ai.chat.completions.get(query),
  ],
  ["a method that is not declared async", { users: new Users() }, (db, query) => db.users.find(query)],
  ["a list of clients", { shards: [new Users()] }, (db, query) => db.shards.map((one) => one.find(query))[0]],
  ["a map of clients", { pool: new Map([["a", new Users()]]) }, (db, query) => db.pool.get("a").find(query)],
  [
    "a promise's own method",
    { get: (query) => Object.assign(new Promise(() => {}), { json: () => echo(query) }) },
    (ky, query) => ky.get(query).json(),
  ],
  ["work in the thread pool", hashing, (find, query) => find(query)],
])("a race is found behind %s", async (_, target, find) => {
  const { cause } = await check(
    (s: Scheduler) => {
      const client = s.wrap(target);
      return isFresh(s, (query) => find(client, query));
    },
    { maxShrinks: 0 },
  );
  expect(String(cause)).toBe("Error: The property returned false.");
});

test("a result is the real object, and is as it was once the case ends", async () => {
  const row = new (class {
    n = 1;
    async save() {}
  })();
  await forAll(async (s: Scheduler) => {
    const found = await s.run(s.wrap({ find: async () => row }).find());
    expect([found === row, structuredClone(found)]).toEqual([true, { n: 1 }]);
    await s.run(Promise.all([found.save(), found.save()]));
  });
  expect(Reflect.ownKeys(row)).toEqual(["n"]);
});

test("a call that waits for another's release costs no order, and one that is only slow does", async () => {
  const { warnings } = new ScratchStore();
  const run = (waitFor: (released: Promise<void>) => Promise<unknown>) =>
    check(async (s: Scheduler) => {
      let release;
      const released = new Promise<void>((resolve) => (release = resolve));
      const api = s.wrap({ lock: () => waitFor(released), echo });
      await s.run(Promise.all([api.lock(), api.echo("a").then(release), api.echo("b")]));
    });
  expect([(await run((released) => released)).exhausted, warnings]).toEqual([true, []]);
  expect((await run((released) => released.then(() => sleep(5)))).exhausted).toBe(false);
  expect(warnings).toEqual([expect.stringContaining("not in every order: `lock` was still pending")]);
});

test.each([
  ["declared async", (state) => async (text: string) => void (state.text = text)],
  ["not declared async", (state) => (text: string) => Promise.resolve(void (state.text = text))],
])("`mayArriveLate` lets an earlier write land last, and replays that (%s)", async (_, saving) => {
  const { persist } = new ScratchStore();
  const run = () =>
    messageOf(
      forAll(
        async (s: Scheduler) => {
          const state = { text: "" };
          const api = s.wrap({ save: saving(state), size: () => 1 }, { mayArriveLate: true });
          await s.run(Promise.all([api.save("a"), api.save("b")]));
          return api.size() === 1 && state.text === "b";
        },
        { persist },
      ),
    );
  expect(await run()).toMatch(/send {4}#1 save\("a"\)\n +start {3}#2 save\("b"\)\n +arrive {2}#1/);
  expect(await run()).toContain("on the failure stored at");
});

test("a deadlock names an interval that never ends, and node:test's mock timers are refused by name", async () => {
  vi.useFakeTimers();
  expect(
    await messageOf(forAll((s: Scheduler) => (setInterval(() => {}, 5), s.run()), { maxShrinks: 0 })),
  ).toContain("an interval or a retry never ends");
  vi.useRealTimers();
  mock.timers.enable({ apis: ["setTimeout"] });
  const message = await messageOf(forAll((s: Scheduler) => s.run())).finally(() => mock.timers.reset());
  expect(message).toContain("node:test's mock timers are on");
});

test.each([{ shouldAdvanceTime: true }, { toFake: ["Date"] }, { toFake: ["setTimeout"] }])(
  "fake timers with %j work",
  async (options) => {
    const slow = async (text: string) => (await sleep(2), text);
    const result = await check(
      async (s: Scheduler) => {
        vi.useFakeTimers(options);
        await orderOf(s, "ab", slow);
        await s.run();
      },
      { afterEach: () => void vi.useRealTimers() },
    );
    expect([result.exhausted, result.cases]).toEqual([true, 2]);
  },
);

test.each([1, 2, 3, 4])("an item is deleted together with its decisions (seed %i)", async (seed) => {
  const { counterexample } = await check(
    async (pauses: Int<0, 30>[], s: Scheduler, _clock: Clock) => {
      let [saved, draft, timer] = [-1, undefined, undefined] as number[];
      const send = s.wrap(async (n: number) => void (saved = n), { mayBeSlow: true });
      const flush = async () => void (draft !== undefined && (await send(draft), (draft = undefined)));
      await s.run(async () => {
        for (const [at, ms] of pauses.entries()) {
          await sleep(ms);
          clearTimeout(timer);
          [draft, timer] = [at, setTimeout(flush, 10)];
        }
      });
      await s.run();
      return saved === pauses.length - 1;
    },
    { seed },
  );
  expect(counterexample?.[0]).toEqual([0, 10]);
});
