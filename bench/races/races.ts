/** Ten races of known kinds. Each throws when it goes wrong, and `mended` switches to its usual remedy. A model wrote them. */
import assert from "node:assert/strict";
import type { Scheduler } from "arbitype";

export type Race = (s: Scheduler, mended: boolean) => Promise<void>;

/** Runs its tasks one after another. */
function mutex(isOn = true): <T>(task: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    if (!isOn) return task();
    const result = last.then(task);
    last = result.catch(() => {});
    return result;
  };
}

function store<T>(initial: T) {
  const state = { value: initial };
  return {
    state,
    api: { read: async () => state.value, write: async (value: T) => void (state.value = value) },
  };
}

const network = { trip: async (): Promise<void> => {} };

export const RACES: Record<string, Race> = {
  async "stale response"(s, mended) {
    const api = s.wrap({ search: async (query: string) => query.toUpperCase() });
    let [latest, shown] = ["", ""];
    async function type(query: string): Promise<void> {
      latest = query;
      const results = await api.search(query);
      if (!mended || query === latest) shown = results;
    }
    await s.run(Promise.all(["a", "ab", "abc"].map(type)));
    assert.equal(shown, "ABC");
  },

  async "lost update"(s, mended) {
    const { state, api } = store(0);
    const [db, { trip }, exclusively] = [s.wrap(api), s.wrap(network), mutex(mended)];
    const add = (): Promise<void> => exclusively(async () => db.write((await db.read()) + 1));
    const addLater = (): Promise<void> => trip().then(trip).then(trip).then(add);
    await s.run(Promise.all([add(), addLater()]));
    assert.equal(state.value, 2);
  },

  async "double initialisation"(s, mended) {
    let opened = 0;
    const [driver, { trip }] = [s.wrap({ connect: async () => ++opened }), s.wrap(network)];
    let connection: number | Promise<number> | undefined;
    const connect = async (): Promise<number> =>
      (connection ??= mended ? driver.connect() : await driver.connect());
    await s.run(Promise.all([connect(), trip().then(trip).then(connect)]));
    assert.equal(opened, 1);
  },

  async "cache filled after its purge"(s, mended) {
    const { api } = store("old");
    const db = s.wrap(api);
    let cached: string | undefined;
    let version = 0;
    async function get(): Promise<string> {
      const before = version;
      const value = cached ?? (await db.read());
      if (!mended || before === version) cached = value;
      return value;
    }
    async function set(value: string): Promise<void> {
      await db.write(value);
      cached = undefined;
      version++;
    }
    await s.run(Promise.all([get(), set("new")]));
    assert.equal(await s.run(get()), "new");
  },

  async "leaked lock"(s, mended) {
    const { trip } = s.wrap(network);
    let held: Promise<void> = Promise.resolve();
    let isCancelled = false;
    async function acquire(): Promise<() => void> {
      const before = held;
      let release = (): void => {};
      held = new Promise((resolve) => (release = resolve));
      await before;
      return release;
    }
    async function upload(): Promise<void> {
      const release = await acquire();
      await trip();
      if (isCancelled && !mended) return;
      await trip();
      release();
    }
    await s.run(
      Promise.all([
        upload(),
        trip()
          .then(trip)
          .then(() => (isCancelled = true)),
      ]),
    );
    await s.run(acquire());
  },

  async "check, then act"(s, mended) {
    const { state, api } = store<string[]>([]);
    const [db, { trip }, exclusively] = [s.wrap(api), s.wrap(network), mutex(mended)];
    const book = (name: string): Promise<void> =>
      exclusively(async () => {
        if ((await db.read()).length < 2) await db.write([...state.value, name]);
      });
    await s.run(
      Promise.all([
        book("Ada"),
        trip().then(() => book("Bob")),
        trip()
          .then(trip)
          .then(trip)
          .then(() => book("Cy")),
      ]),
    );
    assert.equal(state.value.length, 2);
  },

  async "chunks joined as they arrive"(s, mended) {
    const server = s.wrap({ chunk: async (at: number) => "abcde"[at] });
    const parts: string[] = [];
    await s.run(
      Promise.all(
        [0, 1, 2, 3, 4].map(async (at) => {
          const chunk = await server.chunk(at);
          parts[mended ? at : parts.length] = chunk;
        }),
      ),
    );
    assert.equal(parts.join(""), "abcde");
  },

  async "update after unmounting"(s, mended) {
    const [feed, { trip }] = [s.wrap({ subscribe: async () => ({ isOpen: true }) }), s.wrap(network)];
    let subscription: { isOpen: boolean } | undefined;
    let isMounted = true;
    async function mount(): Promise<void> {
      subscription = await feed.subscribe();
      if (mended && !isMounted) subscription.isOpen = false;
    }
    function unmount(): void {
      isMounted = false;
      if (subscription) subscription.isOpen = false;
    }
    await s.run(Promise.all([mount(), trip().then(trip).then(trip).then(trip).then(unmount)]));
    assert.equal(subscription?.isOpen, false);
  },

  async "token refreshed twice"(s, mended) {
    let valid = 1;
    const server = s.wrap({
      accepts: async (token: number) => token === valid,
      refresh: async () => ++valid,
    });
    let token = 0;
    let refreshing: Promise<void> | undefined;
    async function request(): Promise<void> {
      const used = token;
      if (await server.accepts(used)) return;
      if (mended && used !== token) return;
      await (refreshing ??= server.refresh().then((fresh) => {
        token = fresh;
        refreshing = undefined;
      }));
    }
    await s.run(Promise.all([request(), request(), request()]));
    assert.equal(valid, 2);
  },

  async "locks taken in opposite orders"(s, mended) {
    const { trip } = s.wrap(network);
    const locks = [mutex(), mutex()];
    function transfer(from: number, to: number): Promise<void> {
      const [first, second] = mended ? locks : [locks[from], locks[to]];
      return first(() => trip().then(() => second(trip)));
    }
    await s.run(
      Promise.all([
        transfer(0, 1),
        trip()
          .then(trip)
          .then(trip)
          .then(() => transfer(1, 0)),
      ]),
    );
  },
};
