import { expect, test } from "vitest";
import { MemoryProject } from "../memory-project.js";
import { Subjects } from "../subjects.js";

const STORE = `
class Base<V> { last(value: V): void {} }
class Store extends Base<9> {
  socket = new (class Socket {})();
  loose: any;
  put(key: "k", value?: 1): void {}
  get(key: 1): string;
  get(key: 2, fallback: 3): number;
  get(): unknown { return 0; }
  async flush(...marks: Size<7[], 2>): Promise<boolean> { return true; }
  touch = (at: 5) => at;
  private hide(): void {}
  protected guard(): void {}
  static open(): void {}
}`;

const CALLS: [source: string, calls: string[]][] = [
  [
    `${STORE} type T = Calls<Store>;`,
    ["last(9)", "put(k)", "put(k,1)", "get(1)", "get(2,3)", "flush(7,7)", "touch(5)"],
  ],
  [`${STORE} type T = Calls<Store, "get" | "touch">;`, ["get(1)", "get(2,3)", "touch(5)"]],
  ["interface S { move(...to: [1] | [2, 3]): void } type T = Calls<S>;", ["move(1)", "move(2,3)"]],
  [
    "interface E { a: 1; b: 2 } interface S { emit<K extends keyof E>(name: K, event: E[K]): void } type T = Calls<S>;",
    ["emit(a,1)", "emit(b,2)"],
  ],
  [
    "/** @maximum 1 */ type Bit = u8; interface S<X> { add(x: X): void } type T = Calls<S<Bit>>;",
    ["add(0)", "add(1)"],
  ],
  ['type T = Calls<Map<1, 2>, "set" | "clear">;', ["set(1,2)", "clear()"]],
];

const ERRORS: [source: string, message: string][] = [
  [
    "interface S { x: 1 } type T = Calls<S>;",
    "Cannot derive `value`: `S` has no public methods to call.\n  Give `Calls` a class or an interface that has some.",
  ],
  [
    'type T = Calls<Set<1>, "add" | "size">;',
    "Cannot derive `value.size`: `size` is no method that every `Set<1>` has.\n  Name only methods in `Calls`.",
  ],
  [
    "class K {} interface S { use(k: K): void } type T = Calls<S>;",
    "Cannot derive `value.use(k)`: `K` is a class.\n  Mark it or a factory for it with `// @derive Arbitrary`, or give it a strategy with `register<K>(...)`. To use its constructor as it is, write `register<K>(fromClass(K))`.",
  ],
];

const subjects = new Subjects([...CALLS, ...ERRORS].map(([source]) => source));

test.each(CALLS)("%s calls each public method in each way", (source, expected) => {
  const calls = subjects.samples<{ method: string; args: unknown[] }[]>(source, 30).flat();
  expect(new Set(calls.map(({ method, args }) => `${method}(${args.join()})`))).toEqual(new Set(expected));
});

test.each(ERRORS)("%s is refused", (source, message) => {
  expect(subjects.errors(source)).toEqual([message]);
});

test("`method` narrows `args` and the result of `on`", () => {
  const project = new MemoryProject({
    "main.ts": `import type { Calls, Size } from "arbitype"; ${STORE}
      type Same<A, B> = [A, B] extends [B, A] ? true : false;
      const same = <Expected>() => <Actual>(_: Actual, _proof: Same<Actual, Expected>) => {};
      declare const call: Calls<Store>[number];
      same<"last" | "put" | "get" | "flush" | "touch">()(call.method, true);
      if (call.method === "put") same<["k", 1?]>()(call.args, true);
      if (call.method === "get") same<[1] | [2, 3]>()(call.args, true);
      if (call.method === "get") same<string | number>()(call.on(new Store()), true);
      if (call.method === "flush") same<Promise<boolean>>()(call.on(new Store()), true);
      // @ts-expect-error A target needs every method.
      call.on({ put() {} });
      // @ts-expect-error It is private.
      type Hidden = Calls<Store, "hide">;`,
  });
  expect(project.typeErrors()).toEqual([]);
});

test("a `Returned` that no method gives is refused", () => {
  const source =
    'import { any, type Calls, type Returned } from "arbitype"; any<Calls<{ close(id: Returned<number>): void }>>();';
  expect(new MemoryProject({ "main.ts": source }).errors().join()).toContain(
    "no method in these `Calls` returns a `number`",
  );
});
