import { describe, expect, test } from "vitest";
import {
  anyWith,
  check,
  draw,
  forAll,
  integer,
  just,
  type AnyString,
  type Calls,
  type Duration,
  type f64,
  type i32,
  type Index,
  type Int,
  type NonEmpty,
  type TestCase,
  type u8,
} from "arbitype";
import { failureOf } from "../failing.js";
import { ScratchStore } from "../scratch.js";

// @derive Arbitrary
class Account {
  constructor(readonly balance: i32) {
    if (balance < 0) throw new RangeError("overdrawn");
  }
}

describe("a stored failure", () => {
  test("is written before shrinking, replaced by the minimum, and replayed first", () => {
    const store = new ScratchStore();
    const during = new Set<string>();
    let first: number | undefined;
    const run = (seed: number) =>
      forAll(
        (x: i32) => {
          if (first !== undefined) during.add(store.values().join());
          if (x >= 1000) first ??= x;
          return x < 1000;
        },
        { persist: store.persist, seed },
      );
    expect(failureOf(() => run(1)).message).toContain(
      `Saved to ${store.file}. Repeat this run with ARBITYPE_SEED=00000001.`,
    );
    expect([...during][0]).toBe(`[${first}]`);
    const text = store.read();
    expect(text).toMatch(
      /^cc 00000001\w{8} @e=\w{16} @p="a stored failure > is written .*" @v=\[1000\] @n=\["x"\] @c=\w{8} # shrinks to x = 1000\n$/m,
    );
    expect(failureOf(() => run(2)).message).toContain(
      `Property failed on the failure stored at ${store.file}:3`,
    );
    expect(store.read()).toBe(text);
  });

  test("whose shrinking stopped early is carried on in one line, beside the first", () => {
    const store = new ScratchStore();
    const counts = [0, 3, 3, 1000, 1000].map((maxShrinks) => {
      check((items: i32[]) => items.length < 2 || items[0] < 100_000, { persist: store.persist, maxShrinks });
      return store.values().length;
    });
    expect([counts, store.values().at(-1)]).toEqual([[1, 2, 2, 2, 2], "[[100000,0]]"]);
  });

  test("of one row of a table is not replaced by another row's", () => {
    const store = new ScratchStore();
    const run = (holds: (n: number) => boolean, options = {}) =>
      check((n: i32) => holds(n), { persist: store.persist, ...options });
    run((n) => n !== 123456789, { examples: [[123456789]], maxShrinks: 3 });
    run((n) => n < 1000);
    expect(store.values()).toEqual(["[123456789]", "[1000]"]);
  });

  test("of a flaky property is one line, however many runs fail", () => {
    const store = new ScratchStore();
    for (const seed of [1, 2, 3]) {
      let calls = 0;
      expect(check((_n: i32) => ++calls !== 9, { persist: store.persist, seed }).ok).toBe(false);
    }
    expect(store.values()).toHaveLength(1);
  });

  test("draws no warning from a helper that is shared between strategies", () => {
    const store = new ScratchStore();
    const holds = (low: number) =>
      check((t: TestCase) => t.draw(integer(low, low + 9)) !== 5, { persist: store.persist }).ok;
    expect([holds(0), holds(100), store.warnings]).toEqual([false, true, []]);
  });

  test("stays when its bug is fixed, and when another bug shrinks it further", () => {
    const store = new ScratchStore();
    for (const limit of [200, 256, 100]) check((x: u8) => x < limit, { persist: store.persist });
    expect(store.values()).toEqual(["[200]", "[100]"]);
  });

  test("is kept for each way in which the property fails", () => {
    const store = new ScratchStore();
    const { message } = failureOf(() =>
      forAll(
        (x: u8) => {
          if (x >= 200) throw new RangeError("high");
          if (x >= 100) throw new TypeError("middle");
        },
        { persist: store.persist, examples: [[250]] },
      ),
    );
    expect(message).toMatch(/x = 200[^]*RangeError: high[^]*It also failed in another way[^]*x = 100/);
    expect(store.values()).toEqual(["[200]", "[100]"]);
  });

  test("comes back as it was, whatever it holds", () => {
    type Zoo = [
      f64,
      bigint,
      AnyString,
      undefined,
      Record<string, u8>,
      Map<f64, Set<Date>>,
      Float64Array,
      Duration,
      Account,
    ];
    for (let seed = 0; seed < 10; seed++) {
      const { persist } = new ScratchStore();
      const seen: unknown[] = [];
      const run = (failing: number) =>
        check(
          (zoo: Zoo, index: Index, fn: (x: u8) => string, tc: TestCase) =>
            seen.push([zoo, index, fn(1), fn(2), tc.draw(integer().map(String))]) < failing,
          { persist, seed, maxShrinks: 0 },
        );
      run(40);
      const stored = seen.splice(0).at(-1);
      run(0);
      expect(seen).toEqual([stored]);
    }
  });

  test("is reproduced by its seed and bias alone, and at a bias of 0 without them", () => {
    const store = new ScratchStore();
    const seen: unknown[] = [];
    const run = (failing: number, seed: number, edgeBias?: number) => {
      seen.length = 0;
      check((items: NonEmpty<i32[]>, text: string) => seen.push([items, text]) < failing, {
        persist: store.persist,
        seed,
        edgeBias,
        maxShrinks: 0,
      });
      return seen.at(-1);
    };
    for (const [edgeBias, dropped] of [
      [0.25, / @p=.*/],
      [0, / @e=.*/],
    ] as const) {
      for (const failing of [1, 2, 15, 30, 47]) {
        store.write("");
        const original = run(failing, 1, edgeBias);
        store.write(store.read().replace(dropped, ""));
        expect(run(0, 2)).toEqual(original);
      }
    }
  });

  test("that came before a parameter was drawn still replays once it can be", () => {
    const store = new ScratchStore();
    const seen: number[][] = [];
    for (const max of [100, 255]) {
      seen.length = 0;
      check((x: u8, y = draw(integer(x, max))) => void seen.push([x, y]), { persist: store.persist });
    }
    expect([seen[0], store.warnings]).toEqual([[101, 101], []]);
  });

  test("is whole in the file when it is cut in the message", () => {
    const store = new ScratchStore();
    const { message } = failureOf(() =>
      forAll((_text = draw(anyWith<string>({ size: 50_000 }))) => false, {
        persist: store.persist,
        maxShrinks: 0,
      }),
    );
    expect(message.length).toBeLessThan(5000);
    expect(message).toMatch(/\.\.\. \(\d+ more characters\)/);
    expect(JSON.parse(store.values()[0])[0]).toHaveLength(50_000);
  });
});

describe("after a change", () => {
  /** Stores `fields` for the running test, whose property has been edited since. */
  function stored(fields: string) {
    const store = new ScratchStore();
    store.write(`cc 1 @p=${JSON.stringify(expect.getState().currentTestName)} ${fields} @c=00000000\n`);
    const seen: unknown[][] = [];
    return {
      store,
      seen,
      see: (...values: unknown[]) => void seen.push(values),
      options: { persist: store.persist, cases: 1 },
    };
  }

  test("a renamed test still has its failure", () => {
    const store = new ScratchStore();
    const run = (cases: number) =>
      check((x: i32) => x !== 123_456, {
        persist: store.persist,
        cases,
        examples: cases > 1 ? [[123_456]] : [],
      });
    run(2);
    store.write(store.read().replace("a renamed test", "its old name"));
    expect(run(1).counterexample).toEqual([123_456]);
    expect(store.values()).toEqual(["[123456]"]);
  });

  test("fields are added, dropped and reordered", () => {
    const { seen, see, options, store } = stored('@v=[[{"gone":1,"b":"kept","a":7}]] @n=["rows"]');
    check(
      (rows: { a: u8; added: Int<3, 9>; maybe?: string; b: string; more: NonEmpty<boolean[]> }[]) =>
        see(rows),
      options,
    );
    expect(seen[0]).toStrictEqual([[{ a: 7, added: 3, b: "kept", more: [false] }]]);
    expect(store.warnings).toEqual([]);
  });

  test("a type is widened, and a class renamed", () => {
    const { seen, see, options } = stored(
      '@v=[7,"b",{"$made":"new Purse","from":[9]}] @n=["n","kind","account"]',
    );
    check(
      (n: string | f64 | null, kind: "z" | "b" | "a", account: Account) => see(n, kind, account),
      options,
    );
    expect(seen[0]).toStrictEqual([7, "b", new Account(9)]);
  });

  test("parameters are reordered, renamed and added", () => {
    const { seen, see, options } = stored('@v=[1,2,3] @n=["a","b","c"]');
    check((b: u8, a: u8, renamed: u8, added: Int<5, 9>) => see(b, a, renamed, added), options);
    expect(seen[0]).toEqual([2, 1, 3, 5]);
  });

  test("a drawn parameter is added before another", () => {
    const { seen, see, options } = stored('@v=[40] @d=[50] @n=["old"]');
    check(
      (tc: TestCase, added = draw(integer(5, 9)), old = draw(integer())) =>
        see(added, old, tc.draw(integer())),
      options,
    );
    expect(seen[0]).toEqual([5, 40, 50]);
  });

  test("what no longer fits is kept, with a warning that says why", () => {
    const { store, options } = stored('@v=[{"lines":[{"count":300}]}]');
    const account = '{"lines":[]},{"$made":"new Account","from":[1]}';
    const rest = [
      '{"lines":[]},{"$made":"new Account","from":[-1]}',
      `${account},"text"`,
      `${account},1,[{"method":"gone","args":[]}]`,
    ];
    const text =
      store.read() + rest.map((values) => store.read().replace(/@v=\S+/, () => `@v=[${values}]`)).join("");
    store.write(text);
    expect(
      check(
        (
          _order: { lines: { count: u8 }[] },
          _account: Account,
          _n = draw(integer(0, 9)),
          _calls?: Calls<{ go(): void }>,
        ) => true,
        options,
      ).ok,
    ).toBe(true);
    expect(
      store.warnings.map((warning) =>
        warning.replace("This failure is kept but no longer fits its property", "..."),
      ),
    ).toEqual([
      "arbitype: FILE:1: ...: `_order.lines[0].count` is 300, but must be an integer from 0 to 255.",
      "arbitype: FILE:2: ...: a filter or a constructor now rejects it.",
      'arbitype: FILE:3: ...: `_n` is "text", but must be an integer from 0 to 9.',
      'arbitype: FILE:4: ...: `_calls[0].method` is "gone", but must be "go".',
    ]);
    expect(store.read()).toBe(text);
  });
});

describe("examples", () => {
  test("run first and in order, with no TestCase to supply", () => {
    const seen: unknown[] = [];
    forAll((a: u8, _tc: TestCase, ...rest: u8[]) => void seen.push([a, ...rest]), {
      cases: 1,
      examples: [[1], [2, 3, 4]],
    });
    expect(seen.slice(0, 2)).toEqual([[1], [2, 3, 4]]);
  });

  test("shrink when they fail", () => {
    const failure = failureOf(() =>
      forAll((a = draw(just(1)), b = draw(integer())) => a + b < 10, {
        examples: [
          [1, 2],
          [undefined, 500],
        ],
      }),
    );
    expect(failure.message).toMatch(/^Property failed on example 2, shrunk/);
    expect(failure.counterexample).toEqual([1, 9]);
  });

  test("are reported as given when they lie outside their type", () => {
    const { message } = failureOf(() => forAll((x: u8) => x < 256, { examples: [[300]] }));
    expect(message).toContain(
      "It was not shrunk, because `x` is 300, but must be an integer from 0 to 255.\n\n  x = 300",
    );
  });
});
