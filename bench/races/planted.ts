/** Classes with one planted bug each, which needs time or overlap. Each has a rule for the results, and no scenario. */
import { check, type Calls, type Clock, type Int, type Scheduler } from "arbitype";
import { type Jobs, SECOND, type TimedBug } from "./published.js";

const storeOf = (value = 0) => ({
  read: async () => value,
  write: async (next: number) => void (value = next),
});

/** The bug: `cancel` forgets the timer and leaves it running. */
class Debouncer {
  private timer: ReturnType<typeof setTimeout> | undefined;
  constructor(
    private readonly save: () => void,
    private readonly isBuggy: boolean,
  ) {}
  edit(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.save, SECOND);
  }
  cancel(): void {
    if (!this.isBuggy) clearTimeout(this.timer);
    this.timer = undefined;
  }
}

/** Two tokens, and one more each second. The bug: an idle bucket fills past its size. */
class Bucket {
  private tokens = 2;
  private filled = Date.now();
  constructor(private readonly isBuggy: boolean) {}
  take(): boolean {
    const tokens = this.tokens + (Date.now() - this.filled) / SECOND;
    this.tokens = this.isBuggy ? tokens : Math.min(2, tokens);
    this.filled = Date.now();
    return this.tokens >= 1 && this.tokens-- > 0;
  }
}

/** The bug: only `reserve` waits for its turn, and `restock` does not. */
class Stock {
  private turn: Promise<unknown> = Promise.resolve();
  constructor(
    private readonly store: ReturnType<typeof storeOf>,
    private readonly isBuggy: boolean,
  ) {}
  private inTurn<T>(action: () => Promise<T>): Promise<T> {
    return (this.turn = this.turn.then(action)) as Promise<T>;
  }
  private async add(count: number): Promise<number> {
    const left = Math.max(0, (await this.store.read()) + count);
    await this.store.write(left);
    return left;
  }
  reserve(): Promise<number> {
    return this.inTurn(() => this.add(-1));
  }
  restock(count: Int<1, 3>): Promise<number> {
    return this.isBuggy ? this.add(count) : this.inTurn(() => this.add(count));
  }
}

/** The bug: a read that began before a write puts its old value in the cache after it. */
class ReadThrough {
  private cached: number | undefined;
  private writes = 0;
  constructor(
    private readonly store: ReturnType<typeof storeOf>,
    private readonly isBuggy: boolean,
  ) {}
  async get(): Promise<number> {
    if (this.cached !== undefined) return this.cached;
    const { writes } = this;
    const value = await this.store.read();
    if (this.isBuggy || writes === this.writes) this.cached = value;
    return value;
  }
  async set(value: Int<1, 3>): Promise<void> {
    this.writes++;
    this.cached = undefined;
    await this.store.write(value);
  }
}

export const PLANTED: Record<string, TimedBug> = {
  debouncer: (version, options) =>
    check(async (calls: Calls<Debouncer>, clock: Clock) => {
      let [isWanted, holds] = [false, true];
      const debouncer = new Debouncer(() => void (holds &&= isWanted), version === "buggy");
      for (const call of calls) {
        isWanted = call.method === "edit";
        call.on(debouncer);
        await clock.advance();
      }
      return holds;
    }, options),

  "token bucket": (version, options) =>
    check(async (calls: Calls<Jobs>, clock: Clock) => {
      const [bucket, granted] = [new Bucket(version === "buggy"), [] as number[]];
      for (const call of calls) {
        call.on({ submit: () => void (bucket.take() && granted.push(Date.now())) });
        await clock.advance();
      }
      return granted.every((time, at) => at < 2 || time - granted[at - 2] >= SECOND - 1);
    }, options),

  stock: (version, options) =>
    check(
      (s: Scheduler, calls: Calls<Stock>) =>
        s.linearizable(calls, (wrap) => new Stock(wrap(storeOf()), version === "buggy")),
      options,
    ),

  "read-through cache": (version, options) =>
    check(
      (s: Scheduler, calls: Calls<ReadThrough>) =>
        s.linearizable(calls, (wrap) => new ReadThrough(wrap(storeOf()), version === "buggy")),
      options,
    ),
};
