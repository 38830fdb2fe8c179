/** The oracle is a lock: a class that has one never fails, and one that lacks it never passes in silence. */
import { expect, test, vi } from "vitest";
import { any, check, type Calls, type Clock, type Scheduler } from "arbitype";

class Open {
  constructor(readonly value: unknown) {}
}
class Closed {
  readonly #value: unknown;
  constructor(value: unknown) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
}
const WRAPPERS = {
  list: (value) => [value],
  object: (value) => ({ value }),
  map: (value) => new Map([["key", value]]),
  set: (value) => new Set([value]),
  instance: (value) => new Open(value),
  getter: (value) => new Closed(value),
  stamped: (value) => ({ at: Date.now(), value }),
  dated: (value) => ({ at: new Date(), value }),
};
const LEAVES = {
  number: (n) => n,
  text: (n) => `no. ${n}`,
  bigint: BigInt,
  date: (n) => new Date(n),
  bytes: (n) => Uint8Array.of(n),
  url: (n) => new URL(`https://example.com/${n}`),
  error: (n) => new RangeError(`${n}`),
};
type Shape = { leaf: keyof typeof LEAVES; inner?: keyof typeof WRAPPERS; outer?: keyof typeof WRAPPERS };

const store = (value = 0) => ({
  read: async () => value,
  write: async (next: number) => void (value = next),
});

class Counter {
  private last: Promise<unknown> = Promise.resolve();
  constructor(
    private readonly db: ReturnType<typeof store>,
    private readonly isLocked: boolean,
    private readonly present: (n: number) => unknown,
  ) {}
  next(): Promise<unknown> {
    const next = async () => {
      const n = (await this.db.read()) + 1;
      await this.db.write(n);
      await new Promise((done) => setTimeout(done, 5));
      return this.present(n);
    };
    return this.isLocked ? (this.last = this.last.then(next)) : next();
  }
}

const run = (isLocked: boolean, present: (n: number) => unknown) =>
  check(
    (s: Scheduler, calls: Calls<Counter>, _clock: Clock) =>
      s.linearizable(calls, (wrap) => new Counter(wrap(store()), isLocked, present)),
    { cases: isLocked ? 10 : 100, seed: 1 },
  );

test.each(any<Shape>().sample(25, { seed: 1 }))("%j", async ({ leaf, inner, outer }) => {
  const present = (n) =>
    [inner, outer].reduce((value, name) => (name ? WRAPPERS[name](value) : value), LEAVES[leaf](n));
  expect((await run(true, present)).cause).toBeUndefined();
  expect(String((await run(false, present)).cause)).toMatch(/^Race/);
});

test.each([
  ["returns nothing", () => undefined, /no call returned anything/],
  ["throws a TypeError", (n) => n.a.b, /a call throws TypeError/],
  [
    "hides its state",
    (n) =>
      new (class {
        #n = n;
        read() {
          return this.#n;
        }
      })(),
    /no call returned anything/,
  ],
])("a class that %s does not pass in silence", async (_, present, text) => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const { cause } = await run(false, present);
  const said = [cause, ...warn.mock.calls.flat()].join("\n");
  warn.mockRestore();
  expect(said).toMatch(text);
});
