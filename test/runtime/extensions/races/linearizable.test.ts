import { expect, test } from "vitest";
import { check, forAll, type Calls, type Clock, type Int, type Returned, type Scheduler } from "arbitype";

const messageOf = (run: Promise<void>) =>
  run.then(
    () => "It passed.",
    (error: Error) => error.message,
  );

const store = (value = 0) => ({
  read: async () => value,
  write: async (next: number) => void (value = next),
});

class Counter {
  private last: Promise<unknown> = Promise.resolve();
  constructor(
    private readonly db: ReturnType<typeof store>,
    private readonly isLocked: boolean,
  ) {}
  add(by: Int<1, 3>): Promise<number> {
    const add = async () => {
      const next = (await this.db.read()) + by;
      await this.db.write(next);
      return next;
    };
    return this.isLocked ? ((this.last = this.last.then(add)) as Promise<number>) : add();
  }
  get() {
    return this.db.read();
  }
}

test("it finds a lost update, and shows which calls overlapped", async () => {
  const message = await messageOf(
    forAll((s: Scheduler, calls: Calls<Counter>) =>
      s.linearizable(calls, (wrap) => new Counter(wrap(store()), false)),
    ),
  );
  expect(message).toMatch(/call {4}1 add\(1\)\n[^]*call {4}2 add\(1\)\n[^]*return {2}2 add\(1\): 1\n {2}\}/);
  expect(message).toContain(
    "call 2 (add) overlapped call 1 (add)\n  call 2 (add) gave 1, and in the nearest order it gives 2",
  );
});

test("the same class with a lock passes", () =>
  forAll((s: Scheduler, calls: Calls<Counter>) =>
    s.linearizable(calls, (wrap) => new Counter(wrap(store()), true)),
  ));

class Channel {
  private readonly items: number[] = [];
  private readonly takers: ((item: number) => void)[] = [];
  constructor(private readonly losesWakeUps: boolean) {}
  put(item: Int<0, 3>) {
    if (this.takers.length > 0) this.takers.shift()?.(item);
    else this.items.push(item);
  }
  async take() {
    if (this.items.length > 0) return this.items.shift();
    if (this.losesWakeUps) await new Promise((resolve) => setTimeout(resolve, 5));
    return new Promise((resolve) => this.takers.push(resolve));
  }
}

test("a call may wait for a later one, and a wake-up that is lost is found", async () => {
  const run = (losesWakeUps: boolean) =>
    check((s: Scheduler, calls: Calls<Channel>, _clock: Clock) =>
      s.linearizable(calls, () => new Channel(losesWakeUps)),
    );
  expect((await run(false)).cause).toBeUndefined();
  expect(String((await run(true)).cause)).toContain("(put) overlapped call 1 (take)");
});

class Seats {
  private readonly held = new Set<object>();
  constructor(private readonly isAtomic: boolean) {}
  async book() {
    const ticket = { tear: () => {} };
    this.held.add(ticket);
    return ticket;
  }
  async cancel(ticket: Returned<{ tear: () => void }>) {
    const isHeld = this.held.has(ticket);
    if (!this.isAtomic) await Promise.resolve();
    this.held.delete(ticket);
    return isHeld;
  }
}

test("`Returned` works in it, and calls race with nothing wrapped", async () => {
  const run = (isAtomic: boolean) =>
    check((s: Scheduler, calls: Calls<Seats>) => s.linearizable(calls, async () => new Seats(isAtomic)));
  expect((await run(true)).cause).toBeUndefined();
  expect((await run(false)).counterexample?.[1].map(({ method }) => method)).toEqual([
    "book",
    "cancel",
    "cancel",
  ]);
});

test("results that differ from run to run are an error, and no race", async () => {
  const dice = { roll: async () => Math.random() };
  const message = await messageOf(
    forAll((s: Scheduler, calls: Calls<typeof dice>) => s.linearizable(calls, () => dice)),
  );
  expect(message).toContain("its results differ from run to run even one call at a time: `roll` gave");
});

class Booking {
  constructor(private readonly db: ReturnType<typeof store>) {}
  async book(count: Int<1, 2>) {
    const free = await this.db.read();
    if (free >= count) await this.db.write(free - count);
    return free >= count;
  }
}

test.each([1, 2, 3, 4, 5])("shrinking drops a call by raising another's argument (seed %i)", async (seed) => {
  const { counterexample } = await check(
    (calls: Calls<Booking>, s: Scheduler) => s.linearizable(calls, (wrap) => new Booking(wrap(store(2)))),
    { seed },
  );
  expect(counterexample?.[0]).toHaveLength(2);
});

test("a check that is not awaited fails its property", async () => {
  const { cause } = await check(async (s: Scheduler, calls: Calls<Counter>) => {
    s.linearizable(calls, (wrap) => new Counter(wrap(store()), true)).catch(() => {});
  });
  expect(String(cause)).toContain("Return it, or await it");
});
